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

/** The text of frozen objects, which a service keeps and returns again and again. */
const texts = new WeakMap<object, string>();

/** As `JSON.stringify`, but a frozen member, or a frozen item of a list, is only ever written out once. */
function toJson(output: object): string {
  let members = "";
  for (const [name, value] of Object.entries(output)) {
    if (value === undefined) continue;
    members += `${members && ","}"${name}":${Array.isArray(value) ? `[${value.map(textOf).join()}]` : textOf(value)}`;
  }
  return `{${members}}`;
}

function textOf(value: unknown): string {
  if (typeof value !== "object" || value === null || !Object.isFrozen(value)) return JSON.stringify(value);
  let text = texts.get(value);
  if (text === undefined) {
    text = JSON.stringify(value);
    texts.set(value, text);
  }
  return text;
}
