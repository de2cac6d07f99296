import { BlockList, isIP } from "node:net";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { type Context, isLike, withVariables } from "./patterns";

/** `variables` is the context again, in the policies whose version has variables. */
export type Condition = (context: Context, variables?: Context) => boolean;

interface Operator {
  test(actual: string, wanted: string, variables?: Context): boolean;
  /** Whether a policy may give this value. */
  accepts?(wanted: string): boolean;
}

const toNumber = (text: string): number => (text.trim() === "" ? Number.NaN : Number(text));
const toTime = (text: string): number => (/^\d{5,}$/.test(text) ? Number(text) * 1000 : Date.parse(text));
const isBoolean = (text: string): boolean => /^(true|false)$/i.test(text);

const ORDERS: Record<string, (difference: number) => boolean> = {
  Equals: (difference) => difference === 0,
  LessThan: (difference) => difference < 0,
  LessThanEquals: (difference) => difference <= 0,
  GreaterThan: (difference) => difference > 0,
  GreaterThanEquals: (difference) => difference >= 0,
};

function ordered(kind: string, read: (text: string) => number): [string, Operator][] {
  return Object.entries(ORDERS).map(([name, holds]) => [
    kind + name,
    { test: (actual, wanted) => holds(read(actual) - read(wanted)), accepts: (wanted) => !Number.isNaN(read(wanted)) },
  ]);
}

const equals: Operator = { test: (actual, wanted, variables) => actual === withVariables(wanted, variables) };
const equalsInAnyCase: Operator = {
  test: (actual, wanted, variables) => actual.toLowerCase() === withVariables(wanted, variables)?.toLowerCase(),
};

const OPERATORS = new Map<string, Operator>([
  ["StringEquals", equals],
  ["StringEqualsIgnoreCase", equalsInAnyCase],
  ["StringLike", { test: isLike }],
  ["ArnEquals", { test: isLike }],
  ["ArnLike", { test: isLike }],
  ["BinaryEquals", equals],
  ["Bool", { ...equalsInAnyCase, accepts: isBoolean }],
  ["IpAddress", { test: isInRange, accepts: (wanted) => rangeOf(wanted) !== undefined }],
  ...ordered("Numeric", toNumber),
  ...ordered("Date", toTime),
]);

const NEGATED = /^(String|Arn|Numeric|Date)Not(Equals|Like)|^Not(IpAddress)/;

/** One key under one operator, such as `ForAllValues:StringLike`. */
export function readCondition(name: string, givenKey: string, wanted: readonly string[]): Condition {
  const key = givenKey.toLowerCase();
  if (name === "Null") {
    checkValues(name, wanted, isBoolean);
    return (context) => wanted.some((value) => value.toLowerCase() === String(!context.has(key)));
  }
  const [, quantifier, plain = "", ifExists] = /^(?:(ForAllValues|ForAnyValue):)?(\w+?)(IfExists)?$/.exec(name) ?? [];
  const isNegated = NEGATED.test(plain);
  const operator = OPERATORS.get(plain.replace(NEGATED, "$1$2$3"));
  if (!operator) throw new UserError(`${quote(name, 100)} is not a condition operator.`);
  if (operator.accepts) checkValues(name, wanted, operator.accepts);
  // So a missing key satisfies ForAllValues and the negated operators, and no others.
  const needsAll = quantifier ? quantifier === "ForAllValues" : isNegated;
  return (context, variables) => {
    const actual = context.get(key) ?? [];
    if (ifExists && actual.length === 0) return true;
    const holds = (value: string): boolean =>
      wanted.some((each) => operator.test(value, each, variables)) !== isNegated;
    return needsAll ? actual.every(holds) : actual.some(holds);
  };
}

function checkValues(operator: string, values: readonly string[], accepts: (value: string) => boolean): void {
  const bad = values.find((value) => !accepts(value));
  if (bad !== undefined) throw new UserError(`${quote(bad, 100)} is not a value for the operator ${operator}.`);
}

function isInRange(address: string, range: string): boolean {
  return isIP(address) > 0 && rangeOf(range)?.check(address, isIP(address) === 4 ? "ipv4" : "ipv6") === true;
}

function rangeOf(text: string): BlockList | undefined {
  const [, address = "", given] = /^([\da-f.:]+)(?:\/(\d{1,3}))?$/i.exec(text) ?? [];
  const bits = isIP(address) === 4 ? 32 : 128;
  if (isIP(address) === 0 || Number(given) > bits) return undefined;
  const range = new BlockList();
  range.addSubnet(address, Number(given ?? bits), bits === 32 ? "ipv4" : "ipv6");
  return range;
}
