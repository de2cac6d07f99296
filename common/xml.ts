import { XMLParser } from "fast-xml-parser";
import { SyntaxValidator } from "fast-xml-validator";
import { messageOf, UserError } from "./errors";

/** An element's content: text, or child elements by name. An array repeats its element; `undefined` leaves it out. */
export type XmlContent = string | number | boolean | undefined | readonly XmlContent[] | XmlElements;
export type XmlElements = { readonly [name: string]: XmlContent };

const MAX_DEPTH = 32;
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;" };
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Safe as text or as a quoted attribute, in XML and in HTML. Characters that XML cannot hold become U+FFFD. */
export function escapeMarkup(text: string): string {
  return text.replace(
    /[&<>"\r]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (found) => ESCAPES[found] ?? "\ufffd",
  );
}

export function xmlDocument(root: string, namespace: string, content: XmlElements): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="${namespace}">${children(content)}</${root}>`;
}

function children(content: XmlElements): string {
  let xml = "";
  for (const [name, value] of Object.entries(content)) xml += element(name, value);
  return xml;
}

function element(name: string, value: XmlContent): string {
  if (value === undefined) return "";
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join("");
  return `<${name}>${typeof value === "object" ? children(value as XmlElements) : escapeMarkup(String(value))}</${name}>`;
}

/**
 * Reads a document as `{root: content}`. Every leaf is a string. An element that is repeated becomes an array and one
 * that is not does not, so read lists through `asArray`.
 */
export function parseXml(text: string): Record<string, unknown> {
  // No AWS protocol uses a DTD, and refusing it rules out entity expansion.
  if (text.includes("<!DOCTYPE")) throw new UserError("a DOCTYPE is not allowed");
  try {
    SyntaxValidator.validate(text, { multipleRoots: false });
    return new XMLParser({
      parseTagValue: false,
      trimValues: false,
      ignoreDeclaration: true,
      ignorePiTags: true,
      removeNSPrefix: true,
      processEntities: false,
      maxNestedTags: MAX_DEPTH,
      tagValueProcessor: (_name, value) => decodeEntities(value),
    }).parse(text);
  } catch (error) {
    throw new UserError(messageOf(error));
  }
}

function decodeEntities(text: string): string {
  return text.replace(/&(?:#x([\da-fA-F]+)|#(\d+)|(\w+));/g, (whole, hex?: string, decimal?: string, name?: string) =>
    name
      ? (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || whole
      : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal)),
  );
}

export function asArray<T>(value: T | readonly T[] | undefined): T[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value as T];
}
