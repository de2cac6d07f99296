// The program that Terraform starts. Its one argument is the project's directory, which the launcher supplies.
import { messageOf } from "../common/errors";
import { runAsPlugin } from "./plugin/launch";
import { awsProvider } from "./resources";

/** Terraform shows these lines under TF_LOG. */
function notify(text: string): void {
  console.error(text.replace(/^/gm, "[WARN] "));
}

runAsPlugin(() => awsProvider({ directory: process.argv[2], notify })).catch((error) => {
  console.error(messageOf(error));
  process.exit(1);
});
