// One server per data directory. Each contender writes a claim file and then looks for others: of two that start at
// once, at least one sees the other and steps back. A claim is removed by its owner, or by anyone once that has died.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, UserError } from "./errors";

export interface Claim {
  readonly pid: number;
  /** Tells the process from a later one with the same id, where the system says. */
  readonly started?: string;
  /** False while it is still looking for other contenders. */
  readonly held: boolean;
  /** Set once the holder answers requests. */
  readonly endpoint?: string;
}

export interface DirectoryLock {
  announce(endpoint: string): void;
  release(): void;
}

const ATTEMPTS = 100;

export async function lockDirectory(directory: string): Promise<DirectoryLock> {
  const folder = join(directory, "lock");
  const file = join(folder, `${randomUUID()}.json`);
  const release = (): void => rmSync(file, { force: true });
  const write = (state: Pick<Claim, "held" | "endpoint">): void => {
    const claim: Claim = { pid: process.pid, started: processFacts(process.pid)?.started, ...state };
    try {
      writeFileSync(`${file}.tmp`, JSON.stringify(claim), { mode: 0o600 });
      renameSync(`${file}.tmp`, file);
    } catch (error) {
      // On a full disk. A claim that stayed would keep others out for as long as this process lives.
      rmSync(`${file}.tmp`, { force: true });
      release();
      throw error;
    }
  };
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (let attempt = 1; ; attempt++) {
    write({ held: false });
    const others = readClaims(folder).filter((entry) => entry.file !== file);
    for (const other of others) if (!other.claim) rmSync(other.file, { force: true });
    const rivals = others.flatMap(({ claim }) => claim ?? []);
    if (rivals.length === 0) break;
    release();
    const holder = rivals.find((claim) => claim.held) ?? (attempt === ATTEMPTS ? rivals[0] : undefined);
    if (holder) {
      const where = holder.endpoint ? ` at ${holder.endpoint}` : "";
      throw new UserError(
        `The data directory ${directory} is locked by the localacm server${where} (process ${holder.pid}). Stop that one, or use another directory.`,
      );
    }
    await sleep(Math.random() * 30);
  }
  write({ held: true });
  return { announce: (endpoint) => write({ held: true, endpoint }), release };
}

/** The live server that holds a data directory, if there is one. */
export function lockHolder(directory: string): Claim | undefined {
  return readClaims(join(directory, "lock")).find(({ claim }) => claim?.held)?.claim;
}

/** Every claim file, with its claim if the owner is alive. */
function readClaims(folder: string): { file: string; claim?: Claim }[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw error;
  }
  return names
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => {
      const file = join(folder, name);
      try {
        const claim: Claim = JSON.parse(readFileSync(file, "utf8"));
        return { file, claim: isAlive(claim) ? claim : undefined };
      } catch (error) {
        // A file that has just gone may be back in a moment, so it is not reported as dead.
        return codeOf(error) === "ENOENT" ? [] : { file };
      }
    });
}

function isAlive({ pid, started }: Claim): boolean {
  if (!(pid > 0)) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  const facts = processFacts(pid);
  return !facts || (!facts.zombie && (started === undefined || facts.started === started));
}

/** Linux only; elsewhere the process id has to do. */
function processFacts(pid: number): { zombie: boolean; started?: string } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return { zombie: fields[0] === "Z", started: fields[19] };
  } catch {
    return undefined;
  }
}
