#!/usr/bin/env node
import { Command } from "commander";
import { isUserError, messageOf } from "../common/errors";
import { printable } from "../common/text";
import { VERSION } from "../common/version";
import { checkCommand } from "./check";
import { runCommand } from "./run";
import { serveCommand } from "./serve";
import { stopCommand } from "./stop";

const COMMANDS = [serveCommand, runCommand, checkCommand, stopCommand];

const program = new Command("localacm")
  .description("AWS Certificate Manager on your own machine, with the waiting left in.")
  .version(VERSION)
  .enablePositionalOptions();
for (const addCommand of COMMANDS) addCommand(program);

program.parseAsync().catch((error: unknown) => {
  const text = isUserError(error) || !(error instanceof Error) ? printable(messageOf(error)) : error.stack;
  process.stderr.write(`localacm: ${text}\n`);
  process.exitCode = 1;
});
