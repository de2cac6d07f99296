import { type Command, Option } from "commander";
import { addServerFlags, serverOptions } from "./server-flags";

const EXAMPLES = `
Examples:
  localacm run -- terraform apply
  localacm run --zone example.com --fail-stuck 10s -- cdktf deploy
  localacm run --fresh -- npm test`;

interface Flags extends Record<string, unknown> {
  readonly fresh?: boolean;
  readonly endpoint?: string;
  readonly realProvider?: boolean;
}

export function runCommand(program: Command): void {
  const command = program
    .command("run")
    .description("Run a command against a backend, with dummy keys and a stand-in for hashicorp/aws.")
    .usage("[options] -- <command...>")
    .argument("<command...>", "the command and its arguments")
    .passThroughOptions()
    .addOption(
      new Option("--fresh", "use a backend in memory, for this command alone").conflicts(["endpoint", "dataDir"]),
    )
    .option("--endpoint <url>", "use the backend that runs there")
    .option("--real-provider", "leave the hashicorp/aws provider alone");
  addServerFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(words: string[], { fresh, endpoint, realProvider = false, ...flags }: Flags): Promise<void> {
  const { runAgainstBackend } = await import("./run/index");
  process.exit(await runAgainstBackend(words, { fresh, endpoint, server: serverOptions(flags) }, realProvider));
}
