import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { offlineEnvironment } from "../../scripts/offline";
import { acm, Connection } from "./client";

/** npm runs scripts from the project's root. */
export const ROOT = process.cwd();
export const CLI = join(ROOT, "dist", "cli.js");

export const OFFLINE = offlineEnvironment(process.env);

/** The command that starts a server on a port. */
export type Launch = (port: number) => readonly [string, ...string[]];

export interface Running {
  readonly port: number;
  readonly connection: Connection;
  /** From the start of its process to its first ACM answer, in milliseconds. */
  readonly startTime: number;
  residentMegabytes(): number;
}

export function localacm(...flags: string[]): Launch {
  return (port) => [process.execPath, CLI, "serve", "--port", String(port), ...flags];
}

/** Runs `work` against a server in a process of its own, and then stops it. */
export async function withServer<Result>(launch: Launch, work: (server: Running) => Promise<Result>): Promise<Result> {
  const port = await freePort();
  const [command, ...args] = launch(port);
  const connection = new Connection(port);
  const started = performance.now();
  const child = spawn(command, args, { stdio: "ignore", env: OFFLINE });
  const exited = once(child, "exit");
  try {
    while (!(await connection.call(acm("ListCertificates", { MaxItems: 1 })).catch(() => false))) {
      if (child.exitCode !== null || performance.now() - started > 60_000) throw new Error(`${command} did not start.`);
      await sleep(2);
    }
    const startTime = performance.now() - started;
    const residentMegabytes = (): number => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024;
    return await work({ port, connection, startTime, residentMegabytes });
  } finally {
    connection.close();
    child.kill();
    await exited;
  }
}

export async function withFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "localacm-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
