import express, { type Express, type NextFunction, type Request, type Response } from "express";
import { decodeText } from "../../../common/decode-text";
import { messageOf, UserError } from "../../../common/errors";
import { quote } from "../../../common/text";
import { consoleRoutes } from "../../console";
import { readBody } from "../exchange";
import { guard } from "../guard";
import { parseJsonBody } from "../json-body";
import { notFound } from "./bodies";
import { certificateRoutes } from "./certificate-routes";
import { faultRoutes } from "./fault-routes";
import type { Host } from "./host";
import { identityRoutes } from "./identity-routes";
import { keyRoutes } from "./key-routes";
import { mailRoutes } from "./mail-routes";
import { overviewRoutes } from "./overview-routes";
import { serverRoutes } from "./server-routes";
import { stallRoutes } from "./stall-routes";
import { userRoutes } from "./user-routes";
import { worldRoutes } from "./world-routes";

const ROUTES = [
  serverRoutes,
  worldRoutes,
  certificateRoutes,
  mailRoutes,
  faultRoutes,
  identityRoutes,
  keyRoutes,
  userRoutes,
  stallRoutes,
  overviewRoutes,
  consoleRoutes,
];

/** Everything under `/_localacm/`. Errors are `{"error": message}`. */
export function controlApp(host: Host): Express {
  const router = express.Router();
  for (const addRoutes of ROUTES) addRoutes(router, host);

  const app = express().disable("x-powered-by").disable("etag");
  app.use((request, response, next) => {
    guard(host.world, host.access, request);
    response.set({ "cache-control": "no-store", "x-content-type-options": "nosniff" });
    // Tools that wait for LocalStack probe this path.
    if (request.path === "/_localstack/health") request.url = "/_localacm/health";
    next();
  });
  app.use(readJson);
  app.use("/_localacm", router);
  app.use(({ method, path }) => {
    throw notFound(`There is no control route ${method} ${quote(path, 200)}.`);
  });
  app.use((error: unknown, _request: Request, response: Response, _next: NextFunction) => {
    const status = error instanceof UserError ? 400 : ((error as { status?: number }).status ?? 500);
    if (status >= 500) host.world.report(error);
    response.status(status).json({ error: messageOf(error) });
  });
  return app;
}

/** Whatever the content type, as `curl -d` sends a form's. */
async function readJson(request: Request, _response: Response, next: NextFunction): Promise<void> {
  request.body = parseJsonBody(decodeText(await readBody(request)));
  next();
}
