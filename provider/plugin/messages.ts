// The part of Terraform's plugin protocol 6 that a provider needs. Only numbers and method names reach the wire.
import { type IField, type IMapField, type IType, Root } from "protobufjs/light";
import type { Diagnostic, ProviderFunction } from "./provider";
import { isBlock, type Schema } from "./schema";
import { mapValues, type Type } from "./values";

type Fields = Record<string, IField | IMapField>;

const one = (id: number, type: string): IField => ({ id, type });
const many = (id: number, type: string): IField => ({ id, type, rule: "repeated" });
const named = (id: number, type: string): IMapField => ({ id, type, keyType: "string" });
const value = (id: number): IField => one(id, "DynamicValue");
const diagnostics = (id: number): Fields => ({ diagnostics: many(id, "Diagnostic") });
const typeName = one(1, "string");

const PARTS: Record<string, Fields> = {
  DynamicValue: { msgpack: one(1, "bytes"), json: one(2, "bytes") },
  Diagnostic: {
    severity: one(1, "int32"),
    summary: one(2, "string"),
    detail: one(3, "string"),
    attribute: one(4, "Path"),
  },
  Path: { steps: many(1, "Step") },
  RawState: { json: one(1, "bytes") },
  Imported: { typeName, state: value(2), private: one(3, "bytes") },
  Capabilities: { planDestroy: one(1, "bool"), getProviderSchemaOptional: one(2, "bool") },
  Function: { parameters: many(1, "Parameter"), return: one(3, "Return") },
  Parameter: { name: one(1, "string"), type: one(2, "bytes") },
  Return: { type: one(1, "bytes") },
  FunctionError: { text: one(1, "string") },
  Schema: { version: one(1, "int64"), block: one(2, "Block") },
  Block: { attributes: many(2, "Attribute"), blockTypes: many(3, "NestedBlock") },
  NestedBlock: {
    typeName,
    block: one(2, "Block"),
    nesting: one(3, "int32"),
    minItems: one(4, "int64"),
    maxItems: one(5, "int64"),
  },
  Attribute: {
    name: one(1, "string"),
    type: one(2, "bytes"),
    description: one(3, "string"),
    required: one(4, "bool"),
    optional: one(5, "bool"),
    computed: one(6, "bool"),
    sensitive: one(7, "bool"),
    writeOnly: one(11, "bool"),
  },
};

// A real oneof, or index 0 would be left out as a default.
const STEP: IType = {
  fields: { name: one(1, "string"), index: one(3, "int64") },
  oneofs: { selector: { oneof: ["name", "index"] } },
};

/** Each method's request and response. */
const METHODS = {
  GetProviderSchema: [
    {},
    {
      provider: one(1, "Schema"),
      resourceSchemas: named(2, "Schema"),
      dataSourceSchemas: named(3, "Schema"),
      ...diagnostics(4),
      providerMeta: one(5, "Schema"),
      serverCapabilities: one(6, "Capabilities"),
      functions: named(7, "Function"),
    },
  ],
  ValidateProviderConfig: [{ config: value(1) }, diagnostics(2)],
  ValidateResourceConfig: [{ typeName, config: value(2) }, diagnostics(1)],
  ValidateDataResourceConfig: [{ typeName, config: value(2) }, diagnostics(1)],
  ConfigureProvider: [{ config: value(2) }, diagnostics(1)],
  UpgradeResourceState: [
    { typeName, rawState: one(3, "RawState") },
    { state: value(1), ...diagnostics(2) },
  ],
  ReadResource: [
    { typeName, prior: value(2), private: one(3, "bytes") },
    { state: value(1), ...diagnostics(2), private: one(3, "bytes") },
  ],
  PlanResourceChange: [
    { typeName, prior: value(2), planned: value(3), config: value(4), private: one(5, "bytes") },
    {
      state: value(1),
      requiresReplace: many(2, "Path"),
      private: one(3, "bytes"),
      ...diagnostics(4),
      legacyTypeSystem: one(5, "bool"),
    },
  ],
  ApplyResourceChange: [
    { typeName, prior: value(2), planned: value(3), config: value(4), private: one(5, "bytes") },
    { state: value(1), private: one(2, "bytes"), ...diagnostics(3), legacyTypeSystem: one(4, "bool") },
  ],
  ImportResourceState: [
    { typeName, id: one(2, "string") },
    { imported: many(1, "Imported"), ...diagnostics(2) },
  ],
  ReadDataSource: [
    { typeName, config: value(2) },
    { state: value(1), ...diagnostics(2) },
  ],
  GetFunctions: [{}, { functions: named(1, "Function"), ...diagnostics(2) }],
  CallFunction: [
    { name: one(1, "string"), arguments: many(2, "DynamicValue") },
    { result: value(1), error: one(2, "FunctionError") },
  ],
  StopProvider: [{}, {}],
} satisfies Record<string, [Fields, Fields]>;

export type Method = keyof typeof METHODS;
export const METHOD_NAMES = Object.keys(METHODS) as Method[];

export interface DynamicValue {
  readonly msgpack: Uint8Array;
  readonly json?: Uint8Array;
}

/** Every field that any request has. Those that a method lacks are undefined. */
export interface Request {
  readonly typeName: string;
  readonly id: string;
  readonly name: string;
  readonly arguments: readonly DynamicValue[];
  readonly config?: DynamicValue | null;
  readonly prior?: DynamicValue | null;
  readonly planned?: DynamicValue | null;
  readonly rawState?: { readonly json: Uint8Array } | null;
  readonly private: Uint8Array;
}

export type Response = Record<string, unknown>;

const root = Root.fromJSON({ nested: { ...mapValues(PARTS, (fields) => ({ fields })), Step: STEP } });
for (const [method, [request, response]] of Object.entries(METHODS)) {
  root.addJSON({ [`${method}Request`]: { fields: request }, [`${method}Response`]: { fields: response } });
}

export function decodeRequest(method: Method, bytes: Uint8Array): Request {
  return root.lookupType(`${method}Request`).decode(bytes) as unknown as Request;
}

export function encodeResponse(method: Method, response: Response): Buffer {
  return root.lookupType(`${method}Response`).encode(response).finish() as Buffer;
}

export function pathMessage(path: readonly (string | number)[]): object {
  return { steps: path.map((step) => (typeof step === "string" ? { name: step } : { index: step })) };
}

export function diagnosticMessage({ severity, summary, detail, path }: Diagnostic): object {
  return { severity: severity === "error" ? 1 : 2, summary, detail, attribute: path && pathMessage(path) };
}

export function schemaMessage({ schema, version }: { schema: Schema; version?: number }): object {
  return { version, block: blockMessage(schema) };
}

export function functionMessage({ parameters, returns }: ProviderFunction): object {
  return {
    parameters: parameters.map((name) => ({ name, type: typeBytes("string") })),
    return: { type: typeBytes(returns) },
  };
}

function typeBytes(type: Type): Buffer {
  return Buffer.from(JSON.stringify(type));
}

const NESTING = { single: 1, list: 2, set: 3 };

function blockMessage(schema: Schema): object {
  const message = { attributes: [] as object[], blockTypes: [] as object[] };
  for (const [name, field] of Object.entries(schema)) {
    if (isBlock(field)) {
      message.blockTypes.push({
        ...field,
        typeName: name,
        block: blockMessage(field.schema),
        nesting: NESTING[field.nesting],
      });
    } else {
      message.attributes.push({ ...field, name, type: typeBytes(field.type) });
    }
  }
  return message;
}
