import { CloudTrail } from "@aws-sdk/client-cloudtrail";
import { Ring } from "../../server/cloudtrail/ring";
import { stacks, validated } from "../cloudformation/support";
import { certificateAt, expectError, issued, LOAD_BALANCER, request } from "../support/acm";
import { backend } from "../support/backend";
import { describeWithOpenssl, importInput, makeCertificate } from "../support/openssl";
import { temporaryFolder } from "../support/tools";
import { ACCOUNT, assume, rawCall, records, user } from "./support";

const UUID = expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
const ACM = { EventSource: "acm.amazonaws.com" };
const KMS = { EventSource: "kms.amazonaws.com" };
const CLASSIC = `arn:aws:elasticloadbalancing:us-east-1:${ACCOUNT}:loadbalancer/web`;
const last = async (aws, EventName) => (await records(aws, { EventName })).at(-1);
const names = async (aws, attribute?) => (await records(aws, attribute)).map(({ eventName }) => eventName);
const bytes = (text) => ({
  hb: [...Buffer.from(text)],
  ...{ offset: 0, isReadOnly: false, bigEndian: true, nativeByteOrder: false, mark: -1, position: 0, address: 0 },
  ...{ limit: text.length, capacity: text.length },
});
const MASKED = bytes("**********");

test("TRAIL-2 TRAIL-5 TRAIL-10 a record's fields", async () => {
  const aws = await backend();
  const { CertificateArn, $metadata } = await aws.acm.requestCertificate({
    DomainName: "www.example.com",
    SubjectAlternativeNames: ["example.com"],
    DomainValidationOptions: [{ DomainName: "www.example.com", ValidationDomain: "example.com" }],
    IdempotencyToken: "once",
  });
  expect(await records(aws, ACM)).toEqual([
    {
      eventVersion: "1.04",
      userIdentity: {
        type: "Root",
        principalId: ACCOUNT,
        arn: `arn:aws:iam::${ACCOUNT}:root`,
        accountId: ACCOUNT,
        accessKeyId: "test",
      },
      eventTime: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/),
      eventSource: "acm.amazonaws.com",
      eventName: "RequestCertificate",
      awsRegion: "us-east-1",
      sourceIPAddress: "127.0.0.1",
      userAgent: expect.stringContaining("aws-sdk-js"),
      requestParameters: {
        domainName: "www.example.com",
        subjectAlternativeNames: ["example.com"],
        domainValidationOptions: [{ domainName: "www.example.com", validationDomain: "example.com" }],
        idempotencyToken: "once",
      },
      responseElements: { certificateArn: CertificateArn },
      requestID: $metadata.requestId,
      eventID: UUID,
      eventType: "AwsApiCall",
      recipientAccountId: ACCOUNT,
    },
  ]);
});

test("TRAIL-1 TRAIL-4 IAM-6 each call is recorded with its parameters, in its account and region", async () => {
  const aws = await backend();
  const { CertificateArn, arn: certificateArn } = await request(aws, "example.com", { ValidationMethod: "EMAIL" });
  const [Tags, tags] = [[{ Key: "a", Value: "b" }], [{ key: "a", value: "b" }]];
  await aws.acm.describeCertificate({ CertificateArn });
  await aws.acm.addTagsToCertificate({ CertificateArn, Tags });
  await aws.acm.listTagsForCertificate({ CertificateArn });
  await aws.acm.removeTagsFromCertificate({ CertificateArn, Tags });
  await aws.acm.listCertificates({ MaxItems: 1000, CertificateStatuses: ["ISSUED"] });
  await aws.acm.resendValidationEmail({ CertificateArn, Domain: "example.com", ValidationDomain: "example.com" });
  const Options = { CertificateTransparencyLoggingPreference: "DISABLED" as const };
  await aws.acm.updateCertificateOptions({ CertificateArn, Options }).catch(() => {});
  await aws.acm.deleteCertificate({ CertificateArn });
  const seen = (await records(aws, ACM)).slice(1);
  expect(seen.map((record) => [record.eventName, record.requestParameters])).toEqual([
    ["DescribeCertificate", { certificateArn }],
    ["AddTagsToCertificate", { certificateArn, tags }],
    ["ListTagsForCertificate", { certificateArn }],
    ["RemoveTagsFromCertificate", { certificateArn, tags }],
    ["ListCertificates", { maxItems: 1000, certificateStatuses: ["ISSUED"] }],
    ["ResendValidationEmail", { certificateArn, domain: "example.com", validationDomain: "example.com" }],
    ["UpdateCertificateOptions", { certificateArn, options: { certificateTransparencyLoggingPreference: "DISABLED" } }],
    ["DeleteCertificate", { certificateArn }],
  ]);
  expect(seen.map((record) => record.responseElements)).toEqual(Array(8).fill(null));
  expect(await records(aws.as({ region: "eu-west-1" }))).toEqual([]);
  expect(await records(aws.as({ account: "111111111111" }))).toEqual([]);
});

