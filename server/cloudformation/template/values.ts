/** Anything in a template. CloudFormation's types are loose, so every scalar is held as text: `443` is `"443"`. */
export type Value = string | readonly Value[] | Fields;
export type Fields = { readonly [key: string]: Value };

/** The keys and list indexes that lead from the top of a template to one of its values. */
export type Path = readonly (string | number)[];

/** Stands for a value that is not known yet, such as the ARN of a resource that is still to be made. */
export const UNKNOWN = "\u0000unknown\u0000";

/** With eight hex digits, marks a value that a placeholder made up without knowing its shape. It survives any function. */
export const GUESS_PREFIX = "placeholder";
const GUESS = new RegExp(`${GUESS_PREFIX}[0-9a-f]{8}`);

/** The first such mark in a value. Nothing is to be held against a template on account of one. */
export function guessIn(value: Value | undefined): string | undefined {
  return JSON.stringify(value)?.match(GUESS)?.[0];
}

/** A fault in a template or its parameters, in AWS's words. */
export class TemplateError extends Error {
  constructor(
    message: string,
    readonly path: Path = [],
    /** Set where the text could not be read at all, so that there is no path. */
    readonly line?: number,
  ) {
    super(message);
  }
}

export function formatError(detail: string, path?: Path, line?: number): TemplateError {
  return new TemplateError(`Template format error: ${detail}`, path, line);
}

/** A path as AWS spells it in a message. */
export function spell(path: Path): string {
  return `[/${path.join("/")}]`;
}

export function isList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

export function isFields(value: Value | undefined): value is Fields {
  return typeof value === "object" && !Array.isArray(value);
}

/** In place of `String`, which throws on an object whose author has given it a key `toString`. */
export function asText(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** Whether any part of a value is not known yet. */
export function holdsUnknown(value: Value | undefined): boolean {
  return typeof value === "object" ? Object.values(value).some(holdsUnknown) : !!value?.includes(UNKNOWN);
}

/** Looks up a key of the user's choosing, for which `constructor` is as good a name as any. */
export function own<T>(fields: { readonly [key: string]: T } | undefined, key: string): T | undefined {
  return fields && Object.hasOwn(fields, key) ? fields[key] : undefined;
}

/** The same value with each piece of text changed. */
export function mapText<T extends Value>(value: T, change: (text: string) => string): T;
export function mapText(value: Value, change: (text: string) => string): Value {
  if (typeof value === "string") return change(value);
  if (isList(value)) return value.map((item) => mapText(item, change));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapText(item, change)]));
}

/** Equality in which the order of keys does not count. */
export function same(a: Value | undefined, b: Value | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  const keys = Object.keys(a);
  return (
    isList(a) === isList(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => same(own(a as Fields, key), own(b as Fields, key)))
  );
}
