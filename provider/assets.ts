import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A file that the build puts beside the bundles. The path holds from this source file too. */
export function readAsset(name: string): Buffer {
  return readFileSync(join(__dirname, "..", "dist", name));
}
