import { spawn } from "node:child_process";
import { closeSync, constants, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ControlClient, UnauthorizedError } from "./control-client";
import { lockHolder } from "./directory-lock";
import { SECOND } from "./duration";
import { messageOf, UserError } from "./errors";
import { projectData } from "./project";

export interface BackendSearch {
  /** Given by the user, and so tried alone. */
  readonly endpoint?: string;
  /** Where the search for `.localacm/` begins. */
  readonly directory: string;
  /** A data directory to use in place of `.localacm/`. */
  readonly dataDirectory?: string;
  /** Further flags of `serve`, should a backend have to be started. */
  readonly flags?: readonly string[];
}

/** A backend that will not leave as idle until it is released, or this process ends. */
export interface LeasedBackend {
  readonly endpoint: string;
  readonly token?: string;
  readonly control: ControlClient;
  release(): void;
}

const PATIENCE = 30 * SECOND;
const POLL_INTERVAL = 10;
/** A server can lose the lock to one that is just leaving, so one failed start proves nothing. */
const STARTS = 3;

/** The backend at `endpoint`, at LOCALACM_ENDPOINT or on the project's `.localacm/`. Undefined if the project runs none. */
export async function findBackend(search: BackendSearch): Promise<LeasedBackend | undefined> {
  const named = search.endpoint || process.env.LOCALACM_ENDPOINT;
  return named ? leaseBackend(named) : leaseHolder(search.dataDirectory ?? projectData(search.directory));
}

/** As `findBackend`, but where the project runs none this starts one, which outlives this process and leaves when idle. */
export async function findOrStartBackend(search: BackendSearch): Promise<LeasedBackend> {
  const running = await findBackend(search);
  if (running) return running;
  const dataDirectory = prepareProjectData(search.directory, search.dataDirectory);
  const log = join(dataDirectory, "server.log");
  for (let start = 0; start < STARTS; start++) {
    const hasEnded = startDetached(dataDirectory, log, search.flags ?? []);
    const deadline = Date.now() + PATIENCE;
    for (let ended = false; !ended; await sleep(POLL_INTERVAL)) {
      ended = hasEnded();
      const backend = await leaseHolder(dataDirectory);
      if (backend) return backend;
      if (Date.now() > deadline) throw new UserError(`The localacm backend is not ready after 30 s. See ${log}.`);
    }
  }
  const reason = readFileSync(log, "utf8").replace(/^localacm: /, "");
  throw new UserError(`The localacm backend could not start on ${dataDirectory}. ${reason.trim()}`);
}

/** The project's `.localacm/`, made if absent, and kept out of git. */
export function prepareProjectData(directory: string, dataDirectory = projectData(directory)): string {
  const ignoreFile = join(dataDirectory, ".gitignore");
  try {
    mkdirSync(dataDirectory, { recursive: true, mode: 0o700 });
    if (dataDirectory === projectData(directory) && !existsSync(ignoreFile))
      writeFileSync(ignoreFile, "*\n", { mode: 0o600 });
  } catch (error) {
    throw new UserError(`The data directory ${dataDirectory} cannot be made: ${messageOf(error)}`);
  }
  return dataDirectory;
}

async function leaseBackend(endpoint: string): Promise<LeasedBackend> {
  const token = process.env.LOCALACM_TOKEN || undefined;
  const control = new ControlClient(endpoint, token);
  return { endpoint: control.endpoint, token, control, release: await control.lease() };
}

/** Waits for a holder that is still starting, and outwaits one that is leaving. */
async function leaseHolder(dataDirectory: string): Promise<LeasedBackend | undefined> {
  const deadline = Date.now() + PATIENCE;
  let problem = "It is still starting.";
  for (let holder = lockHolder(dataDirectory); holder; holder = lockHolder(dataDirectory)) {
    try {
      if (holder.endpoint) return await leaseBackend(holder.endpoint);
    } catch (error) {
      if (error instanceof UnauthorizedError) throw error;
      problem = messageOf(error);
    }
    if (Date.now() > deadline) {
      throw new UserError(`Process ${holder.pid} holds ${dataDirectory} but does not serve it. ${problem}`);
    }
    await sleep(POLL_INTERVAL);
  }
  return undefined;
}

/** Returns a function that tells whether the server's process has ended. */
function startDetached(dataDirectory: string, log: string, moreFlags: readonly string[]): () => boolean {
  const cli = join(__dirname, "..", "dist", "cli.js");
  const flags = ["--data-dir", dataDirectory, "--port", "0", "--idle-exit", process.env.LOCALACM_IDLE_EXIT || "60s"];
  const output = openSync(log, constants.O_WRONLY | constants.O_CREAT | constants.O_TRUNC | constants.O_APPEND, 0o600);
  let ended = false;
  const end = (): void => {
    ended = true;
  };
  spawn(process.execPath, [cli, "serve", ...flags, ...moreFlags], {
    cwd: dirname(dataDirectory),
    detached: true,
    // Reading these doubles the time that Node takes to start, and only `--forward` could need them.
    env:
      moreFlags.some((flag) => flag.startsWith("--forward")) || process.env.LOCALACM_FORWARD
        ? process.env
        : { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ["ignore", output, output],
    windowsHide: true,
  })
    .on("error", end)
    .on("exit", end)
    .unref();
  closeSync(output);
  return () => ended;
}
