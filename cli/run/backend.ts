import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ControlClient } from "../../common/control-client";
import { lockHolder } from "../../common/directory-lock";
import { SECOND } from "../../common/duration";
import { UserError } from "../../common/errors";
import { projectData } from "../../common/project";
import { findOrStartBackend, type LeasedBackend } from "../../common/project-backend";
import { flagOf } from "../../common/text";
import type { ServerOptions } from "../../server";

export interface BackendChoice {
  readonly fresh?: boolean;
  readonly endpoint?: string;
  readonly server: ServerOptions;
}

export interface Backend {
  readonly endpoint: string;
  readonly token?: string;
  readonly control: ControlClient;
  /** Resolves once the backend has gone, if it was there for this run alone. */
  close(): Promise<void>;
}

/** These say where a backend is, or can be had from one that is running. */
const NOT_SETTINGS = new Set(["zone", "failStuck", "token", "noAuth", "host", "port", "dataDir"]);
const LEAVING_TIME = 10 * SECOND;

export async function openBackend({ fresh, endpoint, server }: BackendChoice): Promise<Backend> {
  const { token } = server;
  if (fresh) {
    const { startServer } = await import("../../server");
    const { endpoint, close } = await startServer(server);
    return { endpoint, token, control: new ControlClient(endpoint, token), close };
  }
  // Where the search for a backend, and the plugin, look for it.
  if (token) process.env.LOCALACM_TOKEN = token;
  const directory = process.cwd();
  const dataDirectory = server.dataDir ? resolve(server.dataDir) : undefined;
  // A process of its own, so that this run can end while another still uses it.
  const flags = [...flagsOf({ ...server, dataDir: undefined, failStuck: undefined }), "--idle-exit=0s"];
  const leased = await findOrStartBackend({ endpoint, directory, dataDirectory, flags });
  const backend = { ...leased, close: () => leave(leased, dataDirectory ?? projectData(directory)) };
  try {
    await refuseConflicts(backend, server);
    if (server.zone) await backend.control.ensureZones([server.zone].flat());
  } catch (error) {
    await backend.close();
    throw error;
  }
  return backend;
}

function flagsOf(options: ServerOptions): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = flagOf(name);
    return [value ?? []].flat().map((item) => (item === true ? flag : `${flag}=${item}`));
  });
}

async function refuseConflicts({ endpoint, control }: Backend, wanted: ServerOptions): Promise<void> {
  const settings: Record<string, unknown> = (await control.health()).settings;
  const { hostname, port } = new URL(endpoint);
  const differs = {
    port: Number(wanted.port) > 0 && Number(wanted.port) !== Number(port || 80),
    host:
      wanted.host !== undefined &&
      !["0.0.0.0", "::", "localhost", hostname.replace(/[[\]]/g, "")].includes(wanted.host),
    dataDir: wanted.dataDir !== undefined && lockHolder(resolve(wanted.dataDir))?.endpoint !== endpoint,
  };
  const conflicts = Object.entries(wanted).filter(([name, value]) =>
    NOT_SETTINGS.has(name)
      ? differs[name as keyof typeof differs]
      : value !== undefined && name in settings && String(settings[name]) !== asStored(name, String(value)),
  );
  if (conflicts.length === 0) return;
  throw new UserError(
    `The backend that is running at ${endpoint} was not started with ${flagsOf(Object.fromEntries(conflicts)).join(" ")}. ` +
      "Stop it with `localacm stop`, or use --fresh.",
  );
}

function asStored(name: string, value: string): string {
  return name === "forward" && URL.canParse(value) ? new URL(value).origin : value;
}

async function leave({ endpoint, control, release }: LeasedBackend, dataDirectory: string): Promise<void> {
  const leases = await control
    .call<{ holders: number[]; leavesWithLast: boolean }>("GET", "leases", undefined, AbortSignal.timeout(LEAVING_TIME))
    .catch(() => undefined);
  release();
  if (!leases?.leavesWithLast || leases.holders.some((pid) => pid !== process.pid)) return;
  const deadline = Date.now() + LEAVING_TIME;
  while (lockHolder(dataDirectory)?.endpoint === endpoint && Date.now() < deadline) await sleep(2);
}
