// Objects travel as msgpack and are stored as JSON. Either way the result has exactly the schema's fields, so reading
// stored JSON is also the upgrade of state that an older schema wrote.
import { decode, ExtData, encode } from "@msgpack/msgpack";
import { type Block, isBlock, type Schema } from "./schema";
import { Dynamic, isObject, mapValues, memberType, type Type, UNKNOWN, type Value, type Values } from "./values";

const UNKNOWN_ON_WIRE = new ExtData(0, new Uint8Array(1));

export function decodeMsgpack(bytes: Uint8Array, schema: Schema): Values | null {
  return readObject(decode(bytes), schema) as Values | null;
}

export function decodeJson(bytes: Uint8Array, schema: Schema): Values | null {
  return readObject(JSON.parse(Buffer.from(bytes).toString()), schema) as Values | null;
}

/** Fields that `values` lacks are written as not set. */
export function encodeMsgpack(values: Values | null, schema: Schema): Uint8Array {
  return encode(writeObject(values, schema, false));
}

export function decodeValue(bytes: Uint8Array, type: Type): Value {
  return readValue(decode(bytes), type);
}

export function encodeValue(value: Value, type: Type): Uint8Array {
  return encode(writeValue(value, type));
}

/** The type and the content of a value that carries its type: a pair in msgpack, an object in JSON. */
function unwrap(raw: unknown): [Type, unknown] | undefined {
  if (Array.isArray(raw)) {
    return ArrayBuffer.isView(raw[0]) ? [JSON.parse(Buffer.from(raw[0] as Uint8Array).toString()), raw[1]] : undefined;
  }
  return isObject(raw) && "type" in raw && "value" in raw ? [raw.type as Type, raw.value] : undefined;
}

function wrap(type: Type, content: unknown): unknown {
  return [Buffer.from(JSON.stringify(type)), content];
}

/** `actual` is the object's own type, when it lies inside a value that carried one. */
function readObject(raw: unknown, schema: Schema, actual?: Type): Value {
  if (raw instanceof ExtData) return UNKNOWN;
  if (!isObject(raw)) return null;
  return mapValues(schema, (field, name) => {
    const type = actual && memberType(actual, name);
    if (isBlock(field)) return readBlock(raw[name], field, type);
    if (field.type !== "dynamic" || !type || type === "dynamic") return readValue(raw[name], field.type);
    return new Dynamic(type, readValue(raw[name], type));
  });
}

function readBlock(raw: unknown, { nesting, schema }: Block, actual?: Type): Value {
  if (nesting === "single") return readObject(raw, schema, actual);
  const [type, items] = unwrap(raw) ?? [actual, raw];
  if (items instanceof ExtData) return UNKNOWN;
  if (!Array.isArray(items)) return [];
  return items.map((item, index) => readObject(item, schema, type && memberType(type, index)));
}

/** A stored value that no longer fits its type is dropped. */
function readValue(raw: unknown, type: Type): Value {
  if (raw instanceof ExtData) return UNKNOWN;
  if (raw === null || raw === undefined) return null;
  if (type === "dynamic") {
    const [actual, content] = unwrap(raw) ?? [];
    return actual ? new Dynamic(actual, readValue(content, actual)) : null;
  }
  if (typeof type === "string") {
    if (typeof raw === "object") return null;
    return type === "string" ? String(raw) : type === "number" ? Number(raw) : String(raw) === "true";
  }
  if (type[0] === "object") {
    return isObject(raw) ? mapValues(type[1], (member, name) => readValue(raw[name], member)) : null;
  }
  if (type[0] === "map") return isObject(raw) ? mapValues(raw, (item) => readValue(item, type[1])) : null;
  return Array.isArray(raw) ? raw.map((item, index) => readValue(item, memberType(type, index))) : null;
}

/** A list of blocks that may differ in type travels as one dynamic value. Inside it, nothing is wrapped again. */
function hasDynamic(schema: Schema): boolean {
  const holdsDynamic = (type: Type): boolean =>
    typeof type === "string" ? type === "dynamic" : memberTypes(type).some(holdsDynamic);
  return Object.values(schema).some((field) => (isBlock(field) ? hasDynamic(field.schema) : holdsDynamic(field.type)));
}

function memberTypes(type: Exclude<Type, string>): readonly Type[] {
  return type[0] === "object" || type[0] === "tuple" ? Object.values(type[1]) : [type[1]];
}

function writeObject(value: Value | undefined, schema: Schema, inDynamic: boolean): unknown {
  if (!isObject(value)) return value === UNKNOWN ? UNKNOWN_ON_WIRE : null;
  return mapValues(schema, (field, name) => {
    const member = value[name];
    if (isBlock(field)) return writeBlock(member, field, inDynamic);
    return inDynamic && member instanceof Dynamic
      ? writeValue(member.value, member.type)
      : writeValue(member, field.type);
  });
}

function writeBlock(value: Value | undefined, field: Block, inDynamic: boolean): unknown {
  if (field.nesting === "single" || value === UNKNOWN) return writeObject(value, field.schema, inDynamic);
  const wrapped = !inDynamic && hasDynamic(field.schema);
  const items = (Array.isArray(value) ? value : []).map((item) =>
    writeObject(item, field.schema, inDynamic || wrapped),
  );
  return wrapped ? wrap(blockType(value, field), items) : items;
}

function writeValue(value: Value | undefined, type: Type): unknown {
  if (value === UNKNOWN) return UNKNOWN_ON_WIRE;
  if (value instanceof Dynamic) return wrap(value.type, writeValue(value.value, value.type));
  if (Array.isArray(value)) return value.map((item, index) => writeValue(item, memberType(type, index)));
  if (!isObject(value)) return value ?? null;
  const names: Readonly<Record<string, unknown>> = typeof type !== "string" && type[0] === "object" ? type[1] : value;
  return mapValues(names, (_, name) => writeValue(value[name], memberType(type, name)));
}

function blockType(value: Value | undefined, { nesting, schema }: Block): Type {
  if (nesting === "single") return objectType(value, schema);
  if (!hasDynamic(schema)) return [nesting, objectType(null, schema)];
  if (value === UNKNOWN) return "dynamic";
  return ["tuple", (Array.isArray(value) ? value : []).map((item) => objectType(item, schema))];
}

function objectType(value: Value | undefined, schema: Schema): Type {
  const members = mapValues(schema, (field, name) => {
    const member = isObject(value) ? value[name] : null;
    return isBlock(field) ? blockType(member, field) : member instanceof Dynamic ? member.type : field.type;
  });
  return ["object", members];
}
