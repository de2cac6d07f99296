import { AwsError } from "../aws/errors";
import type { Tag } from "../aws/tags";
import type { World } from "../world/world";

/** Refuses the tags that ACM lets nobody add or remove. */
export function checkTags({ rules }: World, tags: readonly Tag[]): void {
  for (const { Key, Value = "" } of tags) {
    if (Key.toLowerCase().startsWith("aws:")) {
      throw new AwsError(
        "InvalidTagException",
        `Invalid Tag Key: "${Key}". AWS internal tags cannot be changed with this API.`,
      );
    }
    const { key, value } = rules.tagLengths;
    if (Key.length > key || Value.length > value) {
      throw new AwsError("InvalidTagException", `A tag's key may have ${key} characters, and its value ${value}.`);
    }
  }
}
