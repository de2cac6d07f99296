// All that the server needs to know of the console before anyone has opened it.

import type { IncomingMessage } from "node:http";

export const CONSOLE_PATH = "/_localacm/console/";

/** The page's own files hold no data, and must load before it can ask for the token. */
export function isConsoleAsset(url: string): boolean {
  return /^\/_localacm\/console(\/(console\.js|console\.css|icon\.svg)?)?(\?|$)/.test(url);
}

/** A person who opens the endpoint, or the path that ACM's console has on AWS, in a browser. */
export function isLookingForConsole({ method, url = "", headers }: IncomingMessage): boolean {
  return (
    method === "GET" &&
    /^\/(acm\/home\/?(\?.*)?)?$/.test(url) &&
    headers.authorization === undefined &&
    (headers.accept ?? "").includes("text/html")
  );
}

/** A forgotten tab waits for changes for ever. It must not keep a backend from leaving with its last client. */
export function isConsoleWatching({ url = "" }: IncomingMessage): boolean {
  return url.startsWith(`${CONSOLE_PATH}api/overview`);
}
