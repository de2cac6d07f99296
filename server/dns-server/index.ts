import { createSocket, type Socket as UdpSocket } from "node:dgram";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { SECOND } from "../../common/duration";
import { codeOf, messageOf, UserError } from "../../common/errors";
import type { World } from "../world/world";
import { respond } from "./message";

const IDLE_CONNECTION = 10 * SECOND;
/** A port that is free for TCP may be taken for UDP. */
const FREE_PORT_ATTEMPTS = 10;
const LENGTH_BYTES = 2;

type Responder = (message: Buffer, transport: "udp" | "tcp") => Buffer | undefined;

export interface DnsServer {
  readonly port: number;
  close(): Promise<void>;
}

/** Answers DNS queries from the simulated public DNS, over UDP and TCP on one port. */
export async function serveDns(world: World, port: number, host: string): Promise<DnsServer> {
  const responder: Responder = (message, transport) => {
    try {
      return respond(world, message, transport);
    } catch (error) {
      world.report(error);
      return undefined;
    }
  };
  for (let attempt = 1; ; attempt++) {
    try {
      return await listen(responder, port, host);
    } catch (error) {
      const isTaken = codeOf(error) === "EADDRINUSE";
      if (isTaken && port === 0 && attempt < FREE_PORT_ATTEMPTS) continue;
      const cause = isTaken ? "it is in use" : messageOf(error);
      throw new UserError(
        `Cannot answer DNS on ${host}, port ${port}: ${cause}. Choose another with --dns-port, or a free one with --dns-port 0.`,
      );
    }
  }
}

async function listen(responder: Responder, port: number, host: string): Promise<DnsServer> {
  const connections = new Set<Socket>();
  const tcp = createServer({ noDelay: true }, (socket) => {
    connections.add(socket);
    socket.once("close", () => connections.delete(socket));
    serveConnection(responder, socket);
  });
  await once(tcp.listen(port, host), "listening");
  const bound = tcp.address() as AddressInfo;
  const udp = datagramSocket(responder, bound.family);
  const close = async (): Promise<void> => {
    const closed = [once(tcp.close(), "close"), once(udp.close(), "close")];
    for (const socket of connections) socket.destroy();
    await Promise.all(closed);
  };
  try {
    await once(udp.bind(bound.port, bound.address), "listening");
  } catch (error) {
    await close();
    throw error;
  }
  return { port: bound.port, close };
}

function datagramSocket(responder: Responder, family: string): UdpSocket {
  const udp = createSocket(family === "IPv6" ? "udp6" : "udp4");
  // A reply that cannot be delivered is lost, as any datagram may be.
  return udp.on("error", ignore).on("message", (message, sender) => {
    const reply = responder(message, "udp");
    if (reply && sender.port > 0) udp.send(reply, sender.port, sender.address, ignore);
  });
}

/** Over TCP each message follows its length, and one connection may carry many. */
function serveConnection(responder: Responder, socket: Socket): void {
  let unread = Buffer.alloc(0);
  const answerUnread = (): void => {
    while (unread.length >= LENGTH_BYTES && unread.length >= LENGTH_BYTES + unread.readUInt16BE()) {
      // A client that does not read its replies is not read either.
      if (socket.writableNeedDrain) return void socket.pause();
      const end = LENGTH_BYTES + unread.readUInt16BE();
      const reply = responder(unread.subarray(LENGTH_BYTES, end), "tcp");
      if (!reply) return void socket.destroy();
      socket.write(Buffer.concat([Buffer.of(reply.length >> 8, reply.length & 0xff), reply]));
      unread = unread.subarray(end);
    }
    socket.resume();
  };
  socket.setTimeout(IDLE_CONNECTION, () => socket.destroy());
  socket.on("error", ignore).on("drain", answerUnread);
  socket.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    answerUnread();
  });
}

function ignore(): void {}
