// CMD may be make, cdktf or a script, which starts Terraform in a directory that only it knows. So `terraform` and `tofu`
// on CMD's PATH are small scripts that ask this process how to start the real program there, and then become it.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import { messageOf } from "../../common/errors";
import { shellWord } from "../../common/text";
import { findProgram } from "./child";

export const TERRAFORM_PROGRAMS = ["terraform", "tofu"];

export interface Invocation {
  /** Set when it will have ended long before CMD. */
  readonly pid?: number;
  readonly args: readonly string[];
  readonly directory: string;
  readonly environment: NodeJS.ProcessEnv;
}

export interface Adjustment {
  readonly args: readonly string[];
  /** Variables to set, or where undefined to unset. */
  readonly variables: NodeJS.ProcessEnv;
}

export interface Shims {
  /** CMD's PATH. */
  readonly searchPath: string;
  close(): void;
}

const FOLDER_NAME = "localacm-shims";
/** What macOS allows the path of a socket. */
const SOCKET_PATH_LIMIT = 103;

const ASK = `
const [socket, program, pid, ...args] = process.argv.slice(1);
const question = JSON.stringify({ program, pid: Number(pid), args, directory: process.cwd(), environment: process.env });
require("net").connect(socket).end(question).on("error", () => {
  console.error("localacm: the run that started this command has ended.");
  process.exit(1);
}).pipe(process.stdout);`;

/** Without any shims, such as those of an enclosing `run`. */
export function realSearchPath(searchPath = ""): string {
  return searchPath
    .split(delimiter)
    .filter((folder) => !folder.endsWith(FOLDER_NAME))
    .join(delimiter);
}

export async function installShims(
  searchPath: string,
  adjust: (invocation: Invocation) => Promise<Adjustment>,
): Promise<Shims> {
  // Only for programs that exist, since tools choose between the two by looking.
  const programs = TERRAFORM_PROGRAMS.filter((program) => findProgram(program, searchPath));
  if (process.platform === "win32" || programs.length === 0) return { searchPath, close: () => {} };

  const fits = Buffer.byteLength(join(tmpdir(), "localacm-XXXXXX", "ask")) <= SOCKET_PATH_LIMIT;
  const home = mkdtempSync(join(fits ? tmpdir() : "/tmp", "localacm-"));
  const [folder, socketPath] = [join(home, FOLDER_NAME), join(home, "ask")];
  mkdirSync(folder);
  for (const program of programs) {
    const ask = [process.execPath, "-e", ASK, "--", socketPath, program].map(shellWord).join(" ");
    const script = `#!/bin/sh\nanswer=$(NODE_OPTIONS= NODE_EXTRA_CA_CERTS= ${ask} $$ "$@" </dev/null) || exit\neval "$answer"\n`;
    writeFileSync(join(folder, program), script, { mode: 0o755 });
  }
  const server = createServer({ allowHalfOpen: true }, async (socket) => {
    socket.on("error", () => {});
    try {
      socket.end(await answer(JSON.parse(await text(socket.iterator({ destroyOnReturn: false }))), adjust));
    } catch (error) {
      socket.end(`printf '%s\\n' ${shellWord(`localacm: ${messageOf(error)}`)} >&2; exit 1`);
    }
  });
  await once(server.listen(socketPath), "listening");
  return {
    searchPath: folder + delimiter + searchPath,
    close() {
      server.close();
      rmSync(home, { recursive: true, force: true });
    },
  };
}

async function answer(
  question: Invocation & { readonly program: string },
  adjust: (invocation: Invocation) => Promise<Adjustment>,
): Promise<string> {
  // A version manager's wrapper looks for the next `terraform` on PATH, which must not be the shim again.
  const PATH = realSearchPath(question.environment.PATH);
  const program = findProgram(question.program, PATH, question.directory) ?? question.program;
  const { args, variables } = await adjust(question);
  const settings = Object.entries({ ...variables, PATH }).map(([name, value]) =>
    value === undefined ? `unset ${name}` : `export ${name}=${shellWord(value)}`,
  );
  return [...settings, `exec ${[program, ...args].map(shellWord).join(" ")}`].join("\n");
}
