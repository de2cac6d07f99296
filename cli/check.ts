import { type Command, InvalidArgumentError } from "commander";
import { formatFindings } from "../common/findings";
import { printable } from "../common/text";
import type { PlacedFinding, Report } from "../server/check/report";
import { collectZones } from "./server-flags";

const EXIT_CODES: Record<Report["verdict"], number> = { completes: 0, hangs: 1, fails: 1, unreadable: 2 };
const MAX_LISTED = 10;

interface Flags {
  readonly zone?: string[];
  readonly parameter?: Map<string, string>;
  readonly export?: Map<string, string>;
  readonly ssm?: Map<string, string>;
  readonly region: string;
  readonly account?: string;
  readonly json?: boolean;
}

export function checkCommand(program: Command): void {
  program
    .command("check")
    .description("Deploy a CloudFormation template on a throw-away backend, and say whether it would hang or fail.")
    .argument("<template>", "a JSON or YAML file")
    .option("--zone <name[=id]>", "a delegated public zone that exists already; repeatable", collectZones)
    .option(
      "--parameter <key=value>",
      "a parameter's value, in which {zone:NAME} is that zone's id; repeatable",
      collectPairs,
    )
    .option("--export <name=value>", "what another stack exports; repeatable", collectPairs)
    .option("--ssm <name=value>", "what an SSM parameter holds; repeatable", collectPairs)
    .option("--region <region>", "where to deploy it", "us-east-1")
    .option("--account <id>", "in which account (default: 000000000000)")
    .option("--json", "print the report as JSON")
    .addHelpText(
      "after",
      "\nExit code: 0 if it completes, 1 if it fails or would hang, 2 if it could not be checked." +
        "\n\nExample:\n  localacm check site.yaml --zone example.com --parameter 'HostedZoneId={zone:example.com}'",
    )
    // Exit code 1 is a verdict on the template, so a wrong flag must not give it.
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT_CODES.unreadable))
    .action(check);
}

function collectPairs(pair: string, earlier = new Map<string, string>()): Map<string, string> {
  const sign = pair.indexOf("=");
  if (sign < 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  return earlier.set(pair.slice(0, sign), pair.slice(sign + 1));
}

async function check(file: string, flags: Flags): Promise<void> {
  const { checkFile } = await import("../server/check");
  const { zone = [], parameter = new Map(), export: exports = new Map(), ssm = new Map(), region, account } = flags;
  const report = await checkFile({ file, zones: zone, parameters: parameter, exports, ssm, region, account });
  if (report.error) process.stderr.write(`localacm: ${printable(report.error)}\n`);
  if (flags.json) process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  else if (!report.error) process.stdout.write(`${describe(report)}\n`);
  process.exitCode = EXIT_CODES[report.verdict];
}

function describe({ file, verdict, findings, warnings, placeholders, notReached, assumed }: Report): string {
  const entry = (finding: PlacedFinding, label: string): string =>
    `${printable(file)}:${finding.line}: ${label}${formatFindings([finding])}\n`;
  const unrun = warnings.some(({ code }) => code === "NOT_MODELLED") ? ", apart from what was not run" : "";
  const outcome = { completes: `completes${unrun}`, hangs: "would hang", fails: "fails", unreadable: "" }[verdict];
  const lists = {
    "Placeholders, not checked": placeholders.map(({ logicalId }) => logicalId),
    "Not reached": notReached,
    Assumed: Object.entries(assumed).map(([name, value]) => `${name}=${value}`),
  };
  return [
    ...findings.map((finding) => entry(finding, "")),
    ...warnings.map((finding) => entry(finding, "warning: ")),
    printable(`${file} ${outcome}.`),
    ...Object.entries(lists).flatMap(([title, items]) => (items.length > 0 ? `  ${title}: ${listed(items)}` : [])),
  ].join("\n");
}

function listed(items: readonly string[]): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : "";
  return printable(items.slice(0, MAX_LISTED).join(", ")) + more;
}
