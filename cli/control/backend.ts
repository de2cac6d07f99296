import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { ControlClient, UnauthorizedError } from "../../common/control-client";
import { SECOND } from "../../common/duration";
import { UserError } from "../../common/errors";
import { keptFlags } from "../../common/kept-flags";
import { projectData } from "../../common/project";
import { findBackend, type LeasedBackend } from "../../common/project-backend";
import { quote } from "../../common/text";
import { openBackend } from "../run/backend";
import { DEFAULT_PORT } from "../server-flags";

export interface ControlFlags {
  readonly json?: boolean;
  readonly endpoint?: string;
  readonly dataDir?: string;
  readonly token?: string;
}

export interface Session {
  readonly control: ControlClient;
  /** Which backend this is, for messages: `at URL` or `in DIRECTORY`. */
  readonly where: string;
}

/** Whatever else may hold the usual port need not speak HTTP at all. */
const USUAL_PORT_PATIENCE = 3 * SECOND;

/** Runs `use` on the backend that is named, else the project's, whether or not it runs, else the one on the usual port. */
export async function withBackend<Result>(
  flags: ControlFlags,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const dataDir = dataDirectoryOf(flags);
  let running = await findNamedOrProjects(flags);
  if (!running && existsSync(join(dataDir, "master.key"))) {
    const { control, close } = await openBackend({ server: { ...keptFlags(dataDir), dataDir } });
    return use({ control, where: `in ${dataDir}` }).finally(close);
  }
  if (!running && namedDirectory(flags)) throw new UserError(`No backend has kept anything in ${dataDir}.`);
  running ??= await findOnUsualPort(flags);
  if (running) return use({ control: running.control, where: `at ${running.endpoint}` }).finally(running.release);
  const tried = usualEndpoint();
  throw new UserError(
    `There is no backend: this project has kept nothing in .localacm${tried ? `, and none answers at ${tried}` : ""}. ` +
      "Start one with `localacm serve` or `localacm run`, or name one with --endpoint.",
  );
}

/** A backend that is running already, sought in the same order. */
export async function findRunning(flags: ControlFlags): Promise<LeasedBackend | undefined> {
  return (await findNamedOrProjects(flags)) ?? (await findOnUsualPort(flags));
}

export function dataDirectoryOf(flags: ControlFlags): string {
  return resolve(namedDirectory(flags) ?? projectData(process.cwd()));
}

function namedDirectory({ dataDir }: ControlFlags): string | undefined {
  return dataDir || process.env.LOCALACM_DATA_DIR || undefined;
}

async function findNamedOrProjects(flags: ControlFlags): Promise<LeasedBackend | undefined> {
  // The search reads both from the environment, and a flag counts for more.
  if (flags.token) process.env.LOCALACM_TOKEN = flags.token;
  if (flags.dataDir) delete process.env.LOCALACM_ENDPOINT;
  return findBackend({ endpoint: flags.endpoint, directory: process.cwd(), dataDirectory: dataDirectoryOf(flags) });
}

async function findOnUsualPort(flags: ControlFlags): Promise<LeasedBackend | undefined> {
  const endpoint = usualEndpoint();
  if (!endpoint || namedDirectory(flags)) return undefined;
  const control = new ControlClient(endpoint, process.env.LOCALACM_TOKEN);
  try {
    // Nothing is asked of the server there, such as to reset, until it has shown itself to be localacm.
    const health = await control.health(AbortSignal.timeout(USUAL_PORT_PATIENCE));
    return health?.settings && (await findBackend({ endpoint, directory: process.cwd() }));
  } catch (error) {
    if (error instanceof UnauthorizedError) throw error;
    return undefined;
  }
}

/** There is none where servers pick a free port. */
function usualEndpoint(): string | undefined {
  const port = process.env.LOCALACM_PORT || String(DEFAULT_PORT);
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new UserError(`LOCALACM_PORT must be a number from 0 to 65535, not ${quote(port)}.`);
  }
  return Number(port) === 0 ? undefined : `http://127.0.0.1:${port}`;
}
