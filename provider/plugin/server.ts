import { once } from "node:events";
import { createServer, type ListenOptions, type Socket } from "node:net";
import { type handleUnaryCall, Server, ServerCredentials } from "@grpc/grpc-js";
import { ProviderInstance } from "./instance";
import { decodeRequest, encodeResponse, METHOD_NAMES, type Request, type Response } from "./messages";
import type { Provider } from "./provider";

export interface ListenerOptions<Context> {
  /** Called once for each connection that makes a request. */
  readonly provider: () => Promise<Provider<Context>>;
  /** A Unix socket. The default is a free port on loopback. */
  readonly socketPath?: string;
  /** PEM texts. The default is plain text. */
  readonly tls?: { readonly key: string; readonly certificate: string; readonly clientCertificate: string };
  /** Terraform has asked the plugin's process to end. */
  readonly onShutdown?: () => void;
}

export interface Listener {
  readonly network: "tcp" | "unix";
  readonly address: string;
  close(): Promise<void>;
}

const GRPC_OPTIONS = { "grpc.enable_channelz": 0, "grpc.max_receive_message_length": -1 };

/**
 * No request says which provider configuration it is for, but Terraform opens a connection for each. So every
 * connection gets a gRPC server and a provider instance of its own.
 */
export async function listen<Context>(options: ListenerOptions<Context>): Promise<Listener> {
  const { socketPath, tls } = options;
  const credentials = tls
    ? ServerCredentials.createSsl(
        Buffer.from(tls.clientCertificate),
        [{ private_key: Buffer.from(tls.key), cert_chain: Buffer.from(tls.certificate) }],
        true,
      )
    : ServerCredentials.createInsecure();
  const sockets = new Set<Socket>();
  const listener = createServer({ noDelay: true }, (socket) => {
    const instance = new ProviderInstance(options.provider);
    const server = grpcServer(instance, options.onShutdown);
    sockets.add(socket);
    socket
      .on("error", () => {})
      .on("close", () => {
        sockets.delete(socket);
        instance.close();
        server.forceShutdown();
      });
    server.createConnectionInjector(credentials).injectConnection(socket);
  });
  const place: ListenOptions = socketPath ? { path: socketPath } : { host: "127.0.0.1", port: 0 };
  await once(listener.listen(place), "listening");
  const address = listener.address();
  return {
    network: socketPath ? "unix" : "tcp",
    address: typeof address === "string" ? address : `127.0.0.1:${address?.port}`,
    close: () =>
      new Promise((resolve) => {
        listener.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

function grpcServer<Context>(instance: ProviderInstance<Context>, onShutdown?: () => void): Server {
  const server = new Server(GRPC_OPTIONS);
  for (const method of METHOD_NAMES) {
    const handler: handleUnaryCall<Request, Response> = async ({ request }, reply) =>
      reply(null, await instance.handle(method, request));
    const encode = (response: Response): Buffer => encodeResponse(method, response);
    server.register(`/tfplugin6.Provider/${method}`, handler, encode, (bytes) => decodeRequest(method, bytes), "unary");
  }
  const empty = (): Buffer => Buffer.alloc(0);
  const shutdown: handleUnaryCall<Buffer, Buffer> = (_call, reply) => {
    reply(null, empty());
    onShutdown?.();
  };
  server.register("/plugin.GRPCController/Shutdown", shutdown, empty, empty, "unary");
  // Terraform expects this stream to stay open, though nothing is ever written to it.
  server.register("/plugin.GRPCStdio/StreamStdio", () => {}, empty, empty, "serverStream");
  return server;
}
