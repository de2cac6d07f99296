import { randomBytes } from "node:crypto";

/** For an idempotency token or a caller reference. */
export function uniqueToken(): string {
  return `tf${randomBytes(13).toString("hex")}`;
}

/** A time in seconds since 1970, as RFC 3339. Empty when there is none. */
export function rfc3339(seconds: number | undefined): string {
  return seconds === undefined ? "" : new Date(seconds * 1000).toISOString().replace(/\.\d+Z$/, "Z");
}

/** A blob for a JSON request. */
export function blob(text: string | null): string | undefined {
  return text ? Buffer.from(text).toString("base64") : undefined;
}

/** AWS refuses most empty lists. */
export function nonEmpty<T>(items: T[] | null | undefined): T[] | undefined {
  return items?.length ? items : undefined;
}
