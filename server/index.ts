// The entry point `localacm/server`. What is exported here is kept for good.

import { setMaxListeners } from "node:events";
import { parseDuration } from "../common/duration";
import { configure } from "./configuration";
import { closeListener, createListener, listen } from "./http/listener";
import { Presence } from "./http/presence";
import { openWorld } from "./open-world";
import type { ServerOptions } from "./options";

export type { ServerOptions };

export interface LocalAcmServer {
  /** Such as `http://127.0.0.1:49152`. */
  readonly endpoint: string;
  /** The same as `endpoint`. */
  readonly url: string;
  readonly port: number;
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
  readonly clock: {
    now(): Date;
    /** Takes a duration such as `72h` (units `s m h d`). Resolves to the new time, once all that fell due has happened. */
    advance(duration: string): Promise<Date>;
  };
  /** Resolves once the server has closed, for whatever reason. */
  readonly closed: Promise<void>;
  close(): Promise<void>;
}

/** Starts a backend in this process: in memory and on a free port, unless the options say otherwise. */
export async function startServer(options: ServerOptions = {}): Promise<LocalAcmServer> {
  const configuration = configure(options);
  const { access } = configuration;
  const { world, ...state } = await openWorld(configuration);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const stop = (): void => closing.abort();
  const listener = createListener(
    { world, access, closing: closing.signal, leavesWithLast: configuration.idleAfter === 0, stop },
    new Presence(configuration.idleAfter, stop),
  );
  const closed = new Promise((resolve) => closing.signal.addEventListener("abort", resolve))
    .then(() => closeListener(listener))
    .then(state.close);
  const close = (): Promise<void> => {
    stop();
    return closed;
  };
  let endpoint: string;
  try {
    endpoint = await listen(listener, configuration.port, configuration.host);
    state.announce(endpoint);
  } catch (error) {
    await close();
    throw error;
  }
  const now = (): Date => new Date(world.clock.now());
  return {
    endpoint,
    url: endpoint,
    port: Number(new URL(endpoint).port || 80),
    clientConfig: {
      endpoint,
      region: "us-east-1",
      credentials: { accessKeyId: "test", secretAccessKey: "test", sessionToken: access.token },
    },
    clock: { now, advance: async (duration) => world.clock.advance(parseDuration(duration)).then(now) },
    closed,
    close,
  };
}
