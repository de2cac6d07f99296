import { DataAwsRoute53Zone } from "@cdktf/provider-aws/lib/data-aws-route53-zone";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { Route53Zone } from "@cdktf/provider-aws/lib/route53-zone";
import { Lazy, TerraformOutput, TerraformVariable } from "cdktf";
import fc from "fast-check";
import { Certificate, CertificateValidation } from "localacm";
import { newApp, newStack, synth } from "./synth";

const zone = { zoneId: "Z1" };

function validated(stack, [domainName, ...subjectAlternativeNames]: string[], props: any = { zone }, more = {}) {
  const certificate = new Certificate(stack, "site", { domainName, subjectAlternativeNames, ...more });
  const validation = new CertificateValidation(stack, "validation", { certificate, ...props });
  new TerraformOutput(stack, "arn", { value: validation.certificateArn });
  return synth(stack);
}

const nameOf = (record) => record.name.match(/== "(.*)"/)[1];

test("a wildcard and its apex get one record, which the wait depends on", () => {
  const { json, records, validation } = validated(newStack(), ["*.example.com", "example.com"]);
  const option = (field) =>
    `\${[for o in aws_acm_certificate.${Object.keys(json.resource.aws_acm_certificate)}.domain_validation_options : ` +
    `o.${field} if o.domain_name == "example.com"][0]}`;
  expect(records).toEqual([
    {
      zone_id: "Z1",
      name: option("resource_record_name"),
      type: "CNAME",
      records: [option("resource_record_value")],
      ttl: 60,
      allow_overwrite: true,
      lifecycle: { ignore_changes: ["name"] },
    },
  ]);
  expect(validation.validation_record_fqdns).toEqual([
    `\${aws_route53_record.${Object.keys(json.resource.aws_route53_record)}.fqdn}`,
  ]);
  expect(json.output.arn.value).toMatch(/^\$\{aws_acm_certificate_validation\..*\.certificate_arn\}$/);
});

test("with the stock provider nothing local is synthesized", () => {
  const { json, text } = validated(newStack(), ["example.com"]);
  expect(json.terraform.required_providers).toEqual({ aws: { source: "aws", version: "6.25.0" } });
  expect(JSON.stringify({ ...json, terraform: undefined })).not.toMatch(/localacm|127\.0\.0\.1|localhost/);
  expect(text).not.toContain("overrides");
});

test("any names give one record per base name, whatever their order", () => {
  const name = fc
    .tuple(fc.constantFrom("", "*."), fc.constantFrom("", "a.", "A.", "a-b.", "a.b.", "ab."))
    .map(([star, label]) => `${star}${label}example.com`);
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 8 }), (names) => {
      const [forward, backward] = [names, names.toReversed()].map((order) => validated(newStack(), order));
      expect(forward.records).toHaveLength(new Set(names.map((n) => n.replace("*.", "").toLowerCase())).size);
      expect(backward.json.resource.aws_route53_record).toEqual(forward.json.resource.aws_route53_record);
    }),
    { seed: 7, numRuns: 25 },
  );
});

test("the longest suffix chooses the zone, at label boundaries", () => {
  const zones = { "example.com": { zoneId: "TOP" }, "Shop.example.com.": { zoneId: "SHOP" } };
  const { records } = validated(newStack(), ["example.com", "*.shop.example.com", "myshop.example.com"], { zones });
  expect(Object.fromEntries(records.map((record) => [nameOf(record), record.zone_id]))).toEqual({
    "example.com": "TOP",
    "*.shop.example.com": "SHOP",
    "myshop.example.com": "TOP",
  });
});

