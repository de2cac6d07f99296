import { createHash } from "node:crypto";

export interface Page<Item> {
  readonly items: Item[];
  /** The first item left out. */
  readonly next?: Item;
}

export function takePage<Item>(items: Iterable<Item>, size: number, keep?: (item: Item) => boolean): Page<Item> {
  const taken: Item[] = [];
  for (const item of items) {
    if (keep && !keep(item)) continue;
    if (taken.length === size) return { items: taken, next: item };
    taken.push(item);
  }
  return { items: taken };
}

/** An opaque token for a position in one listing. */
export function pageToken(listing: string, position: string): string {
  const check = createHash("sha256").update(`${listing}\n${position}`).digest("hex").slice(0, 12);
  return Buffer.from(check + position).toString("base64url");
}

/** The position in a token, or `undefined` if this listing did not give the token out. */
export function readPageToken(listing: string, token: string): string | undefined {
  const position = Buffer.from(token, "base64url").toString().slice(12);
  return pageToken(listing, position) === token ? position : undefined;
}
