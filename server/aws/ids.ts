import { randomBytes } from "node:crypto";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/** Upper-case letters and digits, as in the ids of zones and access keys: one for each byte. */
export function idFrom(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => ALPHABET.charAt(byte % ALPHABET.length)).join("");
}

export function randomId(prefix: string, length: number): string {
  return prefix + idFrom(randomBytes(length - prefix.length));
}
