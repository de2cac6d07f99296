// The flags with which a data directory was last served. A command that opens the directory just to look must use the
// same: without --strict, say, the very certificate that it was asked to explain would be issued.

import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "./decode-text";
import { UserError } from "./errors";

const FILE = "flags.json";
const KEPT = ["account", "rules", "pace", "strict", "autoIssue", "enforceIam"];

export function keepFlags(dataDirectory: string, settings: object): void {
  const file = join(dataDirectory, FILE);
  const text = `${JSON.stringify(onlyKept(settings))}\n`;
  try {
    if (existsSync(file) && readFileSync(file, "utf8") === text) return;
    writeFileSync(`${file}.tmp`, text, { mode: 0o600 });
    renameSync(`${file}.tmp`, file);
  } catch {
    // A backend on a full disk can still be read, so it starts all the same.
  }
}

/** In camelCase, and without the switches that were off. */
export function keptFlags(dataDirectory: string): Record<string, unknown> {
  const file = join(dataDirectory, FILE);
  try {
    return existsSync(file) ? onlyKept(JSON.parse(decodeText(readFileSync(file)))) : {};
  } catch {
    throw new UserError(`${file} cannot be read. Remove it, and the default flags are used.`);
  }
}

function onlyKept(settings: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(settings).filter(([name, value]) => KEPT.includes(name) && value));
}
