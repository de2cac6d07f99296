import { decodeText } from "../../common/decode-text";
import { Buckets } from "../s3/buckets";
import type { World } from "../world/world";
import { validationError } from "./errors";
import { Ledger } from "./ledger";
import type { Stack } from "./model";
import { MAX_BODY_BYTES, MAX_STORED_BYTES } from "./template/limits";

/** The bucket and key in any of the ways in which S3 objects are addressed. The host itself is never contacted. */
function locate(address: string): { bucket: string; key: string } | undefined {
  try {
    const { protocol, hostname, pathname } = new URL(address);
    const path = decodeURIComponent(pathname.slice(1));
    const inHost = protocol === "s3:" ? hostname : hostname.match(/^(.+?)\.(s3[.-]|localhost$)/)?.[1];
    if (inHost && inHost !== "s3") return { bucket: inHost, key: path };
    const [bucket = "", ...key] = path.split("/");
    return /^https?:$/.test(protocol) && key.length > 0 ? { bucket, key: key.join("/") } : undefined;
  } catch {
    return undefined;
  }
}

/** The template at a TemplateURL, if this backend's S3 has it. */
export function storedTemplate(world: World, address: string): string | undefined {
  const place = locate(address);
  if (!place) throw validationError("TemplateURL must be a supported URL.");
  const object = world.use(Buckets).findObject(place.bucket, place.key);
  if (!object) return undefined;
  if (object.size > MAX_STORED_BYTES)
    throw validationError(`Template may not exceed ${MAX_STORED_BYTES} bytes in size.`);
  return decodeText(Buffer.from(object.content ?? "", "base64"));
}

export function givenTemplate(world: World, input: { TemplateBody?: string; TemplateURL?: string }): string {
  const { TemplateBody, TemplateURL } = input;
  if (TemplateBody !== undefined && TemplateURL !== undefined) {
    throw validationError("Specify exactly one of TemplateBody or TemplateUrl.");
  }
  if (TemplateBody !== undefined && Buffer.byteLength(TemplateBody) > MAX_BODY_BYTES) {
    throw validationError(
      "1 validation error detected: Value at 'templateBody' failed to satisfy constraint: " +
        `Member must have length less than or equal to ${MAX_BODY_BYTES}`,
    );
  }
  if (TemplateURL === undefined) {
    if (TemplateBody !== undefined) return TemplateBody;
    throw validationError("Either Template URL or Template Body must be specified.");
  }
  const body = storedTemplate(world, TemplateURL);
  if (body !== undefined) return body;
  throw validationError(
    "S3 error: The specified key does not exist. localacm reads a TemplateURL from its own S3 only.",
  );
}

/** The same for a stack that has a template already. */
export function nextTemplate(
  world: World,
  stack: Stack,
  input: { TemplateBody?: string; TemplateURL?: string; UsePreviousTemplate?: boolean },
): string {
  if (!input.UsePreviousTemplate) return givenTemplate(world, input);
  const last = world.use(Ledger).revisionOf(stack);
  if (last && input.TemplateBody === undefined && input.TemplateURL === undefined) return last.body;
  throw validationError("UsePreviousTemplate needs a stack with a template, and neither TemplateBody nor TemplateURL.");
}
