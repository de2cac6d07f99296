// The program that Terraform starts. Its one argument is the project's directory, which the launcher supplies.
import { writeFile } from "node:fs";
import { messageOf } from "../common/errors";
import { awsProvider } from "./aws-provider";
import { runAsPlugin } from "./plugin/launch";

/** Terraform shows a plugin's stderr only under TF_LOG, so where there is a terminal the text goes there too. */
function notify(text: string): void {
  console.error(text.replace(/^/gm, "[WARN] "));
  writeFile("/dev/tty", `\nlocalacm: ${text}\n\n`, { flag: "r+" }, () => {});
}

runAsPlugin(() => awsProvider({ directory: process.argv[2], notify })).catch((error) => {
  console.error(messageOf(error));
  process.exit(1);
});
