import type { Command } from "commander";
import { addServerFlags, serverOptions } from "./server-flags";

const DEFAULT_PORT = 4566;

export function serveCommand(program: Command): void {
  addServerFlags(
    program
      .command("serve")
      .description(`Run the backend, on port ${DEFAULT_PORT} and in memory unless told otherwise.`),
  )
    .option("--idle-exit <duration>", "stop after this long without a client")
    .addHelpText("after", "\nExample:\n  localacm serve --data-dir .localacm --zone example.com")
    .action(serve);
}

async function serve(flags: Record<string, unknown>): Promise<void> {
  const { startServer } = await import("../server");
  const options = serverOptions(flags);
  const server = await startServer({ ...options, port: options.port ?? DEFAULT_PORT });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, server.close);
  process.stdout.write(`localacm listening on ${server.endpoint}\n`);
  await server.closed;
}