test("TRAIL-3 TRAIL-12 users, roles, stacks and the console are told apart", async () => {
  const aws = await stacks();
  const alice = await user(aws, "alice", []);
  await request(alice);
  await request(await assume(aws, "deployer"));
  await alice.create({ Certificate: validated() });
  await rawCall(aws.endpoint, "RequestCertificate", { DomainName: "example.com" }, { origin: aws.endpoint });
  const [byUser, byRole, byStack, byConsole] = await records(aws, { EventName: "RequestCertificate" });
  const attributes = { mfaAuthenticated: "false", creationDate: expect.any(String) };
  expect(byUser.userIdentity).toEqual({
    type: "IAMUser",
    principalId: expect.stringMatching(/^AIDA\w{17}$/),
    arn: `arn:aws:iam::${ACCOUNT}:user/alice`,
    accountId: ACCOUNT,
    accessKeyId: "AKIAALICE",
    userName: "alice",
  });
  expect(byRole.userIdentity).toMatchObject({
    type: "AssumedRole",
    arn: `arn:aws:sts::${ACCOUNT}:assumed-role/deployer/job`,
    sessionContext: { attributes, sessionIssuer: { type: "Role", arn: `arn:aws:iam::${ACCOUNT}:role/deployer` } },
  });
  expect(byStack).toMatchObject({
    sourceIPAddress: "cloudformation.amazonaws.com",
    userIdentity: { userName: "alice", invokedBy: "cloudformation.amazonaws.com" },
  });
  expect(byConsole).toMatchObject({
    userAgent: "signin.amazonaws.com",
    userIdentity: { invokedBy: "signin.amazonaws.com", sessionContext: { attributes } },
  });
});

test("refused calls are recorded with their errors", async () => {
  const aws = await backend({ enforceIam: true });
  const CertificateArn = `arn:aws:acm:us-east-1:${ACCOUNT}:certificate/none`;
  await expectError(aws.acm.deleteCertificate({ CertificateArn }), "ResourceNotFoundException");
  await expectError(aws.acm.deleteCertificate({ CertificateArn: "none" }), "ValidationException");
  await expectError(request(await user(aws, "alice", [])), "AccessDeniedException");
  expect(await records(aws)).toMatchObject([
    { errorCode: "ResourceNotFoundException", requestParameters: { certificateArn: CertificateArn } },
    { errorCode: "ValidationException", requestParameters: null },
    { errorCode: "AccessDenied", errorMessage: expect.stringContaining("user/alice is not authorized") },
  ]);
});

test("TRAIL-6 TRAIL-9 a certificate's text is recorded, but not its key or the passphrase", async () => {
  const aws = await backend();
  const { CertificateArn } = await issued(aws, "example.com", {
    KeyAlgorithm: "EC_prime256v1",
    Options: { Export: "ENABLED" },
  });
  const { Certificate: certificate, CertificateChain: certificateChain } = await aws.acm.getCertificate({
    CertificateArn,
  });
  await aws.acm.exportCertificate({ CertificateArn, Passphrase: Buffer.from("open sesame") });
  expect((await last(aws, "GetCertificate")).responseElements).toEqual({ certificate, certificateChain });
  const { requestParameters, responseElements } = await last(aws, "ExportCertificate");
  expect(requestParameters).toEqual({ certificateArn: CertificateArn, passphrase: MASKED });
  expect(responseElements).toEqual({ certificate, certificateChain, privateKey: "**********" });
});

