import { type ChildProcess, spawn as spawnPlain } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants as fileConstants, statSync } from "node:fs";
import { constants } from "node:os";
import { delimiter, resolve } from "node:path";
import spawn from "cross-spawn";
import { codeOf } from "../../common/errors";

const PASSED_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
const WINDOWS = process.platform === "win32";

/** The file that a shell would run for `command`. */
export function findProgram(command: string, searchPath = "", directory = process.cwd()): string | undefined {
  const folders = /[/\\]/.test(command) ? [""] : searchPath.split(delimiter);
  const endings = WINDOWS ? [...(process.env.PATHEXT ?? ".EXE;.CMD;.BAT").split(";"), ""] : [""];
  return folders.flatMap((folder) => endings.map((end) => resolve(directory, folder, command + end))).find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, fileConstants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Runs a program on this process's own streams, passes signals on to it, and gives its exit code as a shell would. */
export async function runChild(program: string, args: readonly string[], env: NodeJS.ProcessEnv): Promise<number> {
  const witness = new GroupWitness();
  const pass = async (signal: NodeJS.Signals): Promise<void> => {
    if (!(await witness.gotToo(signal))) child.kill(signal);
  };
  for (const signal of PASSED_SIGNALS) process.on(signal, pass);
  const child = spawn(program, args, { env, stdio: "inherit" });
  try {
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } finally {
    // The handlers stay, so that a late signal does not cut the cleaning up short.
    witness.dismiss();
  }
}

/**
 * Ctrl-C reaches the whole process group, and Terraform takes a second interrupt as an order to drop its work unsaved.
 * So only a signal that was sent to this process alone may be passed on. Node does not say which kind it has received;
 * a shell in the same group does, by still echoing or by having died.
 */
class GroupWitness {
  private shell?: ChildProcess;
  private died?: Promise<NodeJS.Signals | null>;
  private dismissed = false;

  constructor() {
    this.summon();
  }

  async gotToo(signal: NodeJS.Signals): Promise<boolean> {
    // A console's signals reach all of its programs, and Windows has no others.
    if (WINDOWS || this.dismissed) return true;
    const { shell, died } = this;
    const echoed = new Promise<null>((resolve) => shell?.stdout?.once("data", () => resolve(null)));
    shell?.stdin?.write("\n");
    const cause = await Promise.race([echoed, died]);
    if (cause && this.shell === shell) this.summon();
    return cause === signal;
  }

  dismiss(): void {
    this.dismissed = true;
    this.shell?.stdin?.end();
  }

  private summon(): void {
    if (WINDOWS || this.dismissed) return;
    // No core file when the signal is SIGQUIT.
    const shell = spawnPlain("/bin/sh", ["-c", "ulimit -c 0; while read -r line; do echo; done"], {
      stdio: ["pipe", "pipe", "ignore"],
    });
    shell.stdin?.on("error", () => {});
    this.shell = shell;
    this.died = new Promise((resolve) => {
      shell.on("exit", (_code, signal) => resolve(signal)).on("error", () => resolve(null));
    });
  }
}
