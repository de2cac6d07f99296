import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { TerraformVariable } from "cdktf";
import { Certificate } from "localacm";
import { newStack, synth } from "./synth";

const CA = "arn:aws:acm-pca:us-east-1:000000000000:certificate-authority/11111111-2222-3333-4444-555555555555";

function requested(props) {
  const stack = newStack();
  new Certificate(stack, "site", { domainName: "example.com", ...props });
  return synth(stack).certificate;
}

test("a certificate is validated by DNS, and replaced before it is destroyed", () => {
  expect(requested({ subjectAlternativeNames: ["*.example.com"] })).toEqual({
    domain_name: "example.com",
    subject_alternative_names: ["*.example.com"],
    validation_method: "DNS",
    lifecycle: { create_before_destroy: true },
  });
});

test("with no other names it says so, or removing the last one would change nothing", () => {
  expect(requested({}).subject_alternative_names).toEqual(["example.com"]);
});

test("names are lower-cased, as ACM stores them, and listed once", () => {
  expect(
    requested({ domainName: "Example.COM", subjectAlternativeNames: ["WWW.example.com", "www.example.com"] }),
  ).toMatchObject({ domain_name: "example.com", subject_alternative_names: ["www.example.com"] });
});

test("every prop reaches the resource", () => {
  const stack = newStack();
  new Certificate(stack, "site", {
    domainName: "www.example.com",
    validationMethod: "EMAIL",
    validationDomains: { "WWW.example.com": "example.com" },
    keyAlgorithm: "EC_secp384r1",
    transparencyLogging: false,
    exportable: true,
    region: "eu-west-1",
    tags: { team: "web" },
    provider: new AwsProvider(stack, "other", { alias: "other" }),
  });
  expect(synth(stack).certificate).toMatchObject({
    validation_method: "EMAIL",
    validation_option: [{ domain_name: "www.example.com", validation_domain: "example.com" }],
    key_algorithm: "EC_secp384r1",
    options: { certificate_transparency_logging_preference: "DISABLED", export: "ENABLED" },
    region: "eu-west-1",
    tags: { team: "web" },
    provider: "aws.other",
  });
});

test("a private certificate has no validation method", () => {
  const certificate = requested({ certificateAuthorityArn: CA });
  expect(certificate.certificate_authority_arn).toBe(CA);
  expect(certificate).not.toHaveProperty("validation_method");
});

test("tokens pass unchecked", () => {
  const stack = newStack();
  const domain = new TerraformVariable(stack, "Domain", {}).stringValue;
  new Certificate(stack, "site", {
    domainName: `${"a".repeat(60)}.${domain}`,
    subjectAlternativeNames: [`*.${domain}`, "${var.Other[*].name[0]}"],
    keyAlgorithm: new TerraformVariable(stack, "key", {}).stringValue as any,
    exportable: new TerraformVariable(stack, "export", {}).booleanValue as any,
  });
  expect(synth(stack).certificate).toMatchObject({
    subject_alternative_names: ["*.${var.Domain}", "${var.Other[*].name[0]}"],
    key_algorithm: "${var.key}",
    options: { export: '${var.export ? "ENABLED" : "DISABLED"}' },
  });
});

test.each([
  [{ domainName: "api.example.com." }, /"api.example.com." ends with a dot.*Write "api.example.com"/],
  [{ subjectAlternativeNames: ["a.example.com."] }, /alternative name "a.example.com." ends with a dot/],
  [{ domainName: "${var.domain}." }, /ends with a dot/],
  [{ domainName: "*.*.example.com" }, /"\*.\*.example.com" is not a valid wildcard.*"\*.example.com"/],
  [{ domainName: "api*.shop.org" }, /not a valid wildcard.*"\*.shop.org"/],
  [{ domainName: "*${var.domain}" }, /not a valid wildcard/],
  [{ domainName: "*.com" }, /not a full domain name/],
  [{ domainName: "localhost" }, /not a full domain name/],
  [{ domainName: "bücher.example" }, /Punycode: "xn--bcher-kva.example"/],
  [{ domainName: "https://example.com/" }, /is a URL.*"example.com"/],
  [{ domainName: "example.com\n" }, /"example.com\\n" has white space/],
  [{ domainName: "a_b.example.com" }, /letters, digits and inner hyphens/],
  [{ domainName: undefined }, /domainName must be a domain name/],
  [{ domainName: `${"a".repeat(53)}.example.com` }, /has 65 characters, and ACM allows 64.*subjectAlternativeNames/],
  [{ subjectAlternativeNames: [`${"a.".repeat(130)}com`] }, /DNS allows 253/],
  [{ subjectAlternativeNames: "www.example.com" }, /must be an array/],
  [{ subjectAlternativeNames: Array.from({ length: 100 }, (_, n) => `n${n}.example.com`) }, /101 names.*at most 100/],
  [{ validationMethod: "dns" }, /must be "DNS" or "EMAIL", but is "dns"/],
  [{ keyAlgorithm: "RSA_4096" }, /"RSA_4096". Use RSA_2048, EC_prime256v1, EC_secp384r1/],
  [{ exportable: "false" }, /exportable must be true or false/],
  [{ certificateAuthorityArn: CA, validationMethod: "DNS" }, /private CA issues without validation/],
  [{ validationDomains: { "example.com": "example.com" } }, /needs validationMethod: "EMAIL"/],
  [{ validationMethod: "EMAIL", validationDomains: { "a.example.com": "example.com" } }, /not a name of the cert/],
  [{ validationMethod: "EMAIL", validationDomains: { "example.com": "example.net" } }, /cannot go to "example.net"/],
])("mistake %# fails at synth, with the value and the fix", (props, message) => {
  expect(() => requested(props)).toThrow(message);
  expect(() => requested(props)).toThrow(/^\[stack\/site\] /);
});

test("a main name of 64 characters is accepted", () => {
  expect(requested({ domainName: `${"a".repeat(52)}.example.com` }).domain_name).toHaveLength(64);
});

describe("validationRecords", () => {
  const recordsOf = (props, stack = newStack()) =>
    new Certificate(stack, "site", { domainName: "example.com", ...props }).validationRecords;

  test("has one entry per distinct record", () => {
    const records = recordsOf({ subjectAlternativeNames: ["*.example.com", "*.a.example.com", "example.net"] });
    expect(records.map(({ domainName }) => domainName).sort()).toEqual(["a.example.com", "example.com", "example.net"]);
  });

  test("is empty where DNS plays no part", () => {
    expect(recordsOf({ validationMethod: "EMAIL" })).toEqual([]);
    expect(recordsOf({ certificateAuthorityArn: CA })).toEqual([]);
  });

  test("says why it cannot count a list that is a token", () => {
    const stack = newStack();
    const subjectAlternativeNames = new TerraformVariable(stack, "names", {}).listValue;
    expect(() => recordsOf({ subjectAlternativeNames }, stack)).toThrow(/cannot be counted at synth/);
  });
});
