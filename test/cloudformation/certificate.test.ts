import { waitUntilStackCreateComplete, waitUntilStackDeleteComplete } from "@aws-sdk/client-cloudformation";
import { temporaryFolder } from "../support/tools";
import { certificate, stacks, topic, validated, waiting } from "./support";

const byDns = (DomainName, SubjectAlternativeNames, DomainValidationOptions) => ({
  Certificate: certificate({ DomainName, SubjectAlternativeNames, DomainValidationOptions, ValidationMethod: "DNS" }),
});
const option = (DomainName, HostedZoneId: any = "ZCOM") => ({ DomainName, HostedZoneId });

test("CFN-1 CFN-2: a stack and all that needs its certificate wait until the record appears", async () => {
  const aws = await stacks();
  const template = { Certificate: waiting(), After: topic({ DisplayName: { Ref: "Certificate" } }), Beside: topic() };
  expect(await aws.create(template)).toBe("CREATE_IN_PROGRESS");
  await aws.advance("11h");
  expect(await aws.records()).toEqual([]);
  expect(await aws.findings()).toMatchObject([{ code: "RECORD_MISSING", domain: "wait.example.com" }]);
  const { StackId } = await aws.describe();
  await expect(aws.update({ Beside: topic() })).rejects.toThrow(
    `Stack:${StackId} is in CREATE_IN_PROGRESS state and can not be updated.`,
  );

  await aws.validateByHand();
  const waiter = { client: aws.cfn, maxWaitTime: 60 };
  await waitUntilStackCreateComplete(waiter, { StackName: "site" });
  expect(await aws.story()).toEqual([
    "site CREATE_IN_PROGRESS User Initiated",
    "Certificate CREATE_IN_PROGRESS",
    "Beside CREATE_IN_PROGRESS",
    "Certificate CREATE_IN_PROGRESS Resource creation Initiated",
    "Certificate CREATE_IN_PROGRESS Content of DNS",
    "Beside CREATE_IN_PROGRESS Resource creation Initiated",
    "Beside CREATE_COMPLETE Placeholder",
    "Certificate CREATE_COMPLETE",
    "After CREATE_IN_PROGRESS",
    "After CREATE_IN_PROGRESS Resource creation Initiated",
    "After CREATE_COMPLETE Placeholder",
    "site CREATE_COMPLETE",
  ]);
  expect((await aws.events())[4].ResourceStatusReason).toMatch(
    /^Content of DNS Record is: \{Name: _[0-9a-f]{32}\.wait\.example\.com\.,Type: CNAME,Value: _[0-9a-f]{32}\.[a-z]{10}\.acm-validations\.aws\.\}$/,
  );
  expect(await aws.findings()).toEqual([]);

  await aws.remove();
  await waitUntilStackDeleteComplete(waiter, { StackName: "site" });
  expect(await aws.certificates()).toEqual([]);
});

test.each([
  ["an option for another name", byDns("api.example.com", [], [option("example.com")]), 0, "api.example.com"],
  ["options for some names", byDns("example.com", ["example.net"], [option("example.com")]), 1, "example.net"],
  [
    "a ValidationDomain alone",
    byDns("a.example.com", [], [{ DomainName: "a.example.com", ValidationDomain: "example.com" }]),
    0,
    "a.example.com",
  ],
])("with %s it waits", async (_case, template, written, domain) => {
  const aws = await stacks();
  expect(await aws.create(template)).toBe("CREATE_IN_PROGRESS");
  expect(await aws.records()).toHaveLength(written);
  const message = expect.stringContaining(`has a HostedZoneId and exactly the DomainName ${domain}.`);
  expect(await aws.findings()).toMatchObject([{ code: "RECORD_MISSING", domain, message, logicalId: "Certificate" }]);
});

