// `npm run bench` runs every suite; `npm run bench -- peers waits` runs those named.
import { cpus } from "node:os";
import { growth } from "./suites/growth";
import { peers } from "./suites/peers";
import { profile } from "./suites/profile";
import { size } from "./suites/size";
import { tools } from "./suites/tools";
import { waits } from "./suites/waits";

const SUITES: Record<string, () => Promise<void>> = { peers, profile, waits, growth, tools, size };

async function main(names: readonly string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown) throw new Error(`There is no suite ${unknown}. They are: ${Object.keys(SUITES).join(", ")}.`);
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
  for (const [name, suite] of Object.entries(SUITES)) if (names.length === 0 || names.includes(name)) await suite();
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
