import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cdktfCli } from "../../scripts/programs";
import { CLI, findTerraform, ROOT, start, succeed, temporaryFolder } from "../support/tools";

export const TERRAFORM = findTerraform();

/** A copy of one of examples/cdktf, in a project that has the package installed. */
export function exampleApp(name: string, variables = {}) {
  const folder = temporaryFolder();
  cpSync(join(ROOT, "examples", "cdktf", name), folder, {
    recursive: true,
    filter: (path) => !/(cdktf\.out|\.localacm|\.tfstate.*|\.pem)$/.test(path),
  });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules", "localacm"));
  for (const peer of ["cdktf", "constructs", "@cdktf"]) {
    symlinkSync(join(ROOT, "node_modules", peer), join(folder, "node_modules", peer));
  }
  // cdktf keeps a plugin cache in HOME.
  const env = { HOME: temporaryFolder(), TERRAFORM_BINARY_NAME: TERRAFORM, CI: "1", ...variables };
  const options = { cwd: folder, env };
  const node = (...args: string[]) => succeed(process.execPath, args, options);
  const stack = join(folder, "cdktf.out", "stacks", name);
  return {
    folder,
    stack,
    env,
    node,
    cdktf: (...args: string[]) => node(cdktfCli, ...args),
    edit(from: string | RegExp, to: string) {
      const before = readFileSync(join(folder, "main.js"), "utf8");
      expect(before).toMatch(from);
      writeFileSync(
        join(folder, "main.js"),
        before.replace(from, () => to),
      );
    },
    ...terraformIn(stack, env),
  };
}

/** Terraform in a synthesized stack. Under `run` it does not start the plugin anew for each phase, and is far quicker. */
export function terraformIn(cwd: string, env) {
  const command = (args) =>
    [process.execPath, [CLI, "run", "--", TERRAFORM, ...args, "-no-color"], { cwd, env }] as const;
  const tf = (...args: string[]) => succeed(...command(args));
  return {
    tf,
    begin: (...args: string[]) => start(...command(args)),
    async apply() {
      await tf("init");
      return tf("apply", "-auto-approve");
    },
    planEmpty: () => tf("plan", "-detailed-exitcode"),
    destroy: () => tf("destroy", "-auto-approve"),
    output: (name: string) => succeed(TERRAFORM, ["output", "-raw", name], { cwd, env }),
  };
}
