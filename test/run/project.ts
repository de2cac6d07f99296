import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CLI, findTerraform, run, start, temporaryFolder } from "../support/tools";

export const TERRAFORM = findTerraform();
export const APPLY = ["apply", "-auto-approve", "-no-color"];

/** A folder with these files, and `localacm run` in it. */
export function project(files: Record<string, string> = {}, { env = {}, terraform = TERRAFORM }: any = {}) {
  const folder = temporaryFolder();
  const write = (more: Record<string, string>) => {
    for (const [name, text] of Object.entries(more)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
    }
  };
  write(files);
  const settings = (options) => ({ cwd: folder, ...options, env: { ...env, ...options?.env } });
  const localacm = (args: string[], options?) => run(process.execPath, [CLI, ...args], settings(options));
  /** Throws with the output unless Terraform succeeds. */
  const tf = async (...args: string[]) => {
    const result = await localacm(["run", "--", terraform, ...args]);
    if (result.code !== 0) throw new Error(`terraform ${args.join(" ")} exited with ${result.code}:\n${result.output}`);
    return result;
  };
  return {
    folder,
    write,
    localacm,
    tf,
    begin: (args: string[], options?) => start(process.execPath, [CLI, "run", ...args], settings(options)),
    /** Fails unless there is nothing to change. */
    planEmpty: () => tf("plan", "-no-color", "-detailed-exitcode"),
    outputs: async (...before: string[]) => {
      const { stdout } = await tf(...before, "output", "-json");
      return Object.fromEntries(Object.entries<any>(JSON.parse(stdout)).map(([name, { value }]) => [name, value]));
    },
  };
}
