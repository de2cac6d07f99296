import { type Command, Option } from "commander";
import type { ServerOptions } from "../server";

export const DEFAULT_PORT = 4566;

/** Adds the flags that describe a backend. Each can also be set in the environment, as `LOCALACM_DATA_DIR` and so on. */
export function addServerFlags(command: Command, ...more: Option[]): Command {
  const flags = [
    new Option("--port <number>", "the port to listen on; 0 picks a free one"),
    new Option(
      "--host <address>",
      "the address to listen on; beyond loopback it needs --token or --no-auth (default: 127.0.0.1)",
    ),
    new Option("--token <token>", "what clients must present"),
    new Option("--no-auth", "let in anyone who can reach the port"),
    new Option("--data-dir <directory>", "keep everything in this directory"),
    new Option("--zone <name[=id]>", "a delegated public zone that exists already; repeatable").argParser(collectZones),
    new Option("--account <id>", "the account of access keys that are not twelve digits (default: 000000000000)"),
    new Option("--rules <rules>", "today's ACM, or that of the 2018 user guide (default: current)").choices([
      "current",
      "2018",
    ]),
    new Option("--pace <pace>", "aws adds AWS's usual delays, so that races show (default: fast)").choices([
      "fast",
      "aws",
    ]),
    new Option("--strict", "meet what a real account meets: review, delegation by hand, MX records, throttling"),
    new Option("--auto-issue", "skip validation"),
    new Option("--enforce-iam", "check signatures and policies"),
    new Option("--fail-stuck <duration>", "fail a wait that has made no progress for this long, such as 30s"),
    new Option("--dns-port <number>", "answer real DNS queries there, over UDP and TCP; 0 picks a free one"),
    new Option("--forward <url>", "pass the calls for other AWS services to this emulator"),
    ...more,
  ];
  for (const flag of flags) command.addOption(flag.env(`LOCALACM_${flag.name().replaceAll("-", "_").toUpperCase()}`));
  return command.hook("preAction", readSwitchesFromEnvironment);
}

/** The options of `startServer` in a command's parsed flags. Take any other flags out first. */
export function serverOptions({ auth, port, ...flags }: Record<string, unknown>): ServerOptions {
  return { ...flags, port: port as number | undefined, noAuth: auth === false || undefined };
}

export function collectZones(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(",")];
}

/** Commander turns a switch on for any value at all, but `LOCALACM_STRICT=false` must mean off. */
function readSwitchesFromEnvironment(command: Command): void {
  for (const option of command.options) {
    const name = option.attributeName();
    if (command.getOptionValueSource(name) !== "env") continue;
    const value = process.env[option.envVar ?? ""] ?? "";
    if (value === "" || (!option.required && /^(0|false|no|off)$/i.test(value)))
      command.setOptionValue(name, undefined);
  }
}
