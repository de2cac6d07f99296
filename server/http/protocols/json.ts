import { AwsError } from "../../aws/errors";
import { findOperation } from "../../aws/invoke";
import type { Service } from "../../aws/operation";
import type { WireReply } from "../exchange";
import type { Codec } from "./codec";

const HEADERS = { "content-type": "application/x-amz-json-1.1" };

export function jsonCodec(service: Service): Codec {
  return {
    decode({ headers, body }) {
      const target = String(headers["x-amz-target"] ?? "");
      const operation = findOperation(service, target.slice(target.lastIndexOf(".") + 1));
      try {
        return { operation, input: body.length === 0 ? {} : JSON.parse(body.toString()) };
      } catch {
        // The parser's own message quotes the body, which may hold a key.
        throw new AwsError("SerializationException", "The request body is not valid JSON.");
      }
    },
    encode: (_operation, output) => ({ status: 200, headers: HEADERS, body: JSON.stringify(output) }),
    encodeError: jsonError,
  };
}

export function jsonError({ code, message, status }: AwsError): WireReply {
  const member = code === "AccessDeniedException" ? "Message" : "message";
  return { status, headers: HEADERS, body: JSON.stringify({ __type: code, [member]: message }) };
}
