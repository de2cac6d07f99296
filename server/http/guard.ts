import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders, IncomingMessage } from "node:http";
import { quote } from "../../common/text";
import { AwsError } from "../aws/errors";
import { isConsoleAsset } from "../console/addresses";
import { readSession } from "../sts/sessions";
import type { World } from "../world/world";

export interface Access {
  /** Whether the server listens on loopback alone. */
  readonly isLoopback: boolean;
  readonly token?: string;
}

export function isLoopbackHost(host: string): boolean {
  return /^(127(\.\d{1,3}){3}|\[?::1\]?|(.+\.)?localhost\.?)$/i.test(host);
}

/** Keeps out web pages, and where there is a token, whoever lacks it. Every request passes here first. */
export function guard(world: World, access: Access, { headers, url = "" }: IncomingMessage): void {
  const { host = "", origin } = headers;
  // A page can make its own name resolve to 127.0.0.1, but cannot change the Host that it sends.
  if (access.isLoopback && host && !isLoopbackHost(host.replace(/:\d+$/, ""))) {
    throw denied(`The Host ${quote(host, 100)} is not a loopback name. Use 127.0.0.1 or localhost.`);
  }
  if (origin !== undefined && origin !== `http://${host}`)
    throw denied(`Requests from the origin ${quote(origin, 100)} are refused.`);
  // An image or a link sends no Origin, and a query in its URL is a whole AWS call.
  const site = headers["sec-fetch-site"];
  if ((site === "cross-site" || site === "same-site") && !isLinkToPage(headers, url))
    throw denied("Requests from other sites' pages are refused.");
  if (access.token === undefined || isOpenToAll(url)) return;
  const given =
    /^Bearer (.+)/.exec(headers.authorization ?? "")?.[1] ?? (headers["x-amz-security-token"] as string | undefined);
  // A role's session stands in for the token in AWS calls, which refuse it once it has expired.
  const isSession = !url.startsWith("/_local") && readSession(world.vault, given) !== undefined;
  if (!isSession && !timingSafeEqual(digest(given ?? ""), digest(access.token))) {
    throw denied("This server needs its token: as a Bearer token, or as the session token of AWS credentials.");
  }
}

function isLinkToPage(headers: IncomingHttpHeaders, url: string): boolean {
  return headers["sec-fetch-dest"] === "document" && /^\/_localacm\/(console|approvals)\b/.test(url);
}

/** An approval link is a secret of its own, and is opened in a browser. */
function isOpenToAll(url: string): boolean {
  return /^\/_localacm\/approvals\/[\w-]+$/.test(url) || isConsoleAsset(url);
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

function denied(message: string): AwsError {
  return new AwsError("AccessDeniedException", message, 403);
}
