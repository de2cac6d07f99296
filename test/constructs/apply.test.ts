// What the constructs synthesize, applied by the real Terraform.
import { join } from "node:path";
import { AcmCertificate } from "@cdktf/provider-aws/lib/acm-certificate";
import { AcmCertificateValidation } from "@cdktf/provider-aws/lib/acm-certificate-validation";
import { Route53Record } from "@cdktf/provider-aws/lib/route53-record";
import { Route53Zone } from "@cdktf/provider-aws/lib/route53-zone";
import { SsmParameter } from "@cdktf/provider-aws/lib/ssm-parameter";
import { LocalBackend, TerraformStack, TerraformVariable } from "cdktf";
import { Certificate, CertificateValidation, LocalAcmProvider } from "localacm";
import { backend } from "../support/backend";
import { describeWith, temporaryFolder } from "../support/tools";
import { TERRAFORM, terraformIn } from "./cdktf-app";
import { newApp } from "./synth";

jest.setTimeout(120_000);

/** `synth` builds the app anew in the same place. `build` makes each stack with the function that it is given. */
async function deployment(options = {}) {
  const aws = await backend(options);
  const outdir = temporaryFolder();
  const synth = (build) => {
    const app = newApp(outdir);
    build((id = "stack") => {
      const stack = new TerraformStack(app, id);
      new LocalAcmProvider(stack, "aws", { region: "us-east-1" });
      new LocalBackend(stack, { path: join(outdir, `${id}.tfstate`) });
      return stack;
    });
    app.synth();
  };
  const stack = (id = "stack") => terraformIn(join(outdir, "stacks", id), { LOCALACM_ENDPOINT: aws.endpoint });
  /** The names that have a validation record, by zone. */
  const validated = async ({ route53 } = aws) => {
    const result = {};
    for (const { Id, Name } of (await route53.listHostedZones({})).HostedZones!) {
      const { ResourceRecordSets } = await route53.listResourceRecordSets({ HostedZoneId: Id });
      const records = ResourceRecordSets!.filter(({ Type }) => Type === "CNAME");
      result[Name!] = records.map((record) => record.Name!.replace(/^_\w+\./, "")).sort();
    }
    return result;
  };
  const statuses = async ({ acm } = aws) =>
    (await acm.listCertificates({})).CertificateSummaryList!.map(({ Status }) => Status);
  return { aws, synth, stack, validated, statuses };
}

const hosted = (stack, name, more = {}) => new Route53Zone(stack, name, { name, ...more });
const variable = (stack, id, value) =>
  new TerraformVariable(stack, id, { default: value, type: Array.isArray(value) ? "list(string)" : "string" });

