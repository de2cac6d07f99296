import { MAX_PARAMETER_BYTES } from "./limits";
import { PatternMatcher } from "./pattern";
import { type Fields, formatError, isList, spell, TemplateError, type Value } from "./values";

export interface Parameter {
  readonly type: string;
  /** The type of each of its values, without `List<…>` and `AWS::SSM::Parameter::Value<…>`. */
  readonly itemType: string;
  readonly isList: boolean;
  /** Whether what the user gives is the name of an SSM parameter that holds the value. */
  readonly fromStore: boolean;
  readonly noEcho: boolean;
  readonly allowedValues?: readonly string[];
  readonly declared: { readonly [Key in (typeof TEXT_KEYS)[number]]?: string };
}

const TEXT_KEYS = [
  "Type",
  "Default",
  "Description",
  "ConstraintDescription",
  "NoEcho",
  "AllowedPattern",
  "MinLength",
  "MaxLength",
  "MinValue",
  "MaxValue",
] as const;
const ITEM_TYPE = /^(String|Number|CommaDelimitedList|AWS(::\w+){3})$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

export function readParameter(name: string, body: Fields): Parameter {
  const path = ["Parameters", name];
  for (const [key, value] of Object.entries(body)) {
    if (key === "AllowedValues") {
      if (isList(value) && value.every((item) => typeof item === "string")) continue;
      throw formatError(`${spell(path)} Every AllowedValues member must be a list of strings.`, [...path, key]);
    }
    if (!TEXT_KEYS.some((known) => known === key)) {
      throw new TemplateError(`Invalid template parameter property '${key}'`, [...path, key]);
    }
    if (typeof value !== "string") throw formatError(`Every ${key} member must be a string.`, [...path, key]);
  }
  const declared: Parameter["declared"] = body;
  const type = declared.Type;
  if (type === undefined) throw formatError(`${spell(path)} Every Parameters object must contain a Type member.`, path);
  const stored = type.match(/^AWS::SSM::Parameter::Value<(.+)>$/)?.[1];
  const listed = (stored ?? type).match(/^List<(.+)>$/)?.[1];
  const itemType = listed ?? stored ?? type;
  if (!ITEM_TYPE.test(itemType)) throw formatError(`Unrecognized parameter type: ${type}`, [...path, "Type"]);
  return {
    type,
    itemType,
    isList: listed !== undefined || itemType === "CommaDelimitedList",
    fromStore: stored !== undefined,
    noEcho: declared.NoEcho?.toLowerCase() === "true",
    allowedValues: body.AllowedValues as readonly string[] | undefined,
    declared,
  };
}

/** What `Ref` gives for a parameter that holds `text`. */
export function parameterValue(parameter: Parameter, text: string): Value {
  return parameter.isList ? itemsOf(text) : text;
}

function itemsOf(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

/** The text of every parameter: the given one, or the default. Throws if one is missing, undeclared or not allowed. */
export function bindParameters(
  parameters: ReadonlyMap<string, Parameter>,
  given: ReadonlyMap<string, string>,
): Map<string, string> {
  const strangers = [...given.keys()].filter((name) => !parameters.has(name));
  if (strangers.length > 0) {
    throw new TemplateError(`Parameters: [${strangers.join(", ")}] do not exist in the template`, ["Parameters"]);
  }
  const missing = [...parameters].filter(([name, { declared }]) => !given.has(name) && declared.Default === undefined);
  if (missing[0]) {
    const names = missing.map(([name]) => name).join(", ");
    throw new TemplateError(`Parameters: [${names}] must have values`, ["Parameters", missing[0][0]]);
  }

  const patterns = new PatternMatcher();
  const bound = new Map<string, string>();
  for (const [name, parameter] of parameters) {
    const text = given.get(name) ?? parameter.declared.Default ?? "";
    const path = ["Parameters", name];
    if (Buffer.byteLength(text) > MAX_PARAMETER_BYTES) {
      throw new TemplateError(`Parameter '${name}' must not be longer than ${MAX_PARAMETER_BYTES} bytes`, path);
    }
    for (const item of parameter.isList && !parameter.fromStore ? itemsOf(text) : [text]) {
      const rule = brokenRule(name, parameter, item, patterns);
      if (!rule) continue;
      const reason = parameter.declared.ConstraintDescription;
      throw new TemplateError(
        reason ? `Parameter ${name} failed to satisfy constraint: ${reason}` : `Parameter '${name}' must ${rule}`,
        path,
      );
    }
    bound.set(name, text);
  }
  return bound;
}

function brokenRule(name: string, parameter: Parameter, item: string, patterns: PatternMatcher): string | undefined {
  const { AllowedPattern, MinLength, MaxLength, MinValue, MaxValue } = parameter.declared;
  if (parameter.itemType === "Number" && !parameter.fromStore) {
    if (!NUMBER.test(item.trim())) return "be a number.";
    if (Number(item) < Number(MinValue)) return `be a number not less than ${MinValue}`;
    if (Number(item) > Number(MaxValue)) return `be a number not greater than ${MaxValue}`;
  }
  if (parameter.allowedValues && !parameter.allowedValues.includes(item)) return "be one of AllowedValues";
  if (item.length < Number(MinLength)) return `contain at least ${MinLength} characters`;
  if (item.length > Number(MaxLength)) return `contain at most ${MaxLength} characters`;
  const verdict = AllowedPattern === undefined ? "matches" : patterns.test(AllowedPattern, item);
  if (verdict === "matches") return undefined;
  if (verdict === "differs") return `match pattern ${AllowedPattern}`;
  const fault = verdict === "invalid" ? "is not a valid regular expression" : "takes too long to match";
  throw formatError(`The AllowedPattern of parameter '${name}' ${fault}.`, ["Parameters", name, "AllowedPattern"]);
}
