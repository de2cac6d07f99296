import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Router } from "express";
import { CONSOLE_PATH } from "./addresses";

/** The files of `dist/console/`, by the path at which each is served. */
const ASSETS = {
  "/": "index.html",
  "/console.js": "console.js",
  "/console.css": "console.css",
  "/icon.svg": "icon.svg",
};

const POLICY = [
  "default-src 'none'",
  ...["script-src", "style-src", "img-src", "connect-src"].map((kind) => `${kind} 'self'`),
  ...["base-uri", "form-action", "frame-ancestors"].map((kind) => `${kind} 'none'`),
].join("; ");

export function assetRoutes(router: Router): void {
  // The page's links are relative to its folder.
  router.get("/", ({ originalUrl }, response, next) =>
    originalUrl.split("?")[0]?.endsWith("/") ? next() : response.redirect(CONSOLE_PATH),
  );
  for (const [path, file] of Object.entries(ASSETS)) {
    router.get(path, async (_request, response) => {
      const content = await readFile(join(__dirname, "console", file));
      response.set({ "content-security-policy": POLICY, "referrer-policy": "no-referrer" }).type(file).send(content);
    });
  }
}