describeWithOpenssl("imports", () => {
  test("TRAIL-7 TRAIL-8 bytes are shown as buffers, and a key is masked wherever it was put", async () => {
    const aws = await backend();
    const { pem, key } = makeCertificate();
    const { CertificateArn } = await aws.acm.importCertificate(importInput({ pem, key }));
    await expectError(aws.acm.importCertificate(importInput({ pem: key, key: pem })), "ValidationException");
    const [good, swapped] = await records(aws, ACM);
    expect(good.requestParameters).toEqual({ certificate: bytes(pem), privateKey: MASKED });
    expect(good.responseElements).toEqual({ certificateArn: CertificateArn });
    expect(swapped.requestParameters).toEqual({ certificate: MASKED, privateKey: MASKED });
  });

  test("KEY-1 the first request or import makes the key of its account and region", async () => {
    const aws = await backend();
    const owners = async () =>
      (await aws.control("GET", "keys")).keys.map((key) => `${key.account} ${key.region} ${key.alias}`);
    expect(await owners()).toEqual([]);
    const { CertificateArn } = await issued(aws, "example.com", { KeyAlgorithm: "EC_prime256v1" });
    await aws.acm.getCertificate({ CertificateArn });
    await request(aws);
    await aws.as({ region: "eu-west-1" }).acm.importCertificate(importInput(makeCertificate()));
    await request(aws.as({ account: "111111111111" }));
    expect(await owners()).toEqual([
      `${ACCOUNT} us-east-1 alias/aws/acm`,
      `${ACCOUNT} eu-west-1 alias/aws/acm`,
      "111111111111 us-east-1 alias/aws/acm",
    ]);
  });
});

test("KEY-3 a user has a grant for as long as it uses the certificate", async () => {
  const aws = await backend();
  const certificate = await issued(aws);
  const grants = async () => (await aws.control("GET", "keys")).keys[0].grants;
  await certificate.use();
  await certificate.use();
  const encryptionContextEquals = { "aws:acm:arn": certificate.arn, "aws:elasticloadbalancing:arn": LOAD_BALANCER };
  const [grant, ...others] = await grants();
  expect([grant, others]).toMatchObject([{ operations: ["Decrypt"], constraints: { encryptionContextEquals } }, []]);
  await certificate.release();
  expect(await grants()).toEqual([]);
  expect(await names(aws, KMS)).toEqual(["Encrypt", "CreateGrant", "Decrypt", "RetireGrant"]);
  expect((await last(aws, "RetireGrant")).requestParameters).toEqual({ grantId: grant.grantId });
  expect((await last(aws, "CreateListener")).requestParameters.certificates).toEqual([
    { certificateArn: certificate.arn },
  ]);
});

test("TRAIL-11 TRAIL-13 TRAIL-14 TRAIL-15 the records of KMS and of a load balancer", async () => {
  const aws = await backend();
  const certificate = await issued(aws);
  await certificate.use({ resourceArn: CLASSIC });
  expect(await last(aws, "CreateLoadBalancer")).toMatchObject({
    eventVersion: "1.03",
    eventSource: "elasticloadbalancing.amazonaws.com",
    requestParameters: {
      loadBalancerName: "web",
      listeners: [{ sSLCertificateId: certificate.arn, protocol: "HTTPS", loadBalancerPort: 443, instancePort: 80 }],
    },
    responseElements: { dNSName: expect.stringMatching(/^web-\d+\.us-east-1\.elb\.amazonaws\.com$/) },
  });
  const common = {
    ...{ eventVersion: "1.03", eventType: "AwsServiceEvent", sourceIPAddress: "AWS Internal", readOnly: true },
    responseElements: null,
    resources: [{ ARN: (await aws.control("GET", "keys")).keys[0].arn, accountId: ACCOUNT }],
  };
  const context = { "aws:acm:arn": certificate.arn };
  expect(await last(aws, "Encrypt")).toMatchObject({
    ...common,
    userIdentity: { type: "IAMUser", userName: "acm" },
    userAgent: "aws-internal",
    requestParameters: { keyId: `arn:aws:kms:us-east-1:${ACCOUNT}:alias/aws/acm`, encryptionContext: context },
  });
  expect(await last(aws, "Decrypt")).toMatchObject({
    ...common,
    userIdentity: { type: "AssumedRole", sessionContext: { sessionIssuer: { userName: "DecryptACMCertificate" } } },
    userAgent: "aws-internal/3",
    requestParameters: { encryptionContext: { ...context, "aws:elasticloadbalancing:arn": CLASSIC } },
  });
  await (await issued(aws)).use({ resourceArn: CLASSIC });
  expect(await names(aws, { ResourceName: "web" })).toEqual([
    "CreateLoadBalancer",
    "SetLoadBalancerListenerSSLCertificate",
  ]);
});

test("a renewal has a new key, which its users decrypt", async () => {
  const aws = await backend();
  const certificate = await issued(aws);
  await certificate.use();
  await certificate.advanceTo(20);
  // The records of the request are over 90 days old by now.
  expect(await names(aws, KMS)).toEqual(["Encrypt", "Decrypt"]);
});

