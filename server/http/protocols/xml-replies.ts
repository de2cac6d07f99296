import { type XmlContent, type XmlElements, xmlDocument } from "../../../common/xml";
import type { AwsError } from "../../aws/errors";
import type { WireReply } from "../exchange";

/** Turns a handler's output into elements. `itemName` gives the element for the items of a list. */
export function toElements(output: object, itemName: (list: string) => string): XmlElements {
  const convert = (name: string, value: unknown): XmlContent => {
    if (value instanceof Date) return value.toISOString();
    if (Array.isArray(value)) return { [itemName(name)]: value.map((item) => convert(name, item)) };
    return typeof value === "object" && value !== null
      ? toElements(value, itemName)
      : ((value ?? undefined) as XmlContent);
  };
  return Object.fromEntries(Object.entries(output).map(([name, value]) => [name, convert(name, value)]));
}

export function xmlReply(status: number, root: string, namespace: string, content: XmlElements): WireReply {
  return { status, headers: { "content-type": "text/xml" }, body: xmlDocument(root, namespace, content) };
}

export function xmlError({ code, message, status }: AwsError, requestId: string, namespace = ""): WireReply {
  const error = { Type: status < 500 ? "Sender" : "Receiver", Code: code, Message: message };
  return xmlReply(status, "ErrorResponse", namespace, { Error: error, RequestId: requestId });
}
