import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export { findAwsProvider, findTerraform, findTofu, onPath, toolsBin } from "../../scripts/programs";

export const ROOT = join(__dirname, "..", "..");
export const CLI = join(ROOT, "dist", "cli.js");

/** `describe`, or a skip that says which tool is missing. */
export function describeWith(toolName, toolPath, title, body) {
  if (toolPath) return describe(title, body);
  process.stderr.write(`\nSKIPPED "${title}": ${toolName} is not installed.\n`);
  describe.skip(`${title} (needs ${toolName})`, body);
}

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** An empty folder that goes when the test file is done. Its path has a space, as users' paths do. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "localacm test-"));
  folders.push(folder);
  return folder;
}

/** Starts a program without blocking, so that a backend in this process can answer it. */
export function start(command, args, { input = "", env = {}, ...options }: any = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...env } });
  const seen = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      seen[stream] += text;
      child.emit("output");
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const done = new Promise<{ code: number | null; stdout: string; stderr: string; output: string }>(
    (resolve, reject) => {
      child.on("error", reject).on("close", (code) => resolve({ code, ...seen, output: seen.stdout + seen.stderr }));
    },
  );
  /** Resolves once the output matches, and rejects if the program ends first. */
  const printed = (pattern: RegExp) =>
    new Promise<RegExpMatchArray>((resolve, reject) => {
      const check = () => {
        const match = (seen.stdout + seen.stderr).match(pattern);
        if (match) resolve(match);
      };
      child.on("output", check);
      check();
      done.then(({ output }) => reject(new Error(`${command} ended without printing ${pattern}:\n${output}`)), reject);
    });
  return { child, done, printed };
}

export const run = (command, args, options?) => start(command, args, options).done;

/** The program's stdout; throws with its output if it fails. */
export async function succeed(command, args, options?) {
  const { code, stdout, output } = await run(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${code}:\n${output}`);
  return stdout;
}
