// The entry point `localacm/server`. What is exported here is kept for good.

import { setMaxListeners } from "node:events";
import { ControlClient, formatStall } from "../common/control-client";
import { keepFlags } from "../common/kept-flags";
import { configure } from "./configuration";
import type { DnsServer } from "./dns-server";
import { StallWatch } from "./explain/stalls";
import type { Helpers } from "./helper-types";
import { helpersOf } from "./helpers";
import { closeListener, createListener, listen } from "./http/listener";
import { Presence } from "./http/presence";
import { openWorld } from "./open-world";
import type { ServerOptions } from "./options";

export type { Finding } from "../common/findings";
export type { AwsEvent, MailMessage } from "./helper-types";
export type { ServerOptions };

export interface LocalAcmServer extends Helpers {
  /** Such as `http://127.0.0.1:49152`. */
  readonly endpoint: string;
  /** The same as `endpoint`. */
  readonly url: string;
  readonly port: number;
  /** Where DNS queries are answered, if the option `dnsPort` was given. */
  readonly dnsPort?: number;
  /** For any client of the AWS SDK: `new ACMClient(backend.clientConfig)`. */
  readonly clientConfig: {
    readonly endpoint: string;
    readonly region: string;
    readonly credentials: {
      readonly accessKeyId: string;
      readonly secretAccessKey: string;
      readonly sessionToken?: string;
    };
  };
  /** Resolves once the server has closed, for whatever reason. */
  readonly closed: Promise<void>;
  close(): Promise<void>;
}

/** Starts a backend in this process: in memory and on a free port, unless the options say otherwise. */
export async function startServer(options: ServerOptions = {}): Promise<LocalAcmServer> {
  const configuration = configure(options);
  const { access, host, dataDir, settings } = configuration;
  const { world, ...state } = await openWorld(configuration);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const stop = (): void => closing.abort();
  const listener = createListener(
    { world, access, closing: closing.signal, leavesWithLast: configuration.idleAfter === 0, stop },
    new Presence(configuration.idleAfter, stop),
  );
  const stalls = configuration.quiet
    ? undefined
    : new StallWatch(world, (stall) => process.stderr.write(`localacm: ${formatStall(stall)}\n`));
  let dns: DnsServer | undefined;
  const closed = new Promise((resolve) => closing.signal.addEventListener("abort", resolve))
    .then(() => Promise.all([stalls?.close(), dns?.close(), closeListener(listener)]))
    .then(state.close);
  const close = (): Promise<void> => {
    stop();
    return closed;
  };
  let endpoint: string;
  try {
    if (dataDir) keepFlags(dataDir, settings);
    if (settings.dnsPort !== null) dns = await (await import("./dns-server")).serveDns(world, settings.dnsPort, host);
    endpoint = await listen(listener, configuration.port, host);
    state.announce(endpoint);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    endpoint,
    url: endpoint,
    port: Number(new URL(endpoint).port || 80),
    dnsPort: dns?.port,
    clientConfig: {
      endpoint,
      region: "us-east-1",
      credentials: { accessKeyId: "test", secretAccessKey: "test", sessionToken: access.token },
    },
    ...helpersOf(new ControlClient(endpoint, access.token), world.clock),
    closed,
    close,
  };
}
