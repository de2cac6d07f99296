import { readFileSync } from "node:fs";
import { join } from "node:path";
import { APPLY, project, TERRAFORM } from "../run/project";
import { backend } from "../support/backend";
import { describeWith, findTofu, ROOT } from "../support/tools";

jest.setTimeout(120_000);

const NETWORK = readFileSync(join(__dirname, "network.tf"), "utf8");

async function configured(files, terraform = TERRAFORM) {
  const { endpoint } = await backend();
  return project(files, { terraform, env: { LOCALACM_ENDPOINT: endpoint } });
}

const stored = ({ folder }) => JSON.parse(readFileSync(join(folder, "terraform.tfstate"), "utf8")).resources;

for (const [tool, terraform] of Object.entries({ terraform: TERRAFORM, tofu: findTofu() })) {
  describeWith(tool, terraform, `a real configuration on ${tool}`, () => {
    test("applies with values of the right shape, plans empty and destroys", async () => {
      const site = await configured({ "main.tf": `\uFEFF${NETWORK.replaceAll("\n", "\r\n")}` }, terraform);
      const { stdout, stderr } = await site.tf(...APPLY);
      expect(stdout).not.toContain("Warning");
      expect(stderr).toBe(
        "localacm: 14 objects were inert placeholders: aws_eks_cluster, aws_iam_role, aws_instance (2), " +
          "aws_s3_bucket (2), aws_s3tables_table, aws_security_group, aws_subnet (2), aws_vpc, aws_wafv2_web_acl, " +
          "data.aws_ami, data.aws_availability_zones.\n",
      );
      const { values } = await site.outputs();
      const like = expect.stringMatching;
      expect(values).toEqual({
        zones: ["eu-west-1a", "eu-west-1c"],
        ami: like(/^ami-[0-9a-f]{17}$/),
        policy: {
          Version: "2012-10-17",
          Statement: [
            { Sid: "Old", Effect: "Deny", Action: "*" },
            {
              Effect: "Allow",
              Action: "s3:GetObject",
              Resource: "arn:aws:s3:::site/${aws:username}",
              Principal: { Service: "cloudfront.amazonaws.com" },
              Condition: { StringEquals: { "aws:SourceVpc": ["a", "b"] } },
            },
          ],
        },
        vpc: like(/^arn:aws:ec2:eu-west-1:000000000000:vpc\/vpc-[0-9a-f]{17}$/),
        tags: { Name: "main", team: "web" },
        subnets: [like(/^subnet-/), like(/^subnet-/)],
        addresses: [like(/^10\.0\.\d+\.\d+$/), like(/^10\.0\.\d+\.\d+$/)],
        volume: like(/^vol-/),
        site: ["site", "eu-west-1"],
        logs: [like(/^logs-\w+$/), `arn:aws:s3:::${values.logs[0]}`, "us-west-2"],
        role: "arn:aws:iam::000000000000:role/cluster",
        issuer: like(/^https:\/\/.*\.invalid$/),
        authority: expect.any(String),
        group: like(/^sg-/),
      });
      expect(values.subnets[0]).not.toBe(values.subnets[1]);
      await site.planEmpty();
      await site.tf(...APPLY, "-destroy");
      expect(stored(site)).toEqual([]);
    });
  });
}

