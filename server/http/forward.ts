import { type IncomingHttpHeaders, type IncomingMessage, type ServerResponse, request as send } from "node:http";
import { pipeline } from "node:stream";
import { codeOf, messageOf, UserError } from "../../common/errors";
import type { Access } from "./guard";
import type { Scope } from "./identity";
import { SERVICES } from "./services";

/** These concern one connection, and end with it (RFC 9110, section 7.6.1). */
const HOP_HEADERS = ["connection", "keep-alive", "proxy-authorization", "proxy-connection", "te", "upgrade", "expect"];
const VIA = "1.1 localacm";

/** Whether a request is a call to a service of which nothing at all is modelled. */
export function isForOtherService({ service }: Scope, { headers, url = "" }: IncomingMessage): boolean {
  const target = headers["x-amz-target"] as string | undefined;
  const isOurs = SERVICES.some((entry) => entry.name === service || (entry.target && target?.startsWith(entry.target)));
  // A URL in place of a path would ask the emulator to go elsewhere in its turn.
  return Boolean(service || target) && service !== "s3" && !isOurs && url.startsWith("/");
}

/**
 * `--forward`: streams a request to the other emulator, and its reply back. The Host stays, as it is signed and as the
 * emulator makes its URLs from it. Rejects only while nothing has been replied.
 */
export function forward(
  emulator: string,
  { token }: Access,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (request.headers.via?.includes(VIA)) {
    throw new UserError("This call was forwarded by localacm already. --forward must name another kind of emulator.");
  }
  const headers = { ...endToEnd(request.headers), via: [request.headers.via ?? [], VIA].flat().join(", ") };
  // The token opens this server, and is no business of the other's.
  const shared = Object.entries(headers).filter(
    ([, value]) => !token || (value !== token && value !== `Bearer ${token}`),
  );
  return new Promise((resolve, reject) => {
    const options = { method: request.method, path: request.url, headers: Object.fromEntries(shared), agent: false };
    const outgoing = send(emulator, options, (reply) => {
      resolve();
      pipeline(reply, response.writeHead(reply.statusCode ?? 502, endToEnd(reply.headers)), () => {});
    });
    outgoing.on("error", (error) => {
      request.resume();
      const cause = codeOf(error) ?? messageOf(error);
      reject(new UserError(`The emulator at ${emulator}, which --forward names, does not answer (${cause}).`));
    });
    response.once("close", () => outgoing.destroy());
    request.pipe(outgoing);
  });
}

function endToEnd(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_HEADERS.includes(name)));
}
