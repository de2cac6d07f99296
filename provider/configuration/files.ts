import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseJson } from "./json-syntax";
import { parseNative } from "./native-syntax";
import type { Body } from "./syntax";

const MODULE_FILE = /^[^.#].*\.(tf|tofu)(\.json)?$/;
const TEST_FILE = /^[^.#].*\.(tf|tofu)test\.(hcl|json)$/;

const parsed = new Map<string, { readonly text: string; readonly body: Promise<Body> }>();

/** A folder's configuration files, in the order in which Terraform applies them: overrides last. */
export function moduleFiles(directory: string): string[] {
  const isOverride = (file: string): number => Number(/(^|[_/\\])override\.\w+(\.json)?$/.test(file));
  return filesIn(directory, MODULE_FILE).sort((a, b) => isOverride(a) - isOverride(b));
}

export function testFiles(directory: string): string[] {
  return [directory, join(directory, "tests")].flatMap((folder) => filesIn(folder, TEST_FILE));
}

/** Here and below, what cannot be read is absent. If Terraform needs it, Terraform says so. */
export function filesIn(directory: string, pattern: RegExp): string[] {
  try {
    return readdirSync(directory)
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => join(directory, name));
  } catch {
    return [];
  }
}

export function readText(file: string): string {
  try {
    return statSync(file).isFile() ? readFileSync(file, "utf8").replace(/^\uFEFF/, "") : "";
  } catch {
    return "";
  }
}

export function readJson<Content>(file: string): Content | undefined {
  return jsonIn<Content>(readText(file));
}

export function jsonIn<Content>(text: string): Content | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

/** A file is parsed again only when its text has changed. */
export function parseFile(file: string): Promise<Body> {
  const text = readText(file);
  const known = parsed.get(file);
  if (known?.text === text) return known.body;
  const body = file.endsWith(".json") ? Promise.resolve(parseJson(text)) : parseNative(text);
  parsed.set(file, { text, body });
  return body;
}

/** The directory of each module that `terraform init` has listed. */
export function installedModules(root: string, dataDirectory: string): string[] {
  const installed = readJson<{ Modules?: { Dir?: string }[] }>(join(dataDirectory, "modules", "modules.json"));
  return (installed?.Modules ?? []).map(({ Dir = "." }) => resolve(root, Dir));
}
