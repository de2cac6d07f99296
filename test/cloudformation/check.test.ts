import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, run, temporaryFolder } from "../support/tools";
import { body, EXAMPLES, example, topic, validated } from "./support";

const cwd = temporaryFolder();
const ZONE = ["--zone", "example.com=ZCOM"];

const check = (file, ...flags) => run(process.execPath, [CLI, "check", file, ...flags], { cwd });
const saved = (name, content) => {
  writeFileSync(join(cwd, name), Buffer.isBuffer(content) ? content : body(content));
  return name;
};
const report = async (file, ...flags) => {
  const { code, stdout } = await check(file, "--json", ...flags);
  return { code, ...JSON.parse(stdout) };
};

test("a template that completes exits 0, and says what was not checked", async () => {
  expect(await check(saved("site.yaml", example("cloudfront-site.yaml")), ...ZONE)).toMatchObject({
    code: 0,
    stderr: "",
    stdout:
      "site.yaml completes.\n  Placeholders, not checked: Bucket, OriginAccess, BucketPolicy\n  Assumed: HostedZoneId={zone:example.com}\n",
  });
  const zones = ["--zone", "example.com", "--zone", "example.net"];
  const given = ["--parameter", "ComZoneId={zone:example.com}", "--parameter", "NetZoneId={zone:example.net}"];
  expect(await report(join(EXAMPLES, "several-zones.yaml"), ...zones, ...given)).toMatchObject({
    code: 0,
    verdict: "completes",
  });
  expect(await report(join(EXAMPLES, "private-ca.yaml"))).toMatchObject({ code: 0, warnings: [] });
});

test("one that hangs exits 1 with its file and line, however it was saved", async () => {
  const text = example("hangs.yaml").replace("never validated", "jamais validé");
  const clean = await check(saved("hangs.txt", text), ...ZONE);
  expect(clean).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^hangs\.txt:17: RECORD_MISSING api\.example\.com\n.*\nhangs\.txt would hang\.\n/s),
  });
  const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  for (const bytes of [
    Buffer.from(windows),
    Buffer.from(windows, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
    Buffer.from(text, "latin1"),
  ]) {
    expect(await check(saved("hangs.txt", bytes), ...ZONE)).toEqual(clean);
  }
});

test("one that fails exits 1, whether a resource fails or the template is refused", async () => {
  expect(await report(join(EXAMPLES, "cloudfront-site.yaml"), ...ZONE, "--region", "eu-west-1")).toMatchObject({
    code: 1,
    verdict: "fails",
    stackStatus: "ROLLBACK_COMPLETE",
    findings: [{ code: "WRONG_REGION", logicalId: "Distribution", line: 49 }],
    notReached: ["BucketPolicy", "Alias"],
  });
  const loose = example("wildcard-and-apex.yaml").replace("HostedZoneId: !Ref HostedZoneId", "HostedZoneId: !Ref Zone");
  expect(await report(saved("loose.yaml", loose), ...ZONE)).toMatchObject({
    code: 1,
    findings: [{ code: "TEMPLATE_INVALID", line: 23 }],
  });
});

test("a zone of the stack's own is not delegated, and stands in the way of its deletion", async () => {
  const Zone = { Type: "AWS::Route53::HostedZone", Properties: { Name: "example.org" } };
  const DomainValidationOptions = [{ DomainName: "example.org", HostedZoneId: { Ref: "Zone" } }];
  expect(
    await report(saved("zone.json", { Zone, Certificate: validated("example.org", { DomainValidationOptions }) })),
  ).toMatchObject({
    code: 1,
    findings: [{ code: "ZONE_NOT_DELEGATED" }],
    warnings: [{ code: "ZONE_NOT_EMPTY", message: expect.stringMatching(/^Deleting the stack fails\./) }],
  });
});

test("nested templates are found by their paths, and what is not run qualifies the verdict", async () => {
  saved("child.json", { Certificate: validated(), Custom: { Type: "Custom::Thing" } });
  const parent = saved("parent.json", {
    Child: { Type: "AWS::CloudFormation::Stack", Properties: { TemplateURL: "./child.json" } },
  });
  const { code, stdout } = await check(parent, ...ZONE);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/warning: NOT_MODELLED Custom.*parent\.json completes, apart from what was not run\./s),
  ]);
  expect(await report(parent)).toMatchObject({
    code: 1,
    findings: [{ code: "ZONE_MISSING", logicalId: "Child/Certificate" }],
  });
});

test("what other stacks would supply is given by flags", async () => {
  const DomainValidationOptions = [{ DomainName: "a.example.com", HostedZoneId: { "Fn::ImportValue": "zone" } }];
  const file = saved("shared.json", { Certificate: validated("{{resolve:ssm:/name}}", { DomainValidationOptions }) });
  expect((await report(file, ...ZONE)).findings).toMatchObject([
    { code: "EXPORT_MISSING", fix: "Give its value with --export zone=VALUE." },
  ]);
  expect((await check(file, ...ZONE, "--export", "zone={zone:example.com}", "--ssm", "/name=a.example.com")).code).toBe(
    0,
  );
});

test.each([
  ["a missing file", () => ["absent.yaml"], "absent.yaml: There is no such file."],
  [
    "a broken file",
    () => [saved("broken.yaml", "Resources:\n  A: b: c\n")],
    "broken.yaml:2: Template format error: YAML not well-formed.",
  ],
  [
    "Shift JIS that breaks a string",
    () => [saved("sjis.json", Buffer.from('{"Description": "\x95\x5c"}', "latin1"))],
    "not UTF-8",
  ],
  ["a file of another kind", () => [saved("other.json", '{"name": "x"}')], "It has no Resources section."],
  ["a huge file", () => [saved("huge.yaml", Buffer.alloc(5_000_000, "#"))], "over CloudFormation's limit of 1 MB"],
  [
    "a parameter without a value",
    () => [join(EXAMPLES, "several-zones.yaml"), ...ZONE],
    "Add --parameter ComZoneId='{zone:NAME}' --parameter NetZoneId=",
  ],
  [
    "a zone that was not given",
    () => [join(EXAMPLES, "hangs.yaml"), "--parameter", "HostedZoneId={zone:a.test}"],
    "Add --zone a.test.",
  ],
  ["a wrong flag", () => [saved("fine.json", { A: topic() }), "--parameter", "x"], "Write it as NAME=VALUE."],
])("%s exits 2 with one line", async (_case, args, message) => {
  const { code, stdout, stderr } = await check(...(args() as [string]));
  expect([code, stdout, stderr.split("\n")]).toEqual([2, "", [expect.stringContaining(message), ""]]);
});
