// Shows that a wait survives being left alone. It takes as long as it says, so it is no part of the test suite.
//
//   npm run build && node test/terraform/long-wait.js [MINUTES]
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { startServer } = require("localacm/server");
const { offlineEnvironment } = require("../../scripts/offline");
const { findTerraform } = require("../../scripts/programs");

const CLI = path.join(__dirname, "..", "..", "dist", "cli.js");

// The role's session is the shortest there is, so it ends during the wait too.
const CONFIGURATION = `
provider "aws" {
  assume_role {
    role_arn = "arn:aws:iam::222222222222:role/deploy"
    duration = "15m"
  }
}
resource "aws_acm_certificate" "site" {
  domain_name       = "example.com"
  validation_method = "EMAIL"
}
resource "aws_acm_certificate_validation" "site" {
  certificate_arn = aws_acm_certificate.site.arn
}`;

async function waitAndApprove(minutes, endpoint, folder) {
  fs.writeFileSync(path.join(folder, "main.tf"), CONFIGURATION);
  const command = [CLI, "run", "--endpoint", endpoint, "--", findTerraform(), "apply", "-auto-approve", "-no-color"];
  const options = { cwd: folder, env: offlineEnvironment(process.env), stdio: "inherit" };
  const ended = once(spawn(process.execPath, command, options), "exit");
  if (await Promise.race([ended, sleep(minutes * 60_000, undefined, { ref: false })])) {
    throw new Error("Terraform ended before the certificate was approved.");
  }
  const { messages } = await (await fetch(`${endpoint}/_localacm/mail`)).json();
  const approvedAt = Date.now();
  await fetch(`${endpoint}/_localacm/mail/${messages[0].id}/approve`, { method: "POST" });
  const [code] = await ended;
  if (code !== 0) throw new Error(`Terraform exited with ${code}.`);
  console.log(`After ${minutes} minutes, Terraform finished ${Date.now() - approvedAt} ms after the approval.`);
}

async function main() {
  const backend = await startServer();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "localacm-long-wait-"));
  try {
    await waitAndApprove(Number(process.argv[2] ?? 31), backend.endpoint, folder);
  } finally {
    await backend.close();
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
