import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { ControlClient } from "../common/control-client";
import { lockHolder } from "../common/directory-lock";
import { SECOND } from "../common/duration";
import { UserError } from "../common/errors";
import { UnreachableError } from "../common/http-client";
import { projectData } from "../common/project";

const PATIENCE = 30 * SECOND;

export function stopCommand(program: Command): void {
  program
    .command("stop")
    .description("Stop the running backend. Its data directory stays.")
    .option("--endpoint <url>", "the backend's URL")
    .option("--json", "print JSON")
    .addHelpText("after", "\nExample:\n  localacm stop")
    .action(stop);
}

async function stop({ endpoint, json }: { endpoint?: string; json?: boolean }): Promise<void> {
  const dataDirectory = projectData(process.cwd());
  const named = endpoint || process.env.LOCALACM_ENDPOINT;
  const control = new ControlClient(
    named || lockHolder(dataDirectory)?.endpoint || "http://127.0.0.1:4566",
    process.env.LOCALACM_TOKEN,
  );
  const health = await control.health().catch((error) => {
    if (named || !(error instanceof UnreachableError)) throw error;
  });
  if (health) {
    await control.call("POST", "stop");
    // Whoever runs next expects the port and the directory to be free.
    const isRunning = async (): Promise<boolean> =>
      lockHolder(dataDirectory)?.endpoint === control.endpoint || control.health().then(Boolean, () => false);
    for (const deadline = Date.now() + PATIENCE; await isRunning(); await sleep(10)) {
      if (Date.now() > deadline)
        throw new UserError(`The backend at ${control.endpoint} (process ${health.pid}) has not stopped after 30 s.`);
    }
  }
  const text = health ? `Stopped the backend at ${control.endpoint}.` : "No backend is running.";
  process.stdout.write(`${json ? JSON.stringify({ stopped: Boolean(health) }) : text}\n`);
}
