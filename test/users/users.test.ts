import { certificateAt, expectError, issued, request, writeOutside } from "../support/acm";
import { backend } from "../support/backend";

const ELB = "arn:aws:elasticloadbalancing:us-east-1:000000000000";
const BALANCER = `${ELB}:loadbalancer/app/web/50dc6c495c0c9188`;
const listener = (id) => `${ELB}:listener/app/web/50dc6c495c0c9188/${id}`;
const DISTRIBUTION = "arn:aws:cloudfront::000000000000:distribution/E12KXPQHVLSYVC";
const NO_SUCH =
  "The specified SSL certificate doesn't exist, isn't in us-east-1 region, isn't valid, or doesn't include a valid certificate chain.";

const attach = (aws, kind, id, certificates, more = {}) =>
  aws.control("PUT", "users", {
    kind,
    id,
    region: "us-east-1",
    certificateArns: certificates.map((each) => each.arn ?? each),
    ...more,
  });
const release = (aws, id) => aws.control("DELETE", "users", { id, region: "us-east-1" });
const inUseBy = async (certificate) => (await certificate.detail()).InUseBy;

test("a load balancer is listed once, until its last listener lets go", async () => {
  const aws = await backend();
  const [first, second] = [await issued(aws, "a.example.com"), await issued(aws, "b.example.com")];
  expect(await attach(aws, "load-balancer", listener("1"), [first])).toEqual({ inUseBy: [BALANCER] });
  await attach(aws, "load-balancer", listener("2"), [first]);
  expect(await inUseBy(first)).toEqual([BALANCER]);
  await expectError(aws.acm.deleteCertificate(first), "ResourceInUseException");

  await attach(aws, "load-balancer", listener("1"), [second]);
  expect([await inUseBy(first), await inUseBy(second)]).toEqual([[BALANCER], [BALANCER]]);
  await attach(aws, "load-balancer", `${listener("2")}_extra`, [first]);
  await release(aws, listener("2"));
  expect([await inUseBy(first), await inUseBy(second)]).toEqual([[], [BALANCER]]);
  await release(aws, BALANCER);
  expect([await inUseBy(second), await aws.control("GET", "users")]).toEqual([[], { users: [] }]);
});

const CERTIFICATES = {
  "from another region": (aws) => issued(aws.as({ region: "us-west-2" })),
  "of another account": (aws) => issued(aws.as({ account: "111111111111" })),
  "that is pending": (aws) => request(aws),
  "that does not exist": (aws) => certificateAt(aws, "arn:aws:acm:us-east-1:000000000000:certificate/none"),
  "with an EC key": (aws) => issued(aws, "example.com", { KeyAlgorithm: "EC_prime256v1" }),
  "for the wildcard alone": (aws) => issued(aws, "*.example.com"),
};

test.each([
  ["load-balancer", "from another region", "WRONG_REGION", "ValidationError", "Certificate ARN 'ARN' is not valid"],
  ["load-balancer", "of another account", "WRONG_ACCOUNT", "CertificateNotFound", "Certificate 'ARN' not found"],
  ["load-balancer", "that does not exist", "CERTIFICATE_MISSING", "CertificateNotFound", "Certificate 'ARN' not found"],
  [
    "load-balancer",
    "that is pending",
    "NOT_ISSUED",
    "UnsupportedCertificate",
    "The certificate 'ARN' must have a fully-qualified domain name, a supported signature, and a supported key size.",
  ],
  [
    "classic-load-balancer",
    "with an EC key",
    "KEY_UNSUPPORTED",
    "CertificateNotFound",
    "Server Certificate not found for the key: ARN",
  ],
  [
    "elastic-beanstalk",
    "that is pending",
    "NOT_ISSUED",
    "CertificateNotFound",
    "Creating Load Balancer listener failed Reason: Server Certificate not found for the key: ARN",
  ],
  ["cloudfront", "from another region", "WRONG_REGION", "InvalidViewerCertificate", NO_SUCH],
  ["cloudfront", "that is pending", "NOT_ISSUED", "InvalidViewerCertificate", NO_SUCH],
  [
    "cloudfront",
    "for the wildcard alone",
    "NAME_NOT_COVERED",
    "InvalidViewerCertificate",
    "The certificate that is attached to your distribution doesn't cover the alternate domain name (CNAME) that you're trying to add.",
  ],
  [
    "api-gateway-edge",
    "from another region",
    "WRONG_REGION",
    "BadRequestException",
    "Invalid certificate ARN: ARN. Certificate must be in 'us-east-1'.",
  ],
  [
    "api-gateway-regional",
    "for the wildcard alone",
    "NAME_NOT_COVERED",
    "BadRequestException",
    "The domain name to be created is not covered by the provided certificate.",
  ],
  ["cognito", "from another region", "WRONG_REGION", "InvalidParameterException", NO_SUCH],
])("REG-2 USE-1 USE-3: %s refuses a certificate %s", async (kind, which, finding, code, message) => {
  const aws = await backend();
  const certificate = await CERTIFICATES[which](aws);
  const { refusal } = await attach(aws, kind, `${ELB}:loadbalancer/web`, [certificate], {
    domainNames: ["example.com"],
  });
  expect(refusal).toMatchObject({
    code,
    message: message.replace(/(?<!ertificate )ARN/, certificate.arn),
    findings: [{ code: finding }],
  });
  expect(await aws.control("GET", "users")).toEqual({ users: [] });
});

