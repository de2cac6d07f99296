import { readFileSync } from "node:fs";
import { describeWith } from "../support/tools";
import { CERTIFICATE, certificatesIn, describeTerraform, minorVersion, validated, workspace, ZONE } from "./workspace";

const pending = (label, more = "") => `
  resource "aws_acm_certificate" "${label}" {
    domain_name       = "example.com"
    validation_method = "DNS"
    ${more}
  }`;

const placeOf = (tf, label) => tf.state(`aws_acm_certificate.${label}`).arn.split(":").slice(3, 5).join(" ");

describeTerraform("the provider block", () => {
  test("region and account come from the environment, an alias, a role or the resource", async () => {
    const tf = await workspace(
      `terraform {
        provider_meta "aws" { user_agent = ["example/1.0"] }
      }
      provider "aws" {}
      provider "aws" {
        alias      = "tokyo"
        region     = "ap-northeast-1"
        access_key = "222222222222"
        profile    = "absent"
        endpoints { s3 = "http://127.0.0.1:1" }
      }
      provider "aws" {
        alias               = "dns"
        allowed_account_ids = ["333333333333"]
        assume_role { role_arn = "arn:aws:iam::333333333333:role/dns" }
      }
      data "aws_caller_identity" "dns" { provider = aws.dns }
      data "aws_region" "tokyo" { provider = aws.tokyo }
      data "aws_partition" "here" {}
      ${pending("plain")} ${pending("tokyo", "provider = aws.tokyo")} ${pending("dns", "provider = aws.dns")}
      ${pending("moved", 'region = "us-west-2"')}`,
      { env: { AWS_REGION: "eu-west-1", AWS_ACCESS_KEY_ID: "111111111111" } },
    );
    await tf.run("apply");
    expect(["plain", "tokyo", "dns", "moved"].map((label) => placeOf(tf, label))).toEqual([
      "eu-west-1 111111111111",
      "ap-northeast-1 222222222222",
      "eu-west-1 333333333333",
      "us-west-2 111111111111",
    ]);
    expect(tf.state("data.aws_caller_identity.dns").arn).toMatch(/^arn:aws:sts::333333333333:assumed-role\/dns\//);
    expect(tf.state("data.aws_region.tokyo")).toMatchObject({
      name: "ap-northeast-1",
      description: "Asia Pacific (Tokyo)",
    });
    expect(tf.state("data.aws_partition.here")).toMatchObject({
      partition: "aws",
      reverse_dns_prefix: "com.amazonaws",
    });
    expect(await tf.plan()).toEqual({});
  });

  test("a resource's region replaces it when changed, and stays when removed", async () => {
    const tf = await workspace(pending("site", 'region = "us-west-2"'));
    await tf.run("apply");
    tf.write(pending("site"));
    expect(await tf.plan()).toEqual({});
    tf.write(pending("site", 'region = "eu-west-1"'));
    expect(await tf.plan()).toEqual({ [CERTIFICATE]: "replace" });
    tf.write(pending("site", 'region = "cn-north-1"'));
    expect(await tf.fail("plan")).toContain("partition (aws-cn) for per-resource Region (cn-north-1)");
  });

  test.each([
    ['region = "us-esat-1"', "invalid AWS Region: us-esat-1"],
    ['allowed_account_ids = ["123456789012"]', "AWS account ID not allowed: 000000000000"],
    ['forbidden_account_ids = ["000000000000"]', "AWS account ID not allowed: 000000000000"],
    ['localacm_endpoint = "https://127.0.0.1"', "is not the URL of a localacm backend"],
  ])("%s is refused", async (argument, message) => {
    const tf = await workspace(`provider "aws" { ${argument} }\n${ZONE}`);
    expect(await tf.fail("plan")).toContain(message);
  });

  test("a real access key is not sent, and --account stands in for its account", async () => {
    const provider = `provider "aws" {
      access_key          = "AKIAIOSFODNN7EXAMPLE"
      allowed_account_ids = ["123456789012"]
      localacm_zones      = ["example.com=ZEXISTING"]
    }
    data "aws_caller_identity" "me" {}`;
    const tf = await workspace(provider + validated({ zoneId: '"ZEXISTING"' }), { flags: { account: "123456789012" } });
    await tf.run("apply");
    expect(await certificatesIn(tf.aws)).toMatchObject([{ Status: "ISSUED" }]);
    expect(readFileSync(tf.stateFile, "utf8")).not.toContain("AKIAIOSFODNN7EXAMPLE");
  });

  test("default tags are merged in, and ignored tags are left alone", async () => {
    const site = (defaults) => `
      provider "aws" {
        default_tags { tags = ${defaults} }
        ignore_tags { key_prefixes = ["scanner:"] }
      }
      ${pending("site", 'tags = { team = "web", stage = "test", absent = null }')}`;
    const tf = await workspace(site('{ team = "platform", stage = "test", cost = "42" }'));
    await tf.run("apply");
    const { arn: CertificateArn, tags_all } = tf.state(CERTIFICATE);
    expect(tags_all).toEqual({ team: "web", stage: "test", cost: "42" });
    await tf.aws.acm.addTagsToCertificate({ CertificateArn, Tags: [{ Key: "scanner:seen", Value: "yes" }] });
    expect(await tf.plan()).toEqual({});

    tf.write(site('{ owner = "ops" }'));
    expect(await tf.run("apply")).toContain("0 added, 1 changed, 0 destroyed");
    const { Tags } = await tf.aws.acm.listTagsForCertificate({ CertificateArn });
    expect(Tags!.map(({ Key }) => Key).sort()).toEqual(["owner", "scanner:seen", "stage", "team"]);
  });

  test("tags that are unknown at plan arrive at apply", async () => {
    const tf = await workspace(`
      resource "terraform_data" "build" {}
      provider "aws" {
        default_tags { tags = { build = terraform_data.build.id } }
      }
      ${pending("site", "tags = { again = terraform_data.build.id }")}`);
    await tf.run("apply");
    const { id } = tf.state("terraform_data.build");
    expect(tf.state(CERTIFICATE).tags_all).toEqual({ build: id, again: id });
    expect(await tf.plan()).toEqual({});
  });
});

describeWith("Terraform 1.8 or later", minorVersion() >= 8, "the provider's functions", () => {
  test("build, trim and parse ARNs", async () => {
    const outputs = (arn) => `
      terraform {
        required_providers { aws = { source = "hashicorp/aws" } }
      }
      locals { role = provider::aws::trim_iam_role_path(${arn}) }
      output "found" { value = "\${local.role} of \${provider::aws::arn_parse(local.role).account_id}" }`;
    const tf = await workspace(
      outputs('provider::aws::arn_build("aws", "iam", "", "111111111111", "role/a/b/deploy")'),
    );
    expect(await tf.run("apply")).toContain('"arn:aws:iam::111111111111:role/deploy of 111111111111"');
    tf.write(outputs('"deploy"'));
    expect(await tf.fail("plan")).toContain('"deploy" is not an ARN');
  });
});
