import { list, required, string, structure } from "./shapes";

export interface Tag {
  readonly Key: string;
  readonly Value?: string;
}

export const MAX_TAGS = 50;

const TAG_TEXT = "[\\p{L}\\p{Z}\\p{N}_.:\\/=+\\-@]*";

/** Tags as ACM and Private CA take them. */
export const tagList = list(
  structure({
    Key: required(string({ min: 1, max: 128, pattern: TAG_TEXT })),
    Value: string({ max: 256, pattern: TAG_TEXT }),
  }),
  { min: 1, max: MAX_TAGS },
);

/** A key that is there already gets the new value. */
export function withTags(tags: readonly Tag[], added: readonly Tag[]): Tag[] {
  return [...new Map([...tags, ...added].map((tag) => [tag.Key, tag])).values()];
}

/** A removal that gives a value takes effect only if the value matches. */
export function withoutTags(tags: readonly Tag[], removed: readonly Tag[]): Tag[] {
  return tags.filter(
    (tag) => !removed.some(({ Key, Value }) => Key === tag.Key && (Value === undefined || Value === (tag.Value ?? ""))),
  );
}
