import type { Router } from "express";
import type { Host } from "../http/control/host";

/** Most backends never see a browser, so the console's code is loaded by the first request for it. */
export function consoleRoutes(router: Router, host: Host): void {
  let routes: Promise<Router> | undefined;
  router.use("/console", async (request, response, next) => {
    routes ??= import("./routes").then(({ consoleRouter }) => consoleRouter(host));
    (await routes)(request, response, next);
  });
}
