// Deploys examples/cdktf/wildcard, or the copy of it that is named, with the real `cdktf deploy`, and shows the certificate that it gets.
const { spawnSync } = require("node:child_process");
const { X509Certificate } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { offlineEnvironment } = require("./offline");
const { findTerraform, cdktfCli } = require("./programs");

const root = path.join(__dirname, "..");
const cli = path.join(root, "dist", "cli.js");
/** @type {NodeJS.ProcessEnv} */
const environment = { ...offlineEnvironment(process.env), TERRAFORM_BINARY_NAME: findTerraform() };
// cdktf would draw its spinner into a log as well.
if (!process.stdout.isTTY) environment.CI = "1";

/** @type {(args: string[], cwd: string) => void} */
function node(args, cwd) {
  const { status } = spawnSync(process.execPath, args, { cwd, env: environment, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Runs under `localacm run`, so the AWS SDK needs no settings.
 * @type {(arn: string) => Promise<void>}
 */
async function show(arn) {
  const { ACM } = require("@aws-sdk/client-acm");
  const acm = new ACM({ region: arn.split(":")[3] });
  const { Certificate: description = {} } = await acm.describeCertificate({ CertificateArn: arn });
  const { Certificate: pem = "" } = await acm.getCertificate({ CertificateArn: arn });
  const leaf = new X509Certificate(pem);
  const records = description.DomainValidationOptions?.map(
    ({ ResourceRecord: r }) => `${r?.Name} ${r?.Type} ${r?.Value}`,
  );
  const rows = {
    Certificate: arn,
    Status: description.Status,
    Names: leaf.subjectAltName,
    Issuer: leaf.issuer.replaceAll("\n", ", "),
    Valid: `${leaf.validFrom} to ${leaf.validTo}`,
    Record: [...new Set(records)].join("; "),
  };
  for (const [name, value] of Object.entries(rows)) console.log(`${name.padEnd(12)} ${value}`);
  console.log(`\n${pem}`);
}

/** @type {(app: string) => Promise<void>} */
async function demo(app) {
  const outputs = path.join(app, "cdktf.out", "outputs.json");
  node([cdktfCli, "deploy", "--auto-approve", "--outputs-file", outputs], app);
  const { arn } = JSON.parse(fs.readFileSync(outputs, "utf8")).wildcard;
  console.log();
  node([cli, "run", "--", process.execPath, __filename, "--show", arn], app);
  console.log(`The app is ${path.relative(root, path.join(app, "main.js"))}. Change it, and run the demo again.`);
}

const [first = path.join(root, "examples", "cdktf", "wildcard"), second = ""] = process.argv.slice(2);
(first === "--show" ? show(second) : demo(path.resolve(first))).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
