import { readJson } from "./json";
import type { Document } from "./source";
import { readYaml } from "./yaml";

/** Reads JSON or YAML. As on AWS, the first character decides which. */
export function readDocument(body: string): Document {
  const text = body.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return text.trimStart().startsWith("{") ? readJson(text) : readYaml(text);
}
