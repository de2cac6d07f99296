import { once } from "node:events";
import { createServer } from "node:http";

/** Stands for a host that must not be reached, and records who calls. */
export async function forbiddenHost() {
  const calls: string[] = [];
  const server = createServer((request, reply) => calls.push(request.url!) && reply.writeHead(403).end());
  server.on("connection", () => calls.push("connection"));
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { calls, host: `127.0.0.1:${(server.address() as any).port}` };
}
