// A session is all in its token, signed by the backend: nothing is stored, and it outlives a restart.

import { timingSafeEqual } from "node:crypto";
import type { Caller } from "../aws/operation";
import type { Vault } from "../store/vault";

export interface Session extends Caller {
  /** In real time, as clients compare it with their own clocks. */
  readonly expiresAt: number;
}

const PREFIX = "localacm.";

export function sessionToken(vault: Vault, session: Session): string {
  const content = Buffer.from(JSON.stringify(session)).toString("base64url");
  return `${PREFIX}${content}.${vault.sign("session", content)}`;
}

export function sessionSecret(vault: Vault, accessKeyId: string): string {
  return vault.sign("secret", accessKeyId).slice(0, 40);
}

/** The session in a token that this backend gave out. */
export function readSession(vault: Vault, token: string | undefined): Session | undefined {
  if (!token?.startsWith(PREFIX)) return undefined;
  const [content = "", signature = ""] = token.slice(PREFIX.length).split(".");
  const [given, expected] = [Buffer.from(signature), Buffer.from(vault.sign("session", content))];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
  return JSON.parse(Buffer.from(content, "base64url").toString());
}
