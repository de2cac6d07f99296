import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { backend } from "../support/backend";
import { forbiddenHost } from "../support/forbidden-host";
import { describeWith, findTofu } from "../support/tools";
import { APPLY, project, TERRAFORM } from "./project";

jest.setTimeout(120_000);

const STUCK = `
  resource "aws_acm_certificate" "site" {
    domain_name       = "example.com"
    validation_method = "DNS"
  }
  resource "aws_acm_certificate_validation" "site" {
    certificate_arn = aws_acm_certificate.site.arn
  }`;
const BUCKET = `
  resource "aws_s3_bucket" "site" { bucket = "site" }
  output "arn" { value = aws_s3_bucket.site.arn }`;
const LOCK = `provider "registry.terraform.io/hashicorp/aws" {
  version     = "5.100.0"
  constraints = "~> 5.0"
  hashes = [
    "h1:edXOJWE4ORX8Fm+dpVpICzMZJat4AX0VRCAy/xkcOc0=",
  ]
}
`;

/** Every file of the project that is not localacm's own, with its text. */
function contents(folder) {
  const files = readdirSync(folder, { recursive: true }) as string[];
  const own = files.filter((file) => !file.startsWith(".localacm") && statSync(join(folder, file)).isFile());
  return Object.fromEntries(own.map((file) => [file, readFileSync(join(folder, file), "utf8")]));
}

const s3 = (host, key) => `
  bucket   = "state"
  key      = "${key}"
  region   = "us-east-1"
  endpoint = "http://${host}"
  sts_endpoint = "http://${host}"`;

