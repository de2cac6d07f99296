import { expectError, request } from "./support/acm";
import { backend } from "./support/backend";
import { describeWith, onPath, succeed } from "./support/tools";

const acm = (operation, body) => [
  "/",
  { method: "POST", headers: { "x-amz-target": `CertificateManager.${operation}` }, body },
];
const route53 = (body) => ["/2013-04-01/hostedzone", { method: "POST", body }];
const signedFor = (service) => ({
  authorization: `AWS4-HMAC-SHA256 Credential=test/20260101/us-east-1/${service}/aws4_request`,
});
const form = { "content-type": "application/x-www-form-urlencoded" };

test.each([
  ["malformed JSON", acm("RequestCertificate", '{"DomainName":'), 400, '"SerializationException".*not valid JSON'],
  ["JSON that is no object", acm("RequestCertificate", "[]"), 400, "The request must be an object"],
  [
    "a wrong type",
    acm("RequestCertificate", '{"DomainName":"example.com","Tags":[{"Key":1}]}'),
    400,
    "'tags.1.member.key' must be a string",
  ],
  ["bad base64", acm("ImportCertificate", '{"Certificate":"-----BEGIN"}'), 400, "'certificate' must be base64"],
  [
    "an operation that is not modelled",
    acm("CreateAcmeEndpoint", "{}"),
    400,
    '"UnknownOperationException".*CreateAcmeEndpoint.*not modelled',
  ],
  [
    "a body over the limit",
    acm("ListCertificates", " ".repeat(4 * 1024 * 1024 + 1)),
    413,
    "over the limit of 4194304 bytes",
  ],
  ["malformed XML", route53("<a><b></a>"), 400, "<Code>InvalidInput</Code><Message>Invalid XML"],
  ["a DOCTYPE", route53('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), 400, "DOCTYPE"],
  [
    "a missing member",
    route53("<CreateHostedZoneRequest><Name>example.com</Name></CreateHostedZoneRequest>"),
    400,
    "Value null at 'callerReference'",
  ],
  [
    "a path that is not modelled",
    ["/2013-04-01/healthcheck", {}],
    400,
    "<Code>InvalidAction</Code>.*healthcheck.*not modelled",
  ],
  [
    "an action that is not modelled",
    ["/", { method: "POST", headers: form, body: "Action=GetSessionToken&Version=2011-06-15" }],
    400,
    "<Code>InvalidAction</Code>.*GetSessionToken",
  ],
  [
    "a service that is not modelled",
    ["/", { method: "POST", headers: { ...form, ...signedFor("sns") }, body: "Action=ListTopics" }],
    400,
    "<Message>.*ListTopics.*sns.*not modelled",
  ],
  ["a request for no service", ["/", {}], 404, "/_localacm/"],
])("%s gets a 4xx in AWS's shape that names the cause", async (_, [path, init]: any, status, pattern) => {
  const aws = await backend();
  const reply = await fetch(aws.endpoint + path, init);
  expect([reply.status, await reply.text()]).toEqual([status, expect.stringMatching(new RegExp(pattern))]);
  expect(reply.headers.get("x-amzn-requestid")).toMatch(/^[0-9a-f-]{36}$/);
  expect((await aws.acm.listCertificates({})).CertificateSummaryList).toEqual([]);
});

test.each([
  ["POST", "clock", { advance: "3 days" }, 400, "is not a duration"],
  ["POST", "clock", { advance: "999999d" }, 400, "at most 100 years"],
  ["POST", "clock", {}, 400, 'needs "advance"'],
  ["PUT", "dns/example.com/BOGUS", { values: ["a"] }, 400, "is not a record type"],
  ["PUT", "dns/example.com/CAA", { values: ["amazon.com"] }, 400, '0 issue "amazon.com"'],
  ["PUT", "dns/example.com/A", { values: "192.0.2.1" }, 400, "must be a list"],
  ["PUT", "usage", { certificateArn: "arn:none", resourceArn: "arn:aws:s3:::a" }, 404, "no certificate"],
  ["POST", "faults", { action: "acm:Describe", error: "ThrottlingException" }, 400, "not modelled"],
  ["POST", "faults", { domain: "example.com", failureReason: "NOPE" }, 400, "CAA_ERROR"],
  ["POST", "mail/1/approve", undefined, 404, "no message"],
  ["GET", "explain?subject=nothing", undefined, 404, "nothing"],
  ["GET", "nowhere", undefined, 404, "no control route"],
])("the control API refuses %s %s %j", async (method, route, body, status, text) => {
  const aws = await backend();
  await expect(aws.control(method, route, body)).rejects.toMatchObject({
    status,
    message: expect.stringContaining(text),
  });
});

test("health answers under LocalStack's path too, and outside records read back", async () => {
  const aws = await backend();
  expect(await (await fetch(`${aws.endpoint}/_localstack/health`)).json()).toMatchObject({
    status: "ok",
    version: expect.any(String),
  });
  await aws.control("PUT", "dns/Example.com./mx", { values: ["10 mail.example.com"] });
  expect(await aws.control("GET", "dns/example.com/MX")).toEqual({ values: ["10 mail.example.com"] });
});

test("STS names the caller, and an assumed role acts in the role's account", async () => {
  const aws = await backend({ account: "111111111111" });
  expect(await aws.sts.getCallerIdentity({})).toMatchObject({
    Account: "111111111111",
    Arn: "arn:aws:iam::111111111111:root",
  });
  await expectError(
    aws.sts.assumeRole({ RoleArn: "arn:aws:iam::2:user/nobody", RoleSessionName: "ci" }),
    "ValidationError",
  );
  const { Credentials } = await aws.sts.assumeRole({
    RoleArn: "arn:aws:iam::222222222222:role/ops/dns",
    RoleSessionName: "ci",
  });
  const assumed = aws.as({
    credentials: {
      accessKeyId: Credentials.AccessKeyId,
      secretAccessKey: Credentials.SecretAccessKey,
      sessionToken: Credentials.SessionToken,
    },
  });
  expect((await assumed.sts.getCallerIdentity({})).Arn).toBe("arn:aws:sts::222222222222:assumed-role/dns/ci");
  expect((await request(assumed)).arn).toContain(":222222222222:");
});

describeWith("aws", onPath("aws"), "the AWS command line", () => {
  test("takes a certificate from request to issue, with its own waiters", async () => {
    const { endpoint } = await backend({ zone: "example.com=Z1" });
    const aws = async (...args) =>
      JSON.parse(
        (await succeed("aws", ["--endpoint-url", endpoint, "--region", "us-east-1", "--output", "json", ...args])) ||
          "{}",
      );
    const { CertificateArn } = await aws(
      "acm",
      "request-certificate",
      "--domain-name",
      "example.com",
      "--validation-method",
      "DNS",
    );
    const { Certificate } = await aws("acm", "describe-certificate", "--certificate-arn", CertificateArn);
    const { Name, Type, Value } = Certificate.DomainValidationOptions[0].ResourceRecord;
    const batch = {
      Changes: [{ Action: "CREATE", ResourceRecordSet: { Name, Type, TTL: 60, ResourceRecords: [{ Value }] } }],
    };
    await aws(
      "route53",
      "change-resource-record-sets",
      "--hosted-zone-id",
      "/hostedzone/Z1",
      "--change-batch",
      JSON.stringify(batch),
    );
    expect(await aws("acm", "wait", "certificate-validated", "--certificate-arn", CertificateArn)).toEqual({});
  }, 60_000);
});
