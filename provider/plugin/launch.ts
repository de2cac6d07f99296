// The two ways in which Terraform meets a provider: it starts the provider, or is told of one that already runs.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SECOND } from "../../common/duration";
import { UserError } from "../../common/errors";
import type { Provider } from "./provider";
import { listen } from "./server";
import { makeTlsIdentity } from "./tls-identity";

const MAGIC_COOKIE = "d602bf8f470bc67ca7faa0386276bbdd4330efaf76d1a219cb4d6991ca9872b2";
const PROTOCOL_VERSION = 6;
/** macOS allows the shortest. */
const MAX_SOCKET_PATH = 103;

/** Turns this process, which Terraform started, into a plugin. It ends when Terraform says so, or has gone. */
export async function runAsPlugin<Context>(provider: () => Promise<Provider<Context>>): Promise<void> {
  const { TF_PLUGIN_MAGIC_COOKIE, PLUGIN_CLIENT_CERT: clientCertificate } = process.env;
  if (TF_PLUGIN_MAGIC_COOKIE !== MAGIC_COOKIE) {
    throw new UserError("This is a Terraform plugin. Terraform starts it; it is not meant to be run by hand.");
  }
  // Ctrl-C reaches the whole process group. Terraform then stops the work in hand, and needs the answers.
  process.on("SIGINT", () => {});
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.exit(1), SECOND);

  const tls = clientCertificate ? { ...makeTlsIdentity(), clientCertificate } : undefined;
  const { network, address } = await listen({ provider, tls, onShutdown: () => process.exit(0) });
  const certificate = tls?.certificateDer.toString("base64").replaceAll("=", "") ?? "";
  process.stdout.write(`1|${PROTOCOL_VERSION}|${network}|${address}|grpc|${certificate}\n`);
}

export interface ServedProvider {
  /** The value for TF_REATTACH_PROVIDERS. */
  readonly reattach: string;
  close(): Promise<void>;
}

/** Serves a provider from this process, in place of the providers with these addresses. */
export async function serveForReattach<Context>(
  provider: () => Promise<Provider<Context>>,
  addresses: readonly string[],
): Promise<ServedProvider> {
  // There is no authentication, so where it can be the socket is a file that only this user can reach.
  const folder = mkdtempSync(join(tmpdir(), "localacm-"));
  const path = join(folder, "provider");
  const usable = process.platform !== "win32" && Buffer.byteLength(path) <= MAX_SOCKET_PATH;
  const listener = await listen({ provider, socketPath: usable ? path : undefined });
  const entry = {
    Protocol: "grpc",
    ProtocolVersion: PROTOCOL_VERSION,
    Pid: process.pid,
    Test: true,
    Addr: { Network: listener.network, String: listener.address },
  };
  return {
    reattach: JSON.stringify(Object.fromEntries(addresses.map((address) => [address, entry]))),
    close: () => listener.close().finally(() => rmSync(folder, { recursive: true, force: true })),
  };
}
