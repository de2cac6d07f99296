import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { connect } from "../support/backend";
import { CLI, start, temporaryFolder } from "../support/tools";

const cleanUps: (() => unknown)[] = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

/** An HTTP server of the test's own. Unless told otherwise it hangs up, as if nothing were there. */
export async function otherServer(listener: RequestListener = (request) => request.socket.destroy()) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUps.push(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { port, url: `http://127.0.0.1:${port}` };
}

/** A shell in an empty folder. */
export async function shell(variables = {}) {
  const cwd = temporaryFolder();
  const begin = (args: string | string[], { env = {}, ...options }: any = {}) => {
    const words = typeof args === "string" ? args.split(" ") : args;
    const started = start(process.execPath, [CLI, ...words], { cwd, env: { ...variables, ...env }, ...options });
    cleanUps.push(() => started.child.kill("SIGKILL") && started.done);
    return started;
  };
  const localacm = (args: string | string[], options?) => begin(args, options).done;
  const out = async (args: string | string[], options?) => {
    const { code, stdout, stderr } = await localacm(args, options);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    return stdout;
  };
  return {
    cwd,
    begin,
    localacm,
    /** The stdout of a command that must succeed without a word on stderr. */
    out,
    json: async (args: string, options?) => JSON.parse(await out(`${args} --json`, options)),
    /** The message of a command that must fail with one line. */
    async refusal(args: string | string[], options?) {
      const { code, stdout, stderr } = await localacm(args, options);
      expect({ code, stdout, stderr }).toEqual({
        code: 1,
        stdout: "",
        stderr: expect.stringMatching(/^localacm: .*\n$/),
      });
      return stderr.slice("localacm: ".length, -1);
    },
    async serve(flags = "", options?) {
      const started = begin(`serve --port 0 ${flags}`.trim(), options);
      const [, endpoint] = await started.printed(/listening on (\S+)\n/);
      return { ...started, ...connect(endpoint) };
    },
  };
}
