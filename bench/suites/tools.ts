import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { lockHolder } from "../../common/directory-lock";
import { medianOf, mediansInTurn, printTable, rounded, timed } from "../support/measure";
import { CLI, OFFLINE, ROOT, withFolder } from "../support/servers";

// Not bundled, as it finds the programs from its own folder.
const programs: typeof import("../../scripts/programs") = require(join(ROOT, "scripts", "programs.js"));
const TERRAFORM = programs.findTerraform() ?? "terraform";
const ENVIRONMENT = { ...OFFLINE, TERRAFORM_BINARY_NAME: TERRAFORM };
const APPLY = [TERRAFORM, "apply", "-auto-approve"];

/** A zone, and 33 certificates with their records and validations. */
const HUNDRED_RESOURCES = `
resource "aws_route53_zone" "main" { name = "example.com" }
resource "aws_acm_certificate" "each" {
  count             = 33
  domain_name       = "n\${count.index}.example.com"
  validation_method = "DNS"
}
resource "aws_route53_record" "each" {
  count   = 33
  zone_id = aws_route53_zone.main.zone_id
  name    = one(aws_acm_certificate.each[count.index].domain_validation_options).resource_record_name
  records = [one(aws_acm_certificate.each[count.index].domain_validation_options).resource_record_value]
  type    = "CNAME"
  ttl     = 60
}
resource "aws_acm_certificate_validation" "each" {
  count                   = 33
  certificate_arn         = aws_acm_certificate.each[count.index].arn
  validation_record_fqdns = [aws_route53_record.each[count.index].fqdn]
}`;

/** What any CDKTF app for AWS pays: the same classes are loaded, and Terraform makes one resource with no provider. */
const APP_WITHOUT_US = `
for (const name of ["provider", "acm-certificate", "acm-certificate-validation", "route53-record", "route53-zone"]) {
  require("@cdktf/provider-aws/lib/" + name);
}
const { App, DataResource, TerraformOutput, TerraformStack } = require("cdktf");
const app = new App();
const stack = new TerraformStack(app, "bare");
new TerraformOutput(stack, "id", { value: new DataResource(stack, "one", {}).id });
app.synth();`;

/** Whole commands, each from nothing: no state, and no backend running. */
export async function tools(): Promise<void> {
  const seconds = (value: number): string => `${rounded(value / 1000)} s`;
  const overhead =
    (await fresh(7, (folder) => underRun(folder, ["true"]))) - (await fresh(7, (folder) => command(folder, ["true"])));
  const example = await fresh(5, (folder) => applyExample(folder));
  const plugins = programs.findAwsProvider();
  const real = plugins && (await fresh(1, (folder) => applyExample(folder, plugins)));
  const hundred = await fresh(3, (folder) => {
    writeFileSync(join(folder, "main.tf"), HUNDRED_RESOURCES);
    return apply(folder);
  });
  const [ours = 0, without = 0] = await mediansInTurn(5, [
    () => fresh(1, (folder) => deploy(folder)),
    () => fresh(1, (folder) => deploy(folder, APP_WITHOUT_US)),
  ]);
  printTable(
    ["Command", "Measured", "Aim"],
    [
      ["What `localacm run` adds to a command", seconds(overhead), "0.5 s"],
      ["`terraform apply` of the main example, under `run`", seconds(example), "1 s"],
      ["… with HashiCorp's provider in place of ours", real ? seconds(real) : "not installed", ""],
      ["`terraform apply` of 100 resources, under `run`", seconds(hundred), "5 s"],
      ["`cdktf deploy` of the main example", seconds(ours), ""],
      ["… of an app with no provider", seconds(without), ""],
      ["… so our share", `${rounded((100 * (ours - without)) / ours)}%`, "33%"],
    ],
  );
}

function fresh(runs: number, measure: (folder: string) => Promise<number>): Promise<number> {
  return medianOf(runs, () => withFolder((folder) => measure(folder).finally(() => stopBackend(folder))));
}

/** A project's backend would otherwise stay for a minute, and slow the next run. */
async function stopBackend(folder: string): Promise<void> {
  const endpoint = lockHolder(join(folder, ".localacm"))?.endpoint;
  // It may be leaving by itself already.
  if (endpoint) await command(folder, [process.execPath, CLI, "stop", "--endpoint", endpoint]).catch(() => {});
}

function command(cwd: string, [file = "", ...args]: readonly string[]): Promise<number> {
  return timed(() => execFileSync(file, args, { cwd, env: ENVIRONMENT, stdio: "pipe", timeout: 120_000 }));
}

function underRun(folder: string, words: readonly string[], ...flags: string[]): Promise<number> {
  return command(folder, [process.execPath, CLI, "run", ...flags, "--", ...words]);
}

/** `terraform init` is not counted. */
async function apply(
  folder: string,
  flags: readonly string[] = [],
  initFlags: readonly string[] = [],
): Promise<number> {
  await underRun(folder, [TERRAFORM, "init", ...initFlags], "--fresh", ...flags);
  return underRun(folder, APPLY, ...flags);
}

/** With HashiCorp's provider, if `plugins` is the folder that holds it. */
function applyExample(folder: string, plugins?: string): Promise<number> {
  cpSync(join(ROOT, "examples", "terraform", "wildcard"), folder, { recursive: true });
  const zone = ["--zone", "example.com"];
  return plugins ? apply(folder, [...zone, "--real-provider"], [`-plugin-dir=${plugins}`]) : apply(folder, zone);
}

function deploy(folder: string, app?: string): Promise<number> {
  cpSync(join(ROOT, "examples", "cdktf", "wildcard", "cdktf.json"), join(folder, "cdktf.json"));
  if (app) writeFileSync(join(folder, "main.js"), app);
  else cpSync(join(ROOT, "examples", "cdktf", "wildcard", "main.js"), join(folder, "main.js"));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules", "localacm"));
  for (const peer of ["cdktf", "@cdktf"])
    symlinkSync(join(ROOT, "node_modules", peer), join(folder, "node_modules", peer));
  return command(folder, [process.execPath, programs.cdktfCli, "deploy", "--auto-approve"]);
}
