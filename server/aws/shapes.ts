// The input of an operation, declared as AWS's API models declare it. Reading a value checks its type at once and
// collects the broken constraints, in AWS's words.

export interface Violation {
  /** In lowerCamelCase, counting from 1: `tags.2.member.value`. */
  readonly path: string;
  readonly value: unknown;
  readonly rule: string;
}

export interface Reading {
  /** Whether numbers and booleans may arrive as text, as they do in XML and in query strings. */
  readonly textual: boolean;
  readonly violations: Violation[];
}

export interface Shape<T> {
  read(value: unknown, path: string, reading: Reading): T;
}

export interface RequiredShape<T> extends Shape<T> {
  readonly isRequired: true;
}

export type ValueOf<S> = S extends Shape<infer T> ? T : never;

type Members = Record<string, Shape<unknown>>;
type RequiredNames<M> = { [K in keyof M]: M[K] extends RequiredShape<unknown> ? K : never }[keyof M];
export type StructureOf<M> = { [K in RequiredNames<M>]: ValueOf<M[K]> } & {
  [K in Exclude<keyof M, RequiredNames<M>>]?: ValueOf<M[K]>;
};

interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

/** A value of the wrong type, which AWS reports apart from broken constraints. */
export class WrongTypeError extends Error {
  constructor(path: string, expected: string) {
    super(`${path ? `The value at '${path}'` : "The request"} must be ${expected}.`);
  }
}

const MAX_VIOLATIONS = 20;
const MAX_PATH_LENGTH = 2000;

function violate(reading: Reading, path: string, value: unknown, rule: string): void {
  if (reading.violations.length < MAX_VIOLATIONS) reading.violations.push({ path, value, rule: `Member must ${rule}` });
}

function checkBounds(kind: string, size: number, { min, max }: Bounds, fail: (rule: string) => void): void {
  if (min !== undefined && size < min) fail(`have ${kind} greater than or equal to ${min}`);
  if (max !== undefined && size > max) fail(`have ${kind} less than or equal to ${max}`);
}

export function required<T>(shape: Shape<T>): RequiredShape<T> {
  return { read: shape.read, isRequired: true };
}

/** `pattern` must match the whole value. It is quoted in errors, so spell it as the model does. */
export function string(rules: Bounds & { readonly pattern?: string } = {}): Shape<string> {
  let matcher: RegExp | undefined;
  return {
    read(value, path, reading) {
      if (typeof value !== "string") throw new WrongTypeError(path, "a string");
      const fail = (rule: string): void => violate(reading, path, value, rule);
      checkBounds("length", value.length, rules, fail);
      // An overlong value is refused already, and matching it could take long.
      if (rules.pattern && value.length <= (rules.max ?? value.length)) {
        matcher ??= new RegExp(`^(?:${rules.pattern})$`, rules.pattern.includes("\\p{") ? "u" : "");
        if (!matcher.test(value)) fail(`satisfy regular expression pattern: ${rules.pattern}`);
      }
      // JSON can hold half of a surrogate pair, but UTF-8, and so X.509, cannot.
      return value.toWellFormed();
    },
  };
}

export function oneOf<const T extends string>(values: readonly T[]): Shape<T> {
  return {
    read(value, path, reading) {
      if (typeof value !== "string") throw new WrongTypeError(path, "a string");
      if (!values.includes(value as T)) violate(reading, path, value, `satisfy enum value set: [${values.join(", ")}]`);
      return value as T;
    },
  };
}

export function integer(rules: Bounds = {}): Shape<number> {
  return {
    read(value, path, reading) {
      const number =
        reading.textual && typeof value === "string" && /^\s*-?\d+\s*$/.test(value) ? Number(value) : value;
      if (typeof number !== "number" || !Number.isSafeInteger(number)) throw new WrongTypeError(path, "an integer");
      checkBounds("value", number, rules, (rule) => violate(reading, path, number, rule));
      return number;
    },
  };
}

export const boolean: Shape<boolean> = {
  read(value, path, reading) {
    if (typeof value === "boolean") return value;
    if (reading.textual && (value === "true" || value === "false")) return value === "true";
    throw new WrongTypeError(path, "true or false");
  },
};

/** Epoch seconds in JSON and ISO 8601 in text; read as milliseconds. */
export const timestamp: Shape<number> = {
  read(value, path, reading) {
    const time = reading.textual && typeof value === "string" ? Date.parse(value) : value;
    if (typeof time !== "number" || !Number.isFinite(time)) throw new WrongTypeError(path, "a timestamp");
    return typeof value === "number" ? time * 1000 : time;
  },
};

/** Base64 on the wire. Its content never appears in an error, as it may be a key. */
export function blob(rules: Bounds = {}): Shape<Buffer> {
  return {
    read(value, path, reading) {
      const isBase64 = typeof value === "string" && /^[A-Za-z0-9+/]*={0,2}$/.test(value);
      if (!isBase64 && !(value instanceof Uint8Array)) throw new WrongTypeError(path, "base64");
      const bytes = isBase64 ? Buffer.from(value, "base64") : Buffer.from(value as Uint8Array);
      checkBounds("length", bytes.length, rules, (rule) => violate(reading, path, undefined, rule));
      return bytes;
    },
  };
}

export function list<T>(member: Shape<T>, rules: Bounds = {}): Shape<T[]> {
  return {
    read(value, path, reading) {
      const items = reading.textual && value === "" ? [] : value;
      if (!Array.isArray(items)) throw new WrongTypeError(path, "a list");
      checkBounds("length", items.length, rules, (rule) => violate(reading, path, items, rule));
      if (items.length > (rules.max ?? items.length)) return [];
      // AWS blames a bad string on the list that holds it, and a bad structure on its own member.
      const inner: Reading = typeof items[0] === "string" ? { ...reading, violations: [] } : reading;
      const read = items.map((item, at) => member.read(item, `${path}.${at + 1}.member`, inner));
      if (inner !== reading && inner.violations.length > 0) {
        const broken = new Set(inner.violations.map(({ rule }) => rule));
        violate(reading, path, items, `satisfy constraint: [${[...broken].join(", ")}]`);
      }
      return read;
    },
  };
}

/** Members that are not declared are ignored, as AWS ignores them. */
export function structure<M extends Members>(members: M): Shape<StructureOf<M>> {
  const fields = Object.entries(members).map(([name, shape]) => ({
    name,
    shape,
    label: name.charAt(0).toLowerCase() + name.slice(1),
  }));
  return {
    read(value, path, reading) {
      const given = reading.textual && typeof value === "string" && value.trim() === "" ? {} : value;
      if (typeof given !== "object" || given === null || Array.isArray(given))
        throw new WrongTypeError(path, "an object");
      const read: Record<string, unknown> = {};
      for (const { name, shape, label } of fields) {
        const member = (given as Record<string, unknown>)[name] ?? undefined;
        const where = path ? `${path}.${label}` : label;
        if (member !== undefined) read[name] = shape.read(member, where, reading);
        else if ("isRequired" in shape) violate(reading, where, null, "not be null");
      }
      return read as StructureOf<M>;
    },
  };
}

/** For a shape that contains itself. The length of the path bounds how deep input may nest. */
export function recursive<T>(shape: () => Shape<T>): Shape<T> {
  return {
    read(value, path, reading) {
      if (path.length > MAX_PATH_LENGTH) throw new WrongTypeError(`${path.slice(0, 60)}…`, "less deeply nested");
      return shape().read(value, path, reading);
    },
  };
}
