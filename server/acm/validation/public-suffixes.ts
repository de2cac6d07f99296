import type * as Tldts from "tldts";

let list: typeof Tldts | undefined;

/** A name against the Public Suffix List, which is loaded on first use to keep it out of the start. */
export function splitAtSuffix(name: string): ReturnType<typeof Tldts.parse> {
  list ??= require("tldts") as typeof Tldts;
  return list.parse(name, { extractHostname: false, detectIp: false });
}