describeWith("terraform", TERRAFORM, "placeholders", () => {
  test("what the schemas lack is taken with a warning, and may come and go", async () => {
    const bucket = (extra) =>
      `resource "aws_s3_bucket" "b" {\n bucket = "b"\n grant {\n type = "Group"\n ${extra}\n }\n}`;
    const site = await configured({ "main.tf": bucket("") });
    await site.tf(...APPLY);
    const [{ attributes: before }] = stored(site)[0].instances;

    site.write({
      "main.tf": bucket("novelty = { a = 1 }"),
      "new.tf": `
        resource "aws_time_machine" "t" {
          year = 1985
          flux { capacity = [1.21] }
        }
        output "serial" { value = aws_time_machine.t.serial_number }`,
    });
    const { stdout } = await site.tf(...APPLY);
    expect(stdout).toContain('Warning: Unknown argument "grant.novelty" of aws_s3_bucket');
    expect(stdout).toContain("Warning: Unknown type aws_time_machine");
    expect(stdout).toContain("1 added, 1 changed, 0 destroyed");
    await site.planEmpty();

    site.write({ "main.tf": bucket(""), "new.tf": "" });
    expect((await site.tf(...APPLY)).stdout).toContain("0 added, 0 changed, 1 destroyed");
    expect(stored(site).map(({ instances }) => instances[0].attributes)).toEqual([before]);
  });

  test("a modelled type still refuses an unknown argument", async () => {
    const site = await configured({ "main.tf": 'resource "aws_route53_zone" "z" {\n name = "a.com"\n novelty = 1\n}' });
    await expect(site.tf("validate", "-no-color")).rejects.toThrow(/Unsupported argument/);
  });

  test("modules, JSON, import blocks, saved plans and a change of default tags work", async () => {
    const provider = (team) => `provider "aws" {\n default_tags { tags = { team = "${team}" } }\n}`;
    const site = await configured({
      "provider.tf": provider("web"),
      "main.tf": `
        module "queue" { source = "./modules/the queue" }
        import {
          to = aws_sns_topic.alerts
          id = "imported-id"
        }
        resource "aws_sns_topic" "alerts" {}
        output "seen" { value = [aws_sns_topic.alerts.id, aws_sns_topic.alerts.tags_all.team, module.queue.name] }`,
      "modules/the queue/main.tf.json": JSON.stringify({
        resource: { aws_sqs_queue: { jobs: { "//": "a comment", name_prefix: "jobs-", novelty: { a: 1 } } } },
        output: { name: { value: "${aws_sqs_queue.jobs.name}" } },
      }),
    });
    await site.tf("init");
    expect((await site.tf("plan", "-out=saved")).stderr).toContain("2 objects were inert placeholders");
    await site.tf("apply", "saved");
    const { seen } = await site.outputs();
    expect(seen).toEqual(["imported-id", "web", expect.stringMatching(/^jobs-/)]);

    site.write({ "provider.tf": provider("data") });
    expect((await site.tf(...APPLY)).stdout).toContain("0 added, 2 changed, 0 destroyed");
    expect((await site.outputs()).seen).toEqual([seen[0], "data", seen[2]]);
  });

  test("state of real AWS is refused, even when it holds placeholder types only", async () => {
    const state = JSON.stringify({
      version: 4,
      terraform_version: "1.5.0",
      serial: 1,
      lineage: "real",
      resources: [
        {
          mode: "managed",
          type: "aws_s3_bucket",
          name: "real",
          provider: 'provider["registry.terraform.io/hashicorp/aws"]',
          instances: [{ schema_version: 0, attributes: { id: "real", bucket: "real" }, private: "bnVsbA==" }],
        },
      ],
    });
    const site = await configured({ "main.tf": 'provider "aws" {}', "terraform.tfstate": state });
    await expect(site.tf(...APPLY)).rejects.toThrow(/aws_s3_bucket was not made by localacm/);
    expect(readFileSync(join(site.folder, "terraform.tfstate"), "utf8")).toBe(state);
  });

  test("a configuration that does not parse is left for Terraform to report", async () => {
    const site = await configured({ "main.tf": 'resource "aws_vpc" "a" {\n cidr_block = = "x\n', "b.tf.json": "{" });
    await expect(site.tf("plan", "-no-color")).rejects.toThrow(/on main.tf line 2/);
  });

  test("the schema of every catalogued type is one that Terraform accepts", async () => {
    const lines = readFileSync(join(ROOT, "dist", "aws-schemas.tsv"), "utf8")
      .trim()
      .split("\n");
    const types = lines.map((line) => line.split("\t")[0]);
    expect([types.length, types.filter((type) => type.startsWith("data.")).length]).toEqual([1581 + 630, 630]);
    // A mention is enough to have a type served.
    const site = await configured({
      "main.tf": `resource "aws_vpc" "a" {}\nlocals {\n all = "${types.map((type) => `${type}.x`).join(" ")}"\n}`,
    });
    await site.tf(...APPLY);
    const { provider_schemas } = JSON.parse((await site.tf("providers", "schema", "-json")).stdout);
    const [{ resource_schemas }] = Object.values<any>(provider_schemas);
    expect(Object.keys(resource_schemas)).toHaveLength(1581);
  });
});
