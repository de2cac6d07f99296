/** A value that Terraform will know only during apply. */
export const UNKNOWN = Symbol("unknown");

/** Terraform's types, in the JSON form that the protocol uses. */
export type Type =
  | "string"
  | "number"
  | "bool"
  | "dynamic"
  | readonly ["list" | "set" | "map", Type]
  | readonly ["object", Readonly<Record<string, Type>>]
  | readonly ["tuple", readonly Type[]];

/** Lists, sets and tuples are arrays; maps and objects are plain objects. The only symbol is `UNKNOWN`. */
export type Value = null | string | number | boolean | symbol | Dynamic | Value[] | Values;
export type Values = { [name: string]: Value };

/** The value of a `"dynamic"` attribute, which carries its own type. */
export class Dynamic {
  constructor(
    readonly type: Type,
    readonly value: Value,
  ) {}
}

export function isObject(value: unknown): value is Values {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Dynamic);
}

export function mapValues<From, To>(
  object: Readonly<Record<string, From>>,
  convert: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, convert(value, name)]));
}

/** Whether no part of a value is unknown. */
export function isKnown(value: Value | undefined): boolean {
  if (value instanceof Dynamic) return isKnown(value.value);
  return typeof value === "object" && value !== null ? Object.values(value).every(isKnown) : value !== UNKNOWN;
}

/** Null, `""`, `0`, `false` or an empty collection: all mean "not set" to providers built on Terraform's SDK. */
export function isEmpty(value: Value | undefined): boolean {
  if (value instanceof Dynamic) return false;
  return typeof value === "object" && value !== null ? Object.values(value).every((item) => item === null) : !value;
}

export function unknownsToNull(values: Values): Values {
  const convert = (value: Value): Value => {
    if (value instanceof Dynamic) return new Dynamic(value.type, convert(value.value));
    if (Array.isArray(value)) return value.map(convert);
    if (isObject(value)) return unknownsToNull(value);
    return value === UNKNOWN ? null : value;
  };
  return mapValues(values, convert);
}

/** The type of the element or attribute at `key`. */
export function memberType(type: Type, key: string | number): Type {
  if (typeof type === "string") return "dynamic";
  if (type[0] === "object") return type[1][key] ?? "dynamic";
  return type[0] === "tuple" ? (type[1][Number(key)] ?? "dynamic") : type[1];
}

/** Whether two values are certainly the same. An unknown equals nothing, and a set has no order. */
export function equalValues(a: Value, b: Value, type: Type): boolean {
  if (a instanceof Dynamic && b instanceof Dynamic) return equalValues(a.value, b.value, a.type);
  if (Array.isArray(a) && Array.isArray(b)) {
    return equalItems(a, b, type[0] !== "set", (x, y, index) => equalValues(x, y, memberType(type, index)));
  }
  if (isObject(a) && isObject(b)) {
    const member = (object: Values, key: string): Value => (Object.hasOwn(object, key) ? (object[key] ?? null) : null);
    return Object.keys({ ...a, ...b }).every((key) =>
      equalValues(member(a, key), member(b, key), memberType(type, key)),
    );
  }
  return a === b && a !== UNKNOWN;
}

export function equalItems(
  a: readonly Value[],
  b: readonly Value[],
  ordered: boolean,
  equal: (x: Value, y: Value, index: number) => boolean,
): boolean {
  if (a.length !== b.length) return false;
  if (a.every((x, index) => equal(x, b[index] ?? null, index))) return true;
  return !ordered && a.every((x) => b.some((y) => equal(x, y, 0))) && b.every((y) => a.some((x) => equal(x, y, 0)));
}