test("explain says which of CloudFront's four causes it was, and a refused change leaves the old certificate in use", async () => {
  const aws = await backend();
  const [near, far] = [await issued(aws), await issued(aws.as({ region: "us-west-2" }))];
  const site = { region: "us-west-2", domainNames: ["Example.com"] };
  await attach(aws, "cloudfront", DISTRIBUTION, [near], site);
  await attach(aws, "cloudfront", DISTRIBUTION, [far], site);
  expect([await far.codes(), await inUseBy(far), await inUseBy(near)]).toEqual([["WRONG_REGION"], [], [DISTRIBUTION]]);
  expect((await attach(aws, "cloudfront", DISTRIBUTION, [], site)).refusal.message).toContain(
    "you must attach a trusted certificate",
  );
});

test("a load balancer takes IAM certificates and EC keys, and keeps a certificate that has expired", async () => {
  const aws = await backend();
  const certificate = await CERTIFICATES["with an EC key"](aws);
  const given = [certificate, "arn:aws:iam::000000000000:server-certificate/old"];
  await attach(aws, "load-balancer", listener("1"), given);
  await aws.control("DELETE", `dns/${(await certificate.records())[0].Name}/CNAME`);
  await aws.advance("200d");
  expect(await attach(aws, "load-balancer", listener("1"), given)).toEqual({ inUseBy: [BALANCER] });
  expect((await attach(aws, "load-balancer", listener("2"), given)).refusal.findings[0].message).toContain("EXPIRED");
});

test("Cognito wants an address for the parent domain, and holds the certificate from an account of AWS's", async () => {
  const aws = await backend();
  const certificate = await issued(aws, "auth.example.com");
  const add = () => attach(aws, "cognito", "pool/auth", [certificate], { domainNames: ["auth.example.com"] });
  expect((await add()).refusal.message).toContain("please ensure an A record exists for the root domain.");
  await writeOutside(aws, { Name: "example.com", Type: "A", Value: "192.0.2.1" });
  await add();
  expect(await inUseBy(certificate)).toEqual([
    expect.stringMatching(/^arn:aws:cloudfront::(?!0{12})\d{12}:distribution\/E\w{13}$/),
  ]);
});

test("under AWS's pace a load balancer lets go after seconds, and API Gateway after minutes", async () => {
  const aws = await backend({ pace: "aws", autoIssue: true });
  const certificate = await request(aws);
  await aws.advance("1m");
  await attach(aws, "load-balancer", listener("1"), [certificate]);
  await attach(aws, "api-gateway-regional", "api", [certificate], { domainNames: ["example.com"] });
  await release(aws, listener("1"));
  await release(aws, "api");
  expect(await inUseBy(certificate)).toHaveLength(4);
  await aws.advance("10s");
  expect(await inUseBy(certificate)).toEqual(
    Array(3).fill(expect.stringContaining(":loadbalancer/app/prod-iad-1-cdtls-1-2-")),
  );
  await aws.advance("5m");
  expect(await inUseBy(certificate)).toEqual([]);
});

test("by the rules of 2018, a listener serves the certificate at its load balancer's name, which renews it", async () => {
  const aws = await backend({ rules: "2018" });
  const certificate = await request(aws, "www.example.com", { ValidationMethod: "EMAIL" });
  await aws.control("POST", `mail/${(await certificate.mail())[0].id}/approve`);
  const dnsName = "web-1.us-east-1.elb.amazonaws.com";
  await attach(aws, "load-balancer", BALANCER, [], { dnsName });
  await attach(aws, "load-balancer", listener("1"), [certificate]);
  await writeOutside(aws, { Name: "www.example.com", Type: "CNAME", Value: dnsName });
  await certificate.advanceTo(50);
  expect((await certificate.detail()).RenewalSummary.RenewalStatus).toBe("SUCCESS");
});

test.each([
  ["www.example.com", true],
  ["login.example.com", true],
  ["test.login.example.com", false],
  ["example.com", false],
])("NAME-3: *.example.com covers %s: %s", async (name, isCovered) => {
  const aws = await backend();
  const certificate = await issued(aws, "*.example.com");
  await attach(aws, "cloudfront", DISTRIBUTION, [certificate], { domainNames: [name] });
  expect(await inUseBy(certificate)).toEqual(isCovered ? [DISTRIBUTION] : []);
});

test.each([
  ["api-gateway-edge", /^arn:aws:cloudfront::(?!0{12})\d{12}:distribution\//],
  ["api-gateway-regional", /^arn:aws:elasticloadbalancing:us-east-1:(?!0{12})\d{12}:loadbalancer\/app\//],
])("USE-4: %s holds the certificate from an account of AWS's, until the domain goes", async (kind, holder) => {
  const aws = await backend();
  const certificate = await issued(aws, "api.example.com");
  await attach(aws, kind, "api.example.com", [certificate], { domainNames: ["api.example.com"] });
  expect(await inUseBy(certificate)).toEqual(expect.arrayContaining([expect.stringMatching(holder)]));
  await release(aws, "api.example.com");
  expect(await inUseBy(certificate)).toEqual([]);
});

test("a body that makes no sense is refused", async () => {
  const aws = await backend();
  await expect(attach(aws, "toaster", "x", [])).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining('"kind" must'),
  });
  await expect(aws.control("DELETE", "users", { id: "x" })).rejects.toThrow('The body needs "region".');
});
