import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { MINUTE, SECOND } from "../../common/duration";
import { codeOf, messageOf, UserError } from "../../common/errors";
import { CONSOLE_PATH, isConsoleWatching, isLookingForConsole } from "../console/addresses";
import { handleAws } from "./aws-handler";
import type { Host } from "./control/host";
import type { Presence } from "./presence";

const GRACE = 2 * SECOND;

/** One port for the AWS services and the control API. */
export function createListener(host: Host, presence: Presence): Server {
  let control: Promise<RequestListener> | undefined;
  const server = createServer({ noDelay: true, keepAliveTimeout: 2 * MINUTE }, (request, response) => {
    if (!isConsoleWatching(request)) presence.track(response);
    if (isLookingForConsole(request)) return void response.writeHead(302, { location: CONSOLE_PATH }).end();
    if (!request.url?.startsWith("/_local")) return void handleAws(host.world, host.access, request, response);
    // Express takes longer to load than all the rest, and many runs never need it.
    control ??= import("./control/app").then(({ controlApp }) => controlApp(host));
    control.then((app) => app(request, response), host.world.report);
  });
  return server;
}

/** Resolves to the URL at which the server answers. */
export function listen(server: Server, port: number, address: string): Promise<string> {
  return new Promise((resolve, reject) => {
    server.once("error", (error) => {
      const isTaken = codeOf(error) === "EADDRINUSE";
      reject(
        new UserError(
          isTaken
            ? `Port ${port} on ${address} is in use. Choose another with --port, or a free one with --port 0.`
            : `Cannot listen on ${address}, port ${port}: ${messageOf(error)}`,
        ),
      );
    });
    server.listen(port, address, () => {
      const bound = server.address() as AddressInfo;
      const reachable = bound.address === "0.0.0.0" || bound.address === "::" ? "127.0.0.1" : bound.address;
      resolve(`http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${bound.port}`);
    });
  });
}

/** Lets the requests under way finish, within reason. */
export async function closeListener(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 5);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}
