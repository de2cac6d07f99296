import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { type Condition, readCondition } from "./conditions";
import { managedPolicy } from "./managed-policies";
import { type Context, isLike } from "./patterns";

/** May someone do this? */
export interface Question {
  /** Such as `acm:DescribeCertificate`. */
  readonly action: string;
  readonly resource: string;
  readonly context: Context;
}

export interface Statement {
  readonly effect: "Allow" | "Deny";
  /** Whom a trust policy names: accounts, ARNs, services or `*`. */
  readonly principals: readonly string[];
  covers(question: Question): boolean;
}

type Fields = Record<string, unknown>;

/** AWS's largest limit, that of a role's inline policies. */
const MAX_CHARACTERS = 10_240;
const VERSIONS = ["2012-10-17", "2008-10-17"];
const MEMBERS = {
  identity: ["Sid", "Effect", "Action", "NotAction", "Condition", "Resource", "NotResource"],
  trust: ["Sid", "Effect", "Action", "NotAction", "Condition", "Principal"],
};

type Kind = keyof typeof MEMBERS;

/** Reads a document's JSON text, or the ARN of a managed policy. Whatever IAM would not take is a `UserError`. */
export function readPolicy(text: string, kind: Kind = "identity"): Statement[] {
  const document = fieldsOf(text.startsWith("arn:") ? managedPolicy(text) : parse(text), "A policy");
  refuseStrangers(document, ["Version", "Id", "Statement"]);
  const { Version = "2008-10-17", Statement = [] } = document;
  if (!VERSIONS.includes(Version as string)) throw new UserError(`The Version must be ${VERSIONS.join(" or ")}.`);
  const statements = [Statement].flat();
  if (statements.length === 0) throw new UserError("A policy needs a Statement.");
  return statements.map((each) => readStatement(fieldsOf(each, "A statement"), kind, Version === "2012-10-17"));
}

/** A denial beats any permission. Nothing means that no statement speaks of it. */
export function decide(statements: readonly Statement[], question: Question): Statement["effect"] | undefined {
  const effects = statements.filter((statement) => statement.covers(question)).map(({ effect }) => effect);
  return effects.includes("Deny") ? "Deny" : effects[0];
}

function parse(text: string): unknown {
  if (text.replace(/\s+/g, "").length > MAX_CHARACTERS)
    throw new UserError(`A policy may have at most ${MAX_CHARACTERS} characters, white space aside.`);
  try {
    return JSON.parse(text.trim());
  } catch {
    throw new UserError("A policy must be a JSON document, or the ARN of a managed policy.");
  }
}

function readStatement(fields: Fields, kind: Kind, hasVariables: boolean): Statement {
  refuseStrangers(fields, MEMBERS[kind]);
  const { Effect: effect } = fields;
  if (effect !== "Allow" && effect !== "Deny") throw new UserError('The Effect must be "Allow" or "Deny".');
  const coversAction = readScope(fields, "Action", /^(\*|[\w-]+:[\w*?]+)$/, "service:Operation");
  const coversResource = kind === "trust" ? () => true : readScope(fields, "Resource", /^(\*$|arn:)/, "an ARN");
  const conditions = readConditions(fields.Condition ?? {});
  return {
    effect,
    principals: kind === "trust" ? readPrincipals(fields.Principal) : [],
    covers({ action, resource, context }) {
      const variables = hasVariables ? context : undefined;
      return (
        coversAction((pattern) => isLike(action.toLowerCase(), pattern.toLowerCase())) &&
        coversResource((pattern) => isLike(resource, pattern, variables)) &&
        conditions.every((holds) => holds(context, variables))
      );
    },
  };
}

/** `Action` or `NotAction`, and likewise for resources. */
function readScope(
  fields: Fields,
  name: string,
  form: RegExp,
  formInWords: string,
): (isMatch: (pattern: string) => boolean) => boolean {
  const [given, excepted] = [fields[name], fields[`Not${name}`]];
  if ((given === undefined) === (excepted === undefined))
    throw new UserError(`A statement needs either ${name} or Not${name}.`);
  const patterns = textsOf(given ?? excepted, `The ${name}`);
  const bad = patterns.find((pattern) => !form.test(pattern));
  if (bad !== undefined) throw new UserError(`The ${name} ${quote(bad, 100)} must be * or ${formInWords}.`);
  return (isMatch) => patterns.some(isMatch) === (excepted === undefined);
}

function readConditions(block: unknown): Condition[] {
  return Object.entries(fieldsOf(block, "The Condition")).flatMap(([operator, keys]) =>
    Object.entries(fieldsOf(keys, `The condition ${quote(operator, 100)}`)).map(([key, values]) =>
      readCondition(operator, key, textsOf(values, `The value of ${quote(key, 100)}`)),
    ),
  );
}

function readPrincipals(given: unknown): string[] {
  if (given === "*") return [given];
  const kinds = fieldsOf(given, "The Principal");
  refuseStrangers(kinds, ["AWS", "Service", "Federated"]);
  return Object.values(kinds).flatMap((names) => textsOf(names, "The Principal"));
}

function fieldsOf(value: unknown, what: string): Fields {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new UserError(`${what} must be an object.`);
  return value as Fields;
}

function textsOf(value: unknown, what: string): string[] {
  const items = [value].flat();
  if (items.length === 0 || items.some((item) => typeof item === "object"))
    throw new UserError(`${what} must be text, or a list of texts.`);
  return items.map(String);
}

function refuseStrangers(fields: Fields, known: readonly string[]): void {
  const stranger = Object.keys(fields).find((name) => !known.includes(name));
  if (stranger !== undefined) throw new UserError(`${quote(stranger, 100)} is not one of ${known.join(", ")}.`);
}