describe("LookupEvents", () => {
  test("finds by each attribute and by time, and forgets after 90 days", async () => {
    const aws = await backend();
    const trail = new CloudTrail(aws.config);
    const { arn } = await request(aws);
    const { now } = await aws.advance("1h");
    await certificateAt(await user(aws, "alice", []), arn).detail();
    const { Events } = await trail.lookupEvents({ StartTime: new Date(now) });
    const Resources = [{ ResourceType: "AWS::CertificateManager::Certificate", ResourceName: arn }];
    expect(Events).toMatchObject([
      { EventName: "DescribeCertificate", ReadOnly: "true", Username: "alice", Resources },
    ]);
    for (const attribute of [{ EventId: Events![0].EventId }, { Username: "alice" }, { AccessKeyId: "AKIAALICE" }])
      expect(await names(aws, attribute)).toEqual(["DescribeCertificate"]);
    for (const attribute of [{ ResourceName: arn }, { ResourceType: Resources[0].ResourceType }])
      expect(await names(aws, attribute)).toEqual(["RequestCertificate", "DescribeCertificate"]);
    expect(await names(aws, { ReadOnly: "false" })).toEqual(["RequestCertificate"]);
    expect((await trail.lookupEvents({ EndTime: new Date(Date.parse(now) - 60_000) })).Events).toHaveLength(2);
    await aws.advance(`${90 * 24 * 60 - 30}m`);
    expect(await names(aws)).toEqual(["DescribeCertificate"]);
    await aws.control("POST", "reset");
    expect(await names(aws)).toEqual([]);
  });

  test.each([
    [{ MaxResults: 51 }, "InvalidMaxResultsException"],
    [{ NextToken: "nonsense" }, "InvalidNextTokenException"],
    [{ StartTime: new Date(2000), EndTime: new Date(1000) }, "InvalidTimeRangeException"],
    [{ LookupAttributes: [{ AttributeKey: "__proto__", AttributeValue: "a" }] }, "InvalidLookupAttributesException"],
  ])("refuses %j", async (input: any, error) => {
    await expectError(new CloudTrail((await backend()).config).lookupEvents(input), error);
  });

  test("the history is bounded, and reads do not push changes out of it", async () => {
    const aws = await backend();
    await request(aws);
    // 16 MiB hold sixteen of these.
    for (let MaxItems = 1; MaxItems <= 20; MaxItems++)
      await rawCall(aws.endpoint, "ListCertificates", JSON.stringify({ MaxItems }).padEnd(1024 * 1024));
    expect(await names(aws)).toEqual(["RequestCertificate", ...Array(16).fill("ListCertificates")]);
  });

  test("calls that repeat keep their own ids, parameters and callers", async () => {
    const aws = await backend();
    const alice = await user(aws, "alice", []);
    const expected: unknown[] = [];
    for (const [at, { acm, config }] of [aws, aws, alice, alice, aws].entries()) {
      const { $metadata } = await acm.listCertificates({ MaxItems: at + 1 });
      const userIdentity = { accessKeyId: config.credentials.accessKeyId };
      expected.push({ requestID: $metadata.requestId, requestParameters: { maxItems: at + 1 }, userIdentity });
    }
    expect(await records(aws)).toMatchObject(expected);
  });

  test("the ring keeps the latest 10,000 entries", () => {
    const ring = new Ring();
    for (let sequence = 1; sequence <= 25_000; sequence++)
      ring.add({ sequence, name: `${sequence >> 2}`, caller: {}, origin: { requestId: "", bytes: 1000 } } as any);
    const kept = ring.newestFirst().map(({ sequence, name }) => `${sequence} ${name}`);
    expect(kept).toEqual(Array.from({ length: 10_000 }, (_, back) => `${25_000 - back} ${(25_000 - back) >> 2}`));
  });

  test("pages hold each event once, and the changes outlive a restart", async () => {
    const dataDir = temporaryFolder();
    const aws = await backend({ dataDir });
    for (let count = 0; count < 60; count++) await request(aws, `n${count}.example.com`);
    const before = await records(aws, ACM);
    expect(before.map((record) => record.requestParameters.domainName)).toEqual(
      Array.from({ length: 60 }, (_, count) => `n${count}.example.com`),
    );
    await aws.server.close();
    expect(await records(await backend({ dataDir }), ACM)).toEqual(before);
  });
});
