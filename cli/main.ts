#!/usr/bin/env node
import { Command } from "commander";
import { codeOf, isUserError, messageOf } from "../common/errors";
import { printable } from "../common/text";
import { VERSION } from "../common/version";
import { checkCommand } from "./check";
import { controlCommands } from "./control";
import { runCommand } from "./run";
import { serveCommand } from "./serve";

const COMMANDS = [serveCommand, runCommand, checkCommand, controlCommands];

const program = new Command("localacm")
  .description("AWS Certificate Manager on your own machine, with the waiting left in.")
  .version(VERSION)
  .enablePositionalOptions();
for (const addCommand of COMMANDS) addCommand(program);
wordMistakes(program, "localacm");

// A reader such as `head` may leave before all is said.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") throw error;
  });
}

program.parseAsync().catch((error: unknown) => {
  const text = isUserError(error) || !(error instanceof Error) ? printable(messageOf(error)) : error.stack;
  process.stderr.write(`localacm: ${text}\n`);
  process.exitCode = 1;
});

/** A wrong flag or argument gets one line, with the next step. */
function wordMistakes(command: Command, path: string): void {
  command.configureOutput({
    outputError(text, write) {
      const cause = text
        .replace(/^error: /, "")
        .trim()
        .replace(/\n\((.*)\)$/, ". $1")
        .replace(/(?<![.?])$/, ".");
      write(`localacm: ${printable(cause)} See \`${path} --help\`.\n`);
    },
  });
  for (const child of command.commands) wordMistakes(child, `${path} ${child.name()}`);
}