test.each([
  [
    "an option each for an apex and its wildcard",
    byDns("example.com", ["*.example.com"], [option("example.com"), option("*.example.com")]),
    /^\[The request contains an invalid set of changes for a resource record set 'CNAME _\w{32}\.example\.com\.'\] \(Service: AmazonRoute53; Status Code: 400; Error Code: InvalidChangeBatch; Request ID: [\w-]{36}; Proxy: null\)$/,
    "OPTION_REPEATED",
  ],
  [
    "a name outside the zone",
    byDns("example.net", [], [option("example.net")]),
    /^\[RRSet with DNS name _\w{32}\.example\.net\. is not permitted in zone example\.com\.\]/,
    "RECORD_REFUSED",
  ],
  [
    "an unknown zone",
    byDns("example.com", [], [option("example.com", "ZNONE")]),
    /^No hosted zone found with ID: ZNONE/,
    "ZONE_MISSING",
  ],
  [
    "an option with a name alone",
    byDns("example.com", [], [{ DomainName: "example.com" }]),
    /^1 validation error detected: Value null at 'domainValidationOptions.1.member.validationDomain' failed to satisfy constraint: Member must not be null \(Service: AWSCertificateManager;/,
    "OPTION_INCOMPLETE",
  ],
  [
    "a zone but no ValidationMethod",
    { Certificate: validated("example.com", { ValidationMethod: undefined }) },
    /validationDomain/,
    "OPTION_INCOMPLETE",
  ],
  ["a final dot", byDns("example.com.", [], []), /at 'domainName' failed to satisfy constraint/, "RESOURCE_FAILED"],
  [
    "a misspelt property",
    { Certificate: validated("example.com", { Sans: [] }) },
    /^Encountered unsupported property Sans$/,
    "RESOURCE_FAILED",
  ],
  [
    "a text for a list",
    byDns("example.com", "a.example.com", []),
    /^Value of property SubjectAlternativeNames must be of type List of String$/,
    "RESOURCE_FAILED",
  ],
])("with %s it rolls back", async (_case, template, reason, code) => {
  const aws = await stacks();
  expect(await aws.create(template)).toBe("ROLLBACK_COMPLETE");
  expect(await aws.failure()).toMatch(reason);
  expect(await aws.codes()).toEqual([code]);
  expect([await aws.records(), await aws.certificates()]).toEqual([[], []]);
});

test("a request that ACM fails rolls back, and the cause outlives the certificate", async () => {
  const aws = await stacks();
  const Caa = {
    Type: "AWS::Route53::RecordSet",
    Properties: {
      HostedZoneId: "ZCOM",
      Name: "example.com",
      Type: "CAA",
      TTL: 60,
      ResourceRecords: ['0 issue "other.test"'],
    },
  };
  expect(await aws.create({ Caa, Certificate: validated("example.com", {}, { DependsOn: "Caa" }) })).toBe(
    "ROLLBACK_COMPLETE",
  );
  expect(await aws.failure()).toBe("DNS Record Set is not available. Certificate is in FAILED status.");
  expect(await aws.codes()).toEqual(["CAA_FORBIDS"]);
});

test("the record stays after the stack, and validates the next certificate", async () => {
  const aws = await stacks();
  await aws.create({ Certificate: validated() });
  await aws.remove();
  expect(await aws.records()).toMatchObject([{ Type: "CNAME", TTL: 300 }]);
  expect(await aws.create({ Certificate: waiting("www.example.com") })).toBe("CREATE_COMPLETE");
});

describe("a zone in the same stack", () => {
  const template = (more = {}) => ({
    Zone: { Type: "AWS::Route53::HostedZone", Properties: { Name: "example.org", ...more } },
    ...byDns("example.org", [], [option("example.org", { Ref: "Zone" })]),
  });

  test("validates, and cannot be deleted for the record left in it", async () => {
    const aws = await stacks();
    expect(await aws.create(template())).toBe("CREATE_COMPLETE");
    expect(await aws.remove()).toBe("DELETE_FAILED");
    expect((await aws.describe()).StackStatusReason).toBe("The following resource(s) failed to delete: [Zone]. ");
    expect(await aws.failure()).toContain("The specified hosted zone contains non-required resource record sets");
    expect(await aws.codes()).toEqual(["ZONE_NOT_EMPTY"]);
    expect(await aws.remove({ RetainResources: ["Zone"] })).toBe("DELETE_COMPLETE");
  });

  test("waits until it is delegated, where that is done by hand", async () => {
    const aws = await stacks({ autoDelegate: false });
    expect(await aws.create(template())).toBe("CREATE_IN_PROGRESS");
    expect(await aws.codes()).toEqual(["ZONE_NOT_DELEGATED"]);
    const { DelegationSet } = await aws.route53.getHostedZone({ Id: await aws.physicalId("Zone") });
    await aws.control("PUT", "dns/example.org/NS", { values: DelegationSet!.NameServers });
    expect(await aws.status()).toBe("CREATE_COMPLETE");
  });

  test("waits if it is private", async () => {
    const aws = await stacks();
    expect(await aws.create(template({ VPCs: [{ VPCId: "vpc-1", VPCRegion: "us-east-1" }] }))).toBe(
      "CREATE_IN_PROGRESS",
    );
    expect(await aws.codes()).toEqual(["ZONE_PRIVATE"]);
  });
});

test("without a ValidationMethod, mail goes out and no record is named", async () => {
  const aws = await stacks();
  expect(await aws.create({ Certificate: certificate({ DomainName: "example.com" }) })).toBe("CREATE_IN_PROGRESS");
  expect(await aws.story()).not.toContain("Certificate CREATE_IN_PROGRESS Content of DNS");
  expect(await aws.codes()).toEqual(["AWAITING_EMAIL"]);
});

test.each([
  [
    "12 hours",
    {},
    "719m",
    "Resource timed out waiting for completion",
    "The following resource(s) failed to create: [Certificate]. ",
  ],
  [
    "36 hours with a role",
    { RoleARN: "arn:aws:iam::000000000000:role/deploy" },
    "2159m",
    "Resource timed out waiting for completion",
    "The following resource(s) failed to create: [Certificate]. ",
  ],
  [
    "TimeoutInMinutes",
    { TimeoutInMinutes: 30 },
    "29m",
    "Resource creation cancelled",
    "Stack creation time exceeded the specified timeout. ",
  ],
])("it gives up after %s", async (_case, input, almost, reason, stackReason) => {
  const aws = await stacks();
  await aws.create({ Certificate: waiting() }, input);
  await aws.advance(almost);
  expect(await aws.status()).toBe("CREATE_IN_PROGRESS");
  await aws.advance("100h");
  expect((await aws.story()).slice(-5)).toEqual([
    `Certificate CREATE_FAILED ${reason}`,
    `site ROLLBACK_IN_PROGRESS ${stackReason}Rollback requested by user.`,
    "Certificate DELETE_IN_PROGRESS",
    "Certificate DELETE_COMPLETE",
    "site ROLLBACK_COMPLETE",
  ]);
  const events = await aws.events();
  expect(Math.round((events.at(-1).Timestamp - events[0].Timestamp) / 60_000)).toBe(Number.parseInt(almost, 10) + 1);
  expect([await aws.codes(), await aws.certificates()]).toEqual([["RECORD_MISSING"], []]);
});

test("--fail-stuck fails the wait with its findings", async () => {
  const aws = await stacks({ failStuck: "0.05s" });
  await aws.create({ Certificate: waiting() }, { DisableRollback: true });
  expect(await aws.settled()).toBe("CREATE_FAILED");
  expect(await aws.failure()).toMatch(
    /^localacm gave up waiting \(--fail-stuck\)\. RECORD_MISSING wait\.example\.com ACM looks for/,
  );
  expect((await aws.certificateOf()).Status).toBe("PENDING_VALIDATION");
});

test("a waiting stack goes on after a restart", async () => {
  const dataDir = temporaryFolder();
  const first = await stacks({ dataDir });
  await first.create({ Certificate: waiting(), After: topic({}, { DependsOn: "Certificate" }) });
  await first.create({ Certificate: waiting("never.example.com") }, { StackName: "other" });
  const arn = await first.physicalId("Certificate");
  const { ResourceRecord } = (await first.certificateOf()).DomainValidationOptions![0]!;
  await first.server.close();

  // Nothing asks CloudFormation anything until both have happened.
  const second = await stacks({ dataDir });
  const ResourceRecordSet = { ...ResourceRecord, TTL: 60, ResourceRecords: [{ Value: ResourceRecord!.Value }] } as any;
  await second.route53.changeResourceRecordSets({
    HostedZoneId: "ZCOM",
    ChangeBatch: { Changes: [{ Action: "CREATE", ResourceRecordSet }] },
  });
  await second.advance("13h");
  expect([await second.status(), await second.status("other")]).toEqual(["CREATE_COMPLETE", "ROLLBACK_COMPLETE"]);
  expect(await second.physicalId("Certificate")).toBe(arn);
});

test("under AWS's pace the record is named and then noticed some seconds later", async () => {
  const aws = await stacks({ pace: "aws" });
  await aws.create({ Certificate: validated() });
  expect(await aws.story()).toEqual(["site CREATE_IN_PROGRESS User Initiated", "Certificate CREATE_IN_PROGRESS"]);
  await aws.advance("15s");
  expect((await aws.story()).at(-1)).toBe("Certificate CREATE_IN_PROGRESS Content of DNS");
  await aws.advance("2m");
  expect(await aws.status()).toBe("CREATE_COMPLETE");
});

test("tags and logging change in place", async () => {
  const aws = await stacks({ rules: "2018" });
  const tags = (values) => ({ Tags: Object.entries(values).map(([Key, Value]) => ({ Key, Value })) });
  await aws.create({ Certificate: validated(undefined, tags({ a: "1", b: "2" })) }, tags({ team: "web" }));
  const CertificateArn = await aws.physicalId("Certificate");
  await aws.update({
    Certificate: validated(undefined, { ...tags({ b: "3" }), CertificateTransparencyLoggingPreference: "DISABLED" }),
  });
  expect(await aws.certificateOf()).toMatchObject({
    CertificateArn,
    Options: { CertificateTransparencyLoggingPreference: "DISABLED" },
  });
  expect((await aws.acm.listTagsForCertificate({ CertificateArn })).Tags).toEqual(tags({ team: "web", b: "3" }).Tags);

  await aws.update({ Certificate: validated() }, { Tags: [] });
  expect((await aws.acm.listTagsForCertificate({ CertificateArn })).Tags ?? []).toEqual([]);
  expect((await aws.certificateOf()).Options?.CertificateTransparencyLoggingPreference).toBe("ENABLED");
});

test("the account's days before expiry are set, changed and restored", async () => {
  const aws = await stacks();
  const template = (DaysBeforeExpiry) => ({
    Account: {
      Type: "AWS::CertificateManager::Account",
      Properties: { ExpiryEventsConfiguration: { DaysBeforeExpiry } },
    },
  });
  const days = async () => (await aws.acm.getAccountConfiguration({})).ExpiryEvents?.DaysBeforeExpiry;
  await aws.create(template(10));
  expect([await days(), await aws.physicalId("Account")]).toEqual([10, "000000000000"]);
  await aws.update(template(20));
  expect(await days()).toBe(20);
  expect(await aws.update(template(0))).toBe("UPDATE_ROLLBACK_COMPLETE");
  await aws.remove();
  expect(await days()).toBe(45);
});

test("CFN-3: a stack's certificates count toward the quota", async () => {
  const aws = await stacks();
  await aws.control("PUT", "quotas", { certificates: 1 });
  const resources = {
    First: validated("a.example.com"),
    Second: validated("b.example.com", {}, { DependsOn: "First" }),
  };
  expect(await aws.create(resources)).toBe("ROLLBACK_COMPLETE");
  expect(await aws.failure()).toContain("Cannot request more certificates in this account");
});
