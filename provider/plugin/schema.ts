import type { Type, Value } from "./values";

/** The attributes and nested blocks of a resource, a data source or a block, by name. */
export type Schema = { readonly [name: string]: Field };
export type Field = Attribute | Block;

/** Says what is wrong with a known value, if anything. The elements of a list or set are checked one by one. */
export type Validator = (value: string, name: string) => string | undefined;

/** The names in these rules are those of top-level fields. */
interface FieldRules {
  /** Left out of the configuration, it keeps the value that the provider gave it. */
  readonly computed?: boolean;
  /** A change replaces the resource. */
  readonly forceNew?: boolean;
  readonly conflictsWith?: readonly string[];
  readonly requiredWith?: readonly string[];
  readonly exactlyOneOf?: readonly string[];
  readonly atLeastOneOf?: readonly string[];
}

export interface AttributeRules extends FieldRules {
  readonly description?: string;
  readonly sensitive?: boolean;
  /** Reaches the provider in the configuration only, and is never planned or stored. */
  readonly writeOnly?: boolean;
  readonly default?: string | number | boolean;
  readonly validate?: Validator;
  /** The form in which a configured string is planned and stored. */
  readonly normalize?: (value: string) => string;
}

export interface Attribute<T extends Type = Type> extends AttributeRules {
  readonly type: T;
  readonly required?: boolean;
  readonly optional?: boolean;
}

export interface BlockRules extends FieldRules {
  readonly minItems?: number;
  readonly maxItems?: number;
}

export type Nesting = "single" | "list" | "set";

/** Its value is an array of objects, or for `"single"` one object or null, even where it holds dynamic attributes. */
export interface Block<N extends Nesting = Nesting, S extends Schema = Schema> extends BlockRules {
  readonly nesting: N;
  readonly schema: S;
}

export const STRING_LIST = ["list", "string"] as const;
export const STRING_SET = ["set", "string"] as const;
export const STRING_MAP = ["map", "string"] as const;

export function required<const T extends Type>(type: T, rules?: AttributeRules): Attribute<T> & { required: true } {
  return { type, required: true, ...rules };
}

export function optional<const T extends Type>(type: T, rules?: AttributeRules): Attribute<T> {
  return { type, optional: true, ...rules };
}

export function computed<const T extends Type>(type: T, rules?: AttributeRules): Attribute<T> {
  return { type, computed: true, ...rules };
}

export function block<N extends Nesting, S extends Schema>(nesting: N, schema: S, rules?: BlockRules): Block<N, S> {
  return { nesting, schema, ...rules };
}

/** The same field under each of several names. */
export function fields<const Name extends string, F extends Field>(names: readonly Name[], field: F): Record<Name, F> {
  return Object.fromEntries(names.map((name) => [name, field])) as Record<Name, F>;
}

export function isBlock(field: Field): field is Block {
  return "nesting" in field;
}

/** The TypeScript type of a wholly known object of this schema. */
export type StateOf<S extends Schema> = { -readonly [Name in keyof S]: FieldValue<S[Name]> };

type FieldValue<F> = F extends { nesting: infer N; schema: infer S extends Schema }
  ? N extends "single"
    ? StateOf<S> | null
    : StateOf<S>[]
  : F extends { type: infer T }
    ? ValueOf<T> | (F extends { required: true } ? never : null)
    : never;

type ValueOf<T> = T extends keyof Primitives
  ? Primitives[T]
  : T extends readonly ["list" | "set", infer Element]
    ? ValueOf<Element>[]
    : T extends readonly ["map", infer Element]
      ? Record<string, ValueOf<Element>>
      : T extends readonly ["object", infer Members]
        ? { -readonly [Name in keyof Members]: ValueOf<Members[Name]> }
        : Value;

type Primitives = { string: string; number: number; bool: boolean };
