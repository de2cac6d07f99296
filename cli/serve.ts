import { type Command, Option } from "commander";
import { addServerFlags, DEFAULT_PORT, serverOptions } from "./server-flags";

export function serveCommand(program: Command): void {
  addServerFlags(
    program
      .command("serve")
      .description(`Run the backend, on port ${DEFAULT_PORT} and in memory unless told otherwise.`),
    new Option("--idle-exit <duration>", "stop after this long without a client"),
    new Option("--quiet", "print no findings on stderr"),
  )
    .addHelpText("after", "\nExample:\n  localacm serve --data-dir .localacm --zone example.com")
    .action(serve);
}

async function serve(flags: Record<string, unknown>): Promise<void> {
  const { startServer } = await import("../server");
  const options = serverOptions(flags);
  const server = await startServer({ ...options, port: options.port ?? DEFAULT_PORT, quiet: options.quiet ?? false });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, server.close);
  process.stdout.write(`localacm listening on ${server.endpoint}\n`);
  if (server.dnsPort) process.stderr.write(`localacm: answering DNS on port ${server.dnsPort}\n`);
  await server.closed;
}