for (const [tool, terraform] of Object.entries({ terraform: TERRAFORM, tofu: findTofu() })) {
  describeWith(tool, terraform, `remote state on ${tool}`, () => {
    test("is never contacted, and the user's files stay as they were", async () => {
      const { calls, host } = await forbiddenHost();
      const site = project(
        {
          "my infra/main.tf": `terraform {\n backend "s3" {${s3(host, "site")}\n}\n}\n${BUCKET}`,
          "my infra/.terraform.lock.hcl": LOCK.replace(
            "terraform.io",
            basename(terraform) === "tofu" ? "opentofu.org" : "$&",
          ),
          "my infra/.terraform/terraform.tfstate": '{"version":3,"backend":{"type":"s3","config":{},"hash":1}}',
          "my infra/.terraform/environment": "production",
        },
        { terraform },
      );
      const before = contents(site.folder);
      const { stderr } = await site.tf("-chdir=my infra", ...APPLY);
      expect(stderr).toMatch(/The s3 backend is not contacted. The state is local, in \.localacm\/terraform\//);
      await site.tf("-chdir=my infra", "init", "-upgrade", "-backend-config=key=other", "-backend-config", "bucket=b");
      expect(await site.outputs("-chdir=my infra")).toEqual({ arn: "arn:aws:s3:::site" });
      expect(contents(site.folder)).toEqual(before);
      expect(calls).toEqual([]);
    });
  });
}

describeWith("terraform", TERRAFORM, "Terraform under run", () => {
  const onPath = { PATH: dirname(TERRAFORM ?? "") + delimiter + process.env.PATH, TF: basename(TERRAFORM ?? "") };

  test("a script's Terraform is served wherever it works, and reads the local stand-in of remote state", async () => {
    const { calls, host } = await forbiddenHost();
    const site = project(
      {
        "deploy.sh": "#!/bin/sh -e\nfor part in .base app; do (cd $part; $TF init; $TF apply -auto-approve); done\n",
        ".base/main.tf": `terraform {\n backend "s3" {${s3(host, "base")}\n}\n}\n${BUCKET}`,
        "app/main.tf": `
          terraform {
            cloud {
              hostname     = "${host}"
              organization = "example"
              workspaces { name = "app" }
            }
          }
          data "terraform_remote_state" "base" {
            backend = "s3"
            config  = {${s3(host, "base")}
            }
          }
          resource "aws_ssm_parameter" "bucket" { value = data.terraform_remote_state.base.outputs.arn }
          output "value" { value = aws_ssm_parameter.bucket.value }`,
      },
      { env: onPath },
    );
    const before = contents(site.folder);
    const result = await site.localacm(["run", "--", "./deploy.sh"]);
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining("2 objects were inert placeholders") });
    expect(await site.outputs("-chdir=app")).toEqual({ value: "arn:aws:s3:::site" });
    expect(contents(site.folder)).toEqual(before);
    expect(calls).toEqual([]);
  });

  test.each([
    ["local state", () => ""],
    ["a remote backend", (host) => `terraform {\n backend "s3" {${s3(host, "app")}\n}\n}`],
  ])("a child module's remote state is read locally, below a root with %s", async (_, settings) => {
    const { calls, host } = await forbiddenHost();
    const site = project({
      "base/main.tf": `terraform {\n backend "s3" {${s3(host, "base")}\n}\n}\noutput "name" { value = "from base" }`,
      "app/main.tf": `${settings(host)}\nmodule "m" { source = "../reader" }\noutput "name" { value = module.m.name }`,
      "reader/main.tf": `
        data "terraform_remote_state" "base" {
          backend = "s3"
          config  = {${s3(host, "base")}
          }
        }
        output "name" { value = data.terraform_remote_state.base.outputs.name }`,
    });
    await site.tf("-chdir=base", ...APPLY);
    await site.tf("-chdir=app", "init");
    await site.tf("-chdir=app", ...APPLY);
    expect(await site.outputs("-chdir=app")).toEqual({ name: "from base" });
    expect([calls, readdirSync(join(site.folder, "reader"))]).toEqual([[], ["main.tf"]]);
  });

  test("a Terraform that is started by its full path is kept local, even from a file that the parser cannot read", async () => {
    const { calls, host } = await forbiddenHost();
    const site = project({ "main.tf": `terraform {\n backend "s3" {${s3(host, "site")}\n}\n}\n${BUCKET}` });
    const script = ["run", "--", "sh", "-c", '"$0" init && "$0" apply -auto-approve', TERRAFORM];
    expect(await site.localacm(script)).toMatchObject({ code: 0, stdout: expect.stringContaining("1 added") });
    site.write({ "main.tf": `locals { a = ( }\nterraform {\n backend "s3" {${s3(host, "site")}\n}\n}` });
    expect((await site.localacm(["run", "--", TERRAFORM, "init"])).stderr).toContain("s3 backend is not contacted");
    expect(calls).toEqual([]);
  });

  test("a module that the user has downloaded is scanned, and needs no second init", async () => {
    const { calls, host } = await forbiddenHost();
    const Modules = [{ Key: "m", Source: "git::https://git.invalid/m.git", Dir: ".terraform/modules/m" }];
    const site = project({
      "main.tf": `terraform {\n backend "s3" {${s3(host, "site")}\n}\n}\nmodule "m" { source = "${Modules[0].Source}" }`,
      ".terraform/modules/modules.json": JSON.stringify({ Modules }),
      ".terraform/modules/m/main.tf": BUCKET,
    });
    expect((await site.tf(...APPLY)).stdout).toContain("1 added");
    expect(calls).toEqual([]);
  });

  test("an override file that a killed run left behind is removed", async () => {
    const site = project({ "main.tf": BUCKET, "zz_localacm_99999999_override.tf.json": "{}" });
    await site.tf("validate");
    expect(readdirSync(site.folder).sort()).toEqual([".localacm", "main.tf"]);
  });

  test("other providers get a warning", async () => {
    const site = project({ "main.tf": 'resource "cloudflare_record" "a" {}\nresource "random_id" "b" {}' });
    // With no `init`, Terraform has neither provider, and stops.
    await expect(site.tf("plan")).rejects.toThrow(/^localacm: Warning: .* act for real: cloudflare\.$/m);
  });

  test("--fail-stuck turns a hang into a failure with the findings, on a backend that lacks the flag", async () => {
    const { endpoint, acm } = await backend();
    const site = project({ "main.tf": STUCK });
    const { code, stderr } = await site.localacm([
      "run",
      "--endpoint",
      endpoint,
      "--fail-stuck",
      "1s",
      "--",
      TERRAFORM,
      ...APPLY,
    ]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("RECORD_MISSING example.com")]);
    expect((await acm.listCertificates({})).CertificateSummaryList).toMatchObject([{ Status: "PENDING_VALIDATION" }]);
  });

  test("a wait that stands still is explained on stderr, and Ctrl-C leaves truthful state", async () => {
    const site = project({ "main.tf": STUCK });
    const { child, printed, done } = site.begin(["--", TERRAFORM, ...APPLY], { detached: true });
    await printed(/RECORD_MISSING example.com/);
    process.kill(-child.pid!, "SIGINT");
    const { code, stdout, stderr } = await done;
    expect([code, stderr.match(/^localacm: .* waiting/gm)?.length]).toEqual([1, 1]);
    expect(stdout).not.toContain("Two interrupts");
    expect((await site.tf("state", "list")).stdout).toBe("aws_acm_certificate.site\n");
    expect((await site.tf("plan", "-no-color")).stdout).toContain("1 to add, 0 to change, 0 to destroy");
  });
});