describeWith("terraform", TERRAFORM, "the constructs, applied", () => {
  test("names that are tokens find their zones in one pass", async () => {
    const { synth, stack, validated, statuses } = await deployment();
    synth((newStack) => {
      const scope = newStack();
      const [top, shop, net] = ["example.com", "shop.example.com", "example.net"].map((name) => hosted(scope, name));
      const delegation = { zoneId: top.zoneId, name: "shop", type: "NS", ttl: 60, records: shop.nameServers };
      new Route53Record(scope, "delegation", delegation);
      const certificate = new Certificate(scope, "site", {
        domainName: top.name,
        subjectAlternativeNames: [
          `*.${top.name}`,
          `api.${variable(scope, "shop", "shop.example.com").stringValue}`,
          "example.net",
        ],
      });
      const zones = { "example.com": top, "shop.example.com.": shop, [net.name]: net };
      new CertificateValidation(scope, "validation", { certificate, zones });
    });
    await stack().apply();
    expect(await statuses()).toEqual(["ISSUED"]);
    expect(await validated()).toEqual({
      "example.com.": ["example.com."],
      "shop.example.com.": ["api.shop.example.com."],
      "example.net.": ["example.net."],
    });
    await stack().planEmpty();
  });

  test("a list that is a token gets one record per distinct name, and a name outside every zone fails the plan", async () => {
    const { synth, stack, validated } = await deployment();
    synth((newStack) => {
      const scope = newStack();
      const subjectAlternativeNames = variable(scope, "names", ["*.example.com", "*.example.net"]).listValue;
      const certificate = new Certificate(scope, "site", { domainName: "example.com", subjectAlternativeNames });
      const zones = { "example.com": hosted(scope, "example.com"), "example.net": hosted(scope, "example.net") };
      new CertificateValidation(scope, "validation", { certificate, zones });
    });
    await stack().apply();
    expect(await validated()).toEqual({ "example.com.": ["example.com."], "example.net.": ["example.net."] });
    await stack().planEmpty();
    await expect(stack().tf("plan", '-var=names=["example.org"]')).rejects.toThrow(/example.org is outside every zone/);
  });

  test("the record survives a replacement, even below a user that is created before it is destroyed", async () => {
    const { synth, stack, validated } = await deployment();
    const withNames = (subjectAlternativeNames) => (newStack) => {
      const scope = newStack();
      const certificate = new Certificate(scope, "site", { domainName: "example.com", subjectAlternativeNames });
      const zone = hosted(scope, "example.com");
      const { certificateArn: value } = new CertificateValidation(scope, "validation", { certificate, zone });
      new SsmParameter(scope, "user", { name: "arn", type: "String", value, lifecycle: { createBeforeDestroy: true } });
    };
    synth(withNames(["www.example.com"]));
    await stack().apply();
    synth(withNames([]));
    await stack().apply();
    expect(await validated()).toEqual({ "example.com.": ["example.com."] });
    await stack().planEmpty();
  });

  test("two stacks and regions share a record, and removing it from one warns", async () => {
    const { aws, synth, stack, statuses } = await deployment();
    synth((newStack) => {
      const [first, second] = [newStack("first"), newStack("second")];
      const zone = hosted(first, "example.com");
      for (const [scope, region] of [
        [first, "us-east-1"],
        [second, "eu-west-1"],
      ]) {
        const certificate = new Certificate(scope, "site", { domainName: zone.name, region });
        new CertificateValidation(scope, "validation", { certificate, zone });
      }
    });
    await stack("first").apply();
    await stack("second").apply();
    expect([await statuses(), await statuses(aws.as({ region: "eu-west-1" }))]).toEqual([["ISSUED"], ["ISSUED"]]);
    expect(await stack("second").destroy()).toMatch(/Warning:.*renew/s);
  });

  test("a certificate of one stack is validated by another, in another account's zone", async () => {
    const { aws, synth, stack, validated, statuses } = await deployment();
    synth((newStack) => {
      const certificate = new Certificate(newStack("first"), "site", {
        domainName: "example.com",
        region: "eu-west-1",
      });
      const scope = newStack("second");
      const assumeRole = [{ roleArn: "arn:aws:iam::222222222222:role/dns" }];
      const dnsProvider = new LocalAcmProvider(scope, "dns", { alias: "dns", assumeRole });
      const { zoneId } = hosted(scope, "example.com", { provider: dnsProvider });
      new CertificateValidation(scope, "validation", { certificate, zone: { zoneId }, dnsProvider });
    });
    await stack("first").apply();
    await stack("second").apply();
    expect(await statuses(aws.as({ region: "eu-west-1" }))).toEqual(["ISSUED"]);
    expect(await validated(aws.as({ account: "222222222222" }))).toEqual({ "example.com.": ["example.com."] });
  });

  test("a record in a private zone leaves the certificate pending, and the time-out says why", async () => {
    const { synth, stack, statuses } = await deployment({ zone: ["example.com"] });
    synth((newStack) => {
      const scope = newStack();
      const certificate = new Certificate(scope, "site", { domainName: "app.example.com" });
      const zone = hosted(scope, "example.com", { vpc: [{ vpcId: "vpc-12345678" }] });
      new CertificateValidation(scope, "validation", { certificate, zone, timeout: "1s" });
    });
    await expect(stack().apply()).rejects.toThrow(/ZONE_PRIVATE app.example.com/);
    expect(await statuses()).toEqual(["PENDING_VALIDATION"]);
  });

  test("validationRecords, and a hand-written for_each over the options, validate in one pass too", async () => {
    const { synth, stack, statuses } = await deployment();
    synth((newStack) => {
      const scope = newStack();
      const { zoneId } = hosted(scope, "example.com");
      const certificate = new Certificate(scope, "site", { domainName: "*.a.example.com" });
      for (const [index, { name, type, value }] of certificate.validationRecords.entries()) {
        new Route53Record(scope, `record-${index}`, { zoneId, name, type, records: [value], ttl: 60 });
      }
      new CertificateValidation(scope, "validation", { certificate });

      const names = { domainName: "example.com", subjectAlternativeNames: ["*.example.com", "b.example.com"] };
      const stock = new AcmCertificate(scope, "stock", { ...names, validationMethod: "DNS" });
      new Route53Record(scope, "looped", {
        zoneId,
        name: "${each.value.resource_record_name}",
        type: "${each.value.resource_record_type}",
        records: ["${each.value.resource_record_value}"],
        ttl: 60,
        allowOverwrite: true,
      }).addOverride(
        "for_each",
        "${{ for o in aws_acm_certificate.stock.domain_validation_options : o.domain_name => o }}",
      );
      new AcmCertificateValidation(scope, "stock-validation", { certificateArn: stock.arn });
    });
    await stack().apply();
    expect(await statuses()).toEqual(["ISSUED", "ISSUED"]);
    await stack().planEmpty();
  });
});
