import { isKnown, UNKNOWN, type Value } from "../../plugin/values";

export type Tags = Record<string, string>;

export type Tag = { readonly Key: string; readonly Value?: string };

export function toTagList(tags: Tags): Tag[] {
  return Object.entries(tags).map(([Key, Value]) => ({ Key, Value }));
}

export function fromTagList(list: readonly Tag[] = []): Tags {
  return Object.fromEntries(list.map(({ Key, Value }) => [Key, Value ?? ""]));
}

export function filterTags(tags: Tags, keep: (key: string, value: string) => boolean): Tags {
  return Object.fromEntries(Object.entries(tags).filter(([key, value]) => keep(key, value)));
}

export function hasAllTags(tags: Tags, wanted: Tags | null): boolean {
  return Object.entries(wanted ?? {}).every(([key, value]) => tags[key] === value);
}

/** What a provider block's `default_tags` and `ignore_tags` do to the tags of its resources. */
export class TagPolicy {
  constructor(
    private readonly defaults: Tags | typeof UNKNOWN,
    private readonly ignoredKeys: readonly string[],
    private readonly ignoredPrefixes: readonly string[],
  ) {}

  /** `tags_all`, given `tags`. */
  merge(tags: Value | undefined): Tags | typeof UNKNOWN {
    if (this.defaults === UNKNOWN || !isKnown(tags)) return UNKNOWN;
    const own = filterTags((tags ?? {}) as Tags, (_key, value) => value !== null);
    return this.visible({ ...this.defaults, ...own });
  }

  /** `tags` and `tags_all`, given the tags that the object has and those that its own `tags` named. */
  split(found: Tags, own: Tags | null): { tags: Tags; tags_all: Tags } {
    const all = this.visible(found);
    const defaults = this.defaults === UNKNOWN ? {} : this.defaults;
    return { tags: filterTags(all, (key, value) => defaults[key] !== value || own?.[key] === value), tags_all: all };
  }

  visible(tags: Tags): Tags {
    const prefixes = ["aws:", ...this.ignoredPrefixes];
    return filterTags(tags, (key) => !this.ignoredKeys.includes(key) && !prefixes.some((it) => key.startsWith(it)));
  }
}
