import { subnets } from "./cidr";
import { MAX_STORED_BYTES } from "./limits";
import { asText, holdsUnknown, isFields, isList, own, UNKNOWN, type Value } from "./values";

/** Raised with the text that follows `Template error: `. */
export type Fail = (detail: string) => never;

/** An argument, already evaluated. `undefined` is `AWS::NoValue`. */
type Argument = Value | undefined;

function argumentsOf(argument: Argument, count: number, usage: string, fail: Fail): readonly Value[] {
  return isList(argument) && argument.length === count ? argument : fail(usage);
}

export function joined(parts: readonly string[], delimiter: string, fail: Fail): string {
  const length = parts.reduce((sum, part) => sum + part.length + delimiter.length, 0);
  return length > MAX_STORED_BYTES ? fail("a function's result is larger than 1 MB") : parts.join(delimiter);
}

function join(argument: Argument, fail: Fail): Value {
  const usage =
    "every Fn::Join object requires two parameters, (1) a string delimiter and (2) a list of strings to be joined or " +
    "a function that returns a list of strings (such as Fn::GetAZs) to be joined.";
  const [delimiter, list] = argumentsOf(argument, 2, usage, fail);
  if (list === UNKNOWN) return UNKNOWN;
  const isText = (item: Argument): item is string => typeof item === "string";
  return isText(delimiter) && isList(list) && list.every(isText) ? joined(list, delimiter, fail) : fail(usage);
}

function split(argument: Argument, fail: Fail): Value {
  const usage =
    "every Fn::Split object requires two parameters, (1) a string delimiter and (2) a string to be split or a " +
    "function that returns a string to be split.";
  const [delimiter, text] = argumentsOf(argument, 2, usage, fail);
  if (typeof delimiter !== "string" || delimiter === "" || typeof text !== "string") return fail(usage);
  return holdsUnknown(argument) ? UNKNOWN : text.split(delimiter);
}

function select(argument: Argument, fail: Fail): Value {
  const usage = "Fn::Select requires a list argument with two elements: an integer index and a list";
  const [index, list] = argumentsOf(argument, 2, usage, fail);
  if (holdsUnknown(index) || list === UNKNOWN) return UNKNOWN;
  if (typeof index !== "string" || !/^\d+$/.test(index) || !isList(list)) return fail(usage);
  return list[Number(index)] ?? fail(`Fn::Select  cannot select nonexistent value at index ${index}`);
}

function base64(argument: Argument, fail: Fail): Value {
  if (typeof argument !== "string") return fail("every Fn::Base64 object must have a String-typed value.");
  if (argument.length > MAX_STORED_BYTES) return fail("a function's result is larger than 1 MB");
  return holdsUnknown(argument) ? UNKNOWN : Buffer.from(argument).toString("base64");
}

function cidr(argument: Argument, fail: Fail): Value {
  const usage = "Fn::Cidr requires an address block, a count of 1 to 256 subnets that fit in it, and their host bits";
  if (!isList(argument) || argument.length < 2 || argument.length > 3) return fail(usage);
  if (holdsUnknown(argument)) return UNKNOWN;
  const [block, count, hostBits = asText(block).includes(":") ? "64" : "8"] = argument;
  return subnets(asText(block), Number(asText(count)), Number(asText(hostBits))) ?? fail(usage);
}

function length(argument: Argument, fail: Fail): Value {
  if (argument === UNKNOWN) return UNKNOWN;
  return isList(argument) ? String(argument.length) : fail("Fn::Length requires a list");
}

function toJsonString(argument: Argument, fail: Fail): Value {
  if (holdsUnknown(argument)) return UNKNOWN;
  return typeof argument === "object"
    ? joined([JSON.stringify(argument)], "", fail)
    : fail("Fn::ToJsonString requires an object or a list");
}

/** The functions whose result follows from their argument alone. */
export const PURE_FUNCTIONS: Record<string, (argument: Argument, fail: Fail) => Value> = {
  "Fn::Base64": base64,
  "Fn::Cidr": cidr,
  "Fn::Join": join,
  "Fn::Length": length,
  "Fn::Select": select,
  "Fn::Split": split,
  "Fn::ToJsonString": toJsonString,
};

/** `Fn::FindInMap`, with the `DefaultValue` of the language extensions. */
export function findInMap(argument: Argument, mapping: (name: string) => Argument, fail: Fail): Value | undefined {
  const usage =
    "every Fn::FindInMap object requires three parameters, the map name, map key and the attribute for return value";
  if (!isList(argument) || argument.length < 3 || argument.length > 4) return fail(usage);
  const [name, top, second, options] = argument;
  if (typeof name !== "string" || typeof top !== "string" || typeof second !== "string") return fail(usage);
  const map = holdsUnknown([name, top, second]) ? UNKNOWN : mapping(name);
  if (map === UNKNOWN) return UNKNOWN;
  const row = isFields(map) ? own(map, top) : undefined;
  const found = isFields(row) ? own(row, second) : undefined;
  if (found !== undefined) return found;
  return isFields(options) ? options.DefaultValue : fail(`Unable to get mapping for ${name}::${top}::${second}`);
}
