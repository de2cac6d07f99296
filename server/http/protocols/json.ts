import type { AwsError } from "../../aws/errors";
import { findOperation } from "../../aws/invoke";
import type { Service } from "../../aws/operation";
import type { WireReply } from "../exchange";
import { parseJsonBody } from "../json-body";
import type { Codec } from "./codec";

const HEADERS = { "content-type": "application/x-amz-json-1.1" };

export function jsonCodec(service: Service): Codec {
  return {
    decode({ headers, body }) {
      const target = String(headers["x-amz-target"] ?? "");
      const operation = findOperation(service, target.slice(target.lastIndexOf(".") + 1));
      return { operation, input: body.length === 0 ? {} : parseJsonBody(body.toString()) };
    },
    encode: (_operation, output) => ({ status: 200, headers: HEADERS, body: toJson(output as object) }),
    encodeError: jsonError,
  };
}

export function jsonError({ code, message, status }: AwsError): WireReply {
  const member = code === "AccessDeniedException" ? "Message" : "message";
  return { status, headers: HEADERS, body: JSON.stringify({ __type: code, [member]: message }) };
}

/** The JSON of frozen objects, which a service keeps and returns again and again. */
const written = new WeakMap<object, Buffer>();
const COMMA = Buffer.from(",");

/** As `JSON.stringify`, but a frozen member, or a frozen item of a list, is only ever written out once. */
function toJson(output: object): string | Buffer {
  const parts: Buffer[] = [];
  let [text, separator] = ["{", ""];
  for (const [name, value] of Object.entries(output)) {
    if (value === undefined) continue;
    const isList = Array.isArray(value);
    const items: unknown[] = isList ? value : [value];
    text += `${separator}"${name}":`;
    separator = ",";
    if (!isKept(items[0])) {
      text += JSON.stringify(value);
      continue;
    }
    parts.push(Buffer.from(isList ? `${text}[` : text));
    for (const item of items) parts.push(bytesOf(item), COMMA);
    parts.pop();
    text = isList ? "]" : "";
  }
  return parts.length === 0 ? `${text}}` : Buffer.concat([...parts, Buffer.from(`${text}}`)]);
}

function isKept(value: unknown): value is object {
  return typeof value === "object" && value !== null && Object.isFrozen(value);
}

function bytesOf(value: unknown): Buffer {
  const known = written.get(value as object);
  if (known) return known;
  const bytes = Buffer.from(JSON.stringify(value));
  if (isKept(value)) written.set(value, bytes);
  return bytes;
}
