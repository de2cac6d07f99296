import { existsSync } from "node:fs";
import { basename } from "node:path";
import { formatStall } from "../../common/control-client";
import { parseDuration } from "../../common/duration";
import { quote } from "../../common/text";
import { type BackendChoice, openBackend } from "./backend";
import { findProgram, runChild } from "./child";
import { commandEnvironment } from "./environment";
import { Notes } from "./notes";
import { installShims, realSearchPath, type Shims, TERRAFORM_PROGRAMS } from "./shims";
import { TerraformHost } from "./terraform";

/** As a shell has them. */
const CANNOT_RUN = 126;
const NOT_FOUND = 127;

/** A command may wait for something that an earlier one made. */
const ARN = /arn:[\w-]+:(acm|cloudformation):[\w:/-]+/g;

/** Resolves to the command's exit code. */
export async function runAgainstBackend(
  [command = "", ...args]: readonly string[],
  choice: BackendChoice,
  realProvider: boolean,
): Promise<number> {
  const notes = new Notes();
  const searchPath = realSearchPath(process.env.PATH);
  const program = findProgram(command, searchPath);
  if (!program) {
    const exists = /[/\\]/.test(command) && existsSync(command);
    notes.say(
      exists ? `${quote(command)} is not a program that can be run.` : `The command ${quote(command)} was not found.`,
    );
    return exists ? CANNOT_RUN : NOT_FOUND;
  }
  const { failStuck } = choice.server;
  if (failStuck !== undefined) parseDuration(failStuck);

  // The provider loads while the backend starts.
  const [backend] = await Promise.all([
    openBackend(choice),
    realProvider || new Promise(setImmediate).then(() => import("../../provider/serve")),
  ]);
  const { endpoint, token } = backend;
  const dataDirectory = process.env.TF_DATA_DIR;
  const terraform = new TerraformHost({ endpoint, realProvider, dataDirectory, note: (text) => notes.say(text) });
  let shims: Shims | undefined;
  let stopWatching: (() => void) | undefined;
  try {
    const subjects = args.join(" ").match(ARN) ?? [];
    stopWatching = await backend.control.watchStalls(subjects, (stall) => notes.say(formatStall(stall)), failStuck);
    const environment = { ...commandEnvironment(process.env, endpoint, token), LOCALACM_FAIL_STUCK: failStuck };
    const invocation = { args, directory: process.cwd(), environment };
    const isTerraform = TERRAFORM_PROGRAMS.includes(basename(command, ".exe"));
    if (!isTerraform) shims = await installShims(searchPath, (asked) => terraform.prepare(asked));
    const adjusted = await (isTerraform ? terraform.prepare(invocation) : terraform.prepareUnknown(invocation));
    const PATH = shims?.searchPath ?? searchPath;
    return await runChild(program, adjusted.args, { ...environment, ...adjusted.variables, PATH });
  } finally {
    shims?.close();
    stopWatching?.();
    await terraform.close().finally(backend.close);
  }
}
