import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { decodeText } from "../../common/decode-text";
import { codeOf, messageOf, UserError } from "../../common/errors";
import { STACK_TYPE } from "../cloudformation/model";
import { readDocument } from "../cloudformation/template/document";
import { MAX_STORED_BYTES } from "../cloudformation/template/limits";
import type { Document } from "../cloudformation/template/source";
import { type Fields, isFields, TemplateError } from "../cloudformation/template/values";

/** UTF-16 takes two bytes where the stored template takes one. */
const MAX_FILE_BYTES = 2 * MAX_STORED_BYTES + 2;

const PROBLEMS: Record<string, string> = {
  ENOENT: "There is no such file. Give the path of a CloudFormation template.",
  EISDIR: "It is a directory. Give the path of a CloudFormation template.",
  EACCES: "It cannot be read: permission is denied.",
};

export interface TemplateFile extends Document {
  readonly root: Fields;
  readonly path: string;
  readonly text: string;
}

/** Stops early at a file that is too large, or endless. */
function readText(path: string): { text: string; isLegacy: boolean } {
  const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  let size = 0;
  try {
    const file = openSync(path, "r");
    try {
      for (let read = 1; read > 0 && size < buffer.length; size += read)
        read = readSync(file, buffer, size, buffer.length - size, null);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw new UserError(`${path}: ${PROBLEMS[codeOf(error) ?? ""] ?? messageOf(error)}`);
  }
  const bytes = buffer.subarray(0, size);
  const text = decodeText(bytes);
  const isLegacy = !isUtf8(bytes) && !bytes.includes(0);
  if (Buffer.byteLength(text) <= MAX_STORED_BYTES && size <= MAX_FILE_BYTES) return { text, isLegacy };
  throw new UserError(`${path}: It is over CloudFormation's limit of 1 MB. Split it into nested stacks.`);
}

export function readTemplateFile(path: string): TemplateFile {
  const { text, isLegacy } = readText(path);
  let document: Document;
  try {
    document = readDocument(text);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    // In a double-byte code page, half of a character can be a backslash or a bracket.
    const advice = isLegacy ? "The file is not UTF-8: save it so, and try again." : "Correct the file there.";
    throw new UserError(`${path}:${error.line ?? 1}: ${error.message} ${advice}`);
  }
  const { root, lineOf } = document;
  if (isFields(root) && root.Resources !== undefined) return { root, lineOf, path, text };
  throw new UserError(`${path}: It has no Resources section. Give the path of a CloudFormation template.`);
}

/** Does what `aws cloudformation package` does for nested templates that are named by their paths. */
export class Packager {
  /** By the key under which each is to be stored. */
  readonly bodies = new Map<string, string>();
  private readonly keys = new Map<string, string>();

  constructor(private readonly bucket: string) {}

  /** The template's text, with a URL for each such path. */
  package({ root, path, text }: TemplateFile): string {
    let changed = false;
    const resources = Object.entries(isFields(root.Resources) ? root.Resources : {}).map(([id, resource]) => {
      const properties = isFields(resource) && resource.Type === STACK_TYPE ? resource.Properties : undefined;
      const address = isFields(properties) ? properties.TemplateURL : undefined;
      if (typeof address !== "string" || /^(https?|s3):/.test(address)) return [id, resource];
      changed = true;
      const TemplateURL = `s3://${this.bucket}/${this.add(resolve(dirname(path), address))}`;
      return [id, { ...(resource as Fields), Properties: { ...(properties as Fields), TemplateURL } }];
    });
    return changed ? JSON.stringify({ ...root, Resources: Object.fromEntries(resources) }) : text;
  }

  private add(path: string): string {
    const known = this.keys.get(path);
    if (known !== undefined) return known;
    const key = String(this.keys.size);
    this.keys.set(path, key);
    this.bodies.set(key, this.package(readTemplateFile(path)));
    return key;
  }
}