describe("names that are tokens", () => {
  test("share a record when Terraform will compute them alike", () => {
    const stack = newStack();
    const hosted = new Route53Zone(stack, "zone", { name: "example.com" });
    const { records } = validated(stack, [hosted.name, `*.${hosted.name}`, `www.${hosted.name}`]);
    expect(records.map(({ name }) => name.match(/== (.*)\]\[0/)[1]).sort()).toEqual([
      'lower("${aws_route53_zone.zone.name}")',
      'lower("www.${aws_route53_zone.zone.name}")',
    ]);
  });

  test("stay apart when they come from different stacks", () => {
    const app = newApp();
    const names = ["a", "b"].map((id) => new TerraformVariable(newStack(app, id), "domain", {}).stringValue);
    const { records } = validated(newStack(app), names);
    expect(records.map(({ name }) => name.match(/data\.terraform_remote_state\.[\w-]+/)[0]).sort()).toEqual([
      "data.terraform_remote_state.cross-stack-reference-input-a",
      "data.terraform_remote_state.cross-stack-reference-input-b",
    ]);
  });

  test("stay apart when they are lazy and not ready", () => {
    const stack = newStack();
    const later: string[] = [];
    const [domainName, other] = [0, 1].map((index) => Lazy.stringValue({ produce: () => later[index] }));
    const certificate = new Certificate(stack, "site", { domainName, subjectAlternativeNames: [other] });
    new CertificateValidation(stack, "validation", { certificate, zone });
    later.push("a.example.com", "b.example.com");
    expect(synth(stack).records).toHaveLength(2);
  });
});

describe("providers", () => {
  const aliased = (stack, alias) => new AwsProvider(stack, alias, { alias });

  test("the wait and the records follow the certificate", () => {
    const stack = newStack();
    const placement = { provider: aliased(stack, "edge"), region: "eu-west-1" };
    const { validation, records } = validated(stack, ["example.com"], { zone, timeout: "1h30m" }, placement);
    expect(validation).toMatchObject({ provider: "aws.edge", region: "eu-west-1", timeouts: { create: "1h30m" } });
    expect(records[0].provider).toBe("aws.edge");
  });

  test("dnsProvider writes the records, and only those", () => {
    const stack = newStack();
    const { validation, records } = validated(stack, ["example.com"], { zone, dnsProvider: aliased(stack, "dns") });
    expect([validation.provider, records[0].provider]).toEqual([undefined, "aws.dns"]);
  });

  test("without it, a zone is written by the provider that it has itself", () => {
    const stack = newStack();
    const hosted = new DataAwsRoute53Zone(stack, "zone", { name: "example.com", provider: aliased(stack, "dns") });
    expect(validated(stack, ["example.com"], { zone: hosted }).records[0].provider).toBe("aws.dns");
  });
});

test("with no zone it only waits", () => {
  const { records, validation } = validated(newStack(), ["example.com"], {}, { validationMethod: "EMAIL" });
  expect(records).toEqual([]);
  expect(Object.keys(validation)).toEqual(["certificate_arn"]);
});

test.each([
  ["made", (stack) => new Route53Zone(stack, "zone", { name: "example.com", vpc: [{ vpcId: "vpc-1" }] })],
  ["looked up", (stack) => new DataAwsRoute53Zone(stack, "zone", { name: "example.com", privateZone: true })],
])("a private zone that is %s gives a warning", (_, make) => {
  const stack = newStack();
  expect(validated(stack, ["example.com"], { zone: make(stack) }).warnings).toEqual([
    expect.stringMatching(/^ZONE_PRIVATE: the record for example.com goes into a private zone/),
  ]);
});

test.each([
  [(hosted) => ({ zone: hosted }), {}, /"myexample.com" is outside the zone "example.com".*zones/],
  [() => ({ zones: { "example.com": zone } }), {}, /"myexample.com" is outside every zone in zones \(example.com\)/],
  [(hosted) => ({ zones: { "myexample.com": hosted } }), {}, /outside the zone "example.com"/],
  [() => ({ zones: { "a.com": zone, "A.com.": zone } }), {}, /two entries for "a.com"/],
  [() => ({ zones: {} }), {}, /zones is empty/],
  [() => ({ zone: "Z1" }), {}, /zone has no zoneId/],
  [() => ({ zone, zones: { "a.com": zone } }), {}, /either zone or zones/],
  [() => ({ zone, timeout: "3d" }), {}, /timeout "3d" is not a duration/],
  [() => ({ dnsProvider: {} }), {}, /needs zone or zones/],
  [() => ({ certificate: { arn: "arn" } }), {}, /must be a Certificate/],
  [() => ({ zone }), { validationMethod: "EMAIL" }, /stack\/site is validated by e-mail/],
  [() => ({}), { certificateAuthorityArn: "arn" }, /from a private CA, so it has nothing to validate/],
])("mistake %# fails at synth, with the value and the fix", (props, more, message) => {
  const stack = newStack();
  const hosted = new Route53Zone(stack, "zone", { name: "example.com" });
  expect(() => validated(stack, ["myexample.com"], props(hosted), more)).toThrow(message);
});
