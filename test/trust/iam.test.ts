import { ACM } from "@aws-sdk/client-acm";
import { S3 } from "@aws-sdk/client-s3";
import { body, stacks, validated } from "../cloudformation/support";
import { createZone, expectError, issued, request, writeRecord } from "../support/acm";
import { describeWithOpenssl, importInput, makeCertificate } from "../support/openssl";
import { describeWith, onPath, run } from "../support/tools";
import { ACCOUNT, allow, assume, deny, managed, policy, rawCall, user } from "./support";

const enforcing = () => stacks({ enforceIam: true });
const denied = (call, message?) => expectError(call, "AccessDeniedException", message);
const ADMIN = managed("AdministratorAccess");
const CERTIFICATES = `arn:aws:acm:us-east-1:${ACCOUNT}:certificate/*`;
const arnOf = (name) => `arn:aws:iam::${ACCOUNT}:${name}`;
const trusting = (Principal, Condition?) => policy({ Effect: "Allow", Action: "sts:AssumeRole", Principal, Condition });

describe("IAM-1 signatures", () => {
  test("root's dummy keys may do anything, in every protocol", async () => {
    const aws = await enforcing();
    await request(aws);
    const zone = await createZone(aws, "example.org");
    await aws.route53.listResourceRecordSets({ HostedZoneId: zone.id, StartRecordName: "*.a b+c~(!).example.org" });
    await aws.s3.createBucket({ Bucket: "templates" });
    await aws.s3.putObject({ Bucket: "templates", Key: "a b/../é+.yaml", Body: "text" });
    expect((await aws.as({ account: "111111111111" }).sts.getCallerIdentity()).Arn).toBe(
      "arn:aws:iam::111111111111:root",
    );
  });

  test.each([
    ["a wrong secret", "test", "wrong", "InvalidSignatureException", "SignatureDoesNotMatch", /does not match/],
    ["an unknown key", "AKIANOBODY", "test", "UnrecognizedClientException", "InvalidClientTokenId", /token .* invalid/],
  ])("%s is refused in each protocol's words", async (_, accessKeyId, secretAccessKey, json, xml, message) => {
    const aws = await enforcing();
    const stranger = aws.as({ credentials: { accessKeyId, secretAccessKey } });
    await expectError(request(stranger), json, message);
    await expectError(stranger.sts.getCallerIdentity(), xml, message);
    await expectError(stranger.route53.listHostedZones(), xml, message);
    await expectError(
      new S3({ ...stranger.config, forcePathStyle: true }).createBucket({ Bucket: "abc" }),
      xml,
      message,
    );
    expect(await aws.certificates()).toEqual([]);
  });

  test.each([
    ["body", (sent) => Object.assign(sent, { body: '{"MaxItems":2}' })],
    ["operation", (sent) => Object.assign(sent.headers, { "x-amz-target": "CertificateManager.SearchCertificates" })],
    ["query", (sent) => Object.assign(sent, { query: { a: "b" } })],
  ])("a request whose %s was changed after signing is refused", async (_, change) => {
    const { acm } = await enforcing();
    acm.middlewareStack.add((next) => (args) => next({ ...args, request: change(args.request) && args.request }), {
      step: "deserialize",
    });
    await expectError(acm.listCertificates({ MaxItems: 1 }), "InvalidSignatureException");
  });

  test("signatures go by real time", async () => {
    const aws = await enforcing();
    await aws.advance("400d");
    await aws.acm.listCertificates();
    const skewed = (minutes) => new ACM({ ...aws.config, systemClockOffset: minutes * 60_000 }).listCertificates();
    await skewed(-4);
    await expectError(skewed(-6), "InvalidSignatureException", /^Signature expired/);
    await expectError(skewed(6), "InvalidSignatureException", /^Signature not yet current/);
  });

  test("an unsigned call is refused, unless it is the console's", async () => {
    const { endpoint } = await enforcing();
    const list = async (headers) => (await rawCall(endpoint, "ListCertificates", {}, headers)).body;
    const authorization = "AWS4-HMAC-SHA256 Credential=test/20240101/us-east-1/acm/aws4_request";
    expect((await list({})).__type).toBe("MissingAuthenticationTokenException");
    expect((await list({ authorization })).__type).toBe("IncompleteSignatureException");
    expect(await list({ authorization, origin: endpoint })).toEqual({ CertificateSummaryList: [] });
  });

  test("without the flag an identity names its caller, and nothing is checked", async () => {
    const aws = await stacks();
    await user(aws, "alice", [], { account: "111111111111" });
    const alice = aws.as({ credentials: { accessKeyId: "AKIAALICE", secretAccessKey: "wrong" } });
    expect((await request(alice)).arn).toContain(":111111111111:");
  });

  describeWith("the AWS command line", onPath("aws"), "the AWS command line", () => {
    test("signs as the backend expects", async () => {
      const { endpoint } = await enforcing();
      const args = "route53 list-resource-record-sets --hosted-zone-id ZCOM --region us-east-1 --endpoint-url".split(
        " ",
      );
      const { output } = await run("aws", [...args, endpoint]);
      expect(output).toContain('"Type": "SOA"');
    });
  });
});

describe("policies", () => {
  test("IAM-1 a user without permissions gets nothing but its own name", async () => {
    const alice = await user(await enforcing(), "alice", []);
    const refusal = (action, target = "") =>
      `User: ${arnOf("user/alice")} is not authorized to perform: ${action}${target} because no identity-based policy allows the ${action} action`;
    await denied(alice.acm.getAccountConfiguration(), refusal("acm:GetAccountConfiguration"));
    await denied(request(alice), refusal("acm:RequestCertificate", ` on resource: ${CERTIFICATES}`));
    await expectError(alice.route53.listHostedZones(), "AccessDenied", refusal("route53:ListHostedZones"));
    await expectError(
      alice.s3.createBucket({ Bucket: "abc" }),
      "AccessDenied",
      /s3:CreateBucket on resource: arn:aws:s3:::abc /,
    );
    expect((await alice.sts.getCallerIdentity()).Arn).toBe(arnOf("user/alice"));
  });

  test("IAM-2 a certificate belongs to its creator's account", async () => {
    const aws = await enforcing();
    const { CertificateArn } = await request(await user(aws, "alice", [ADMIN], { account: "111111111111" }));
    await aws.as({ account: "111111111111" }).acm.describeCertificate({ CertificateArn });
    await expectError(aws.acm.describeCertificate({ CertificateArn }), "ResourceNotFoundException");
  });

  const CALLS = {
    AddTagsToCertificate: { Tags: [{ Key: "a" }] },
    DeleteCertificate: {},
    DescribeCertificate: {},
    ExportCertificate: { Passphrase: Buffer.from("secret") },
    GetCertificate: {},
    ImportCertificate: { Certificate: Buffer.from("a"), PrivateKey: Buffer.from("b") },
    ListTagsForCertificate: {},
    RemoveTagsFromCertificate: { Tags: [{ Key: "a" }] },
    ResendValidationEmail: { Domain: "example.com", ValidationDomain: "example.com" },
    UpdateCertificateOptions: { Options: {} },
  };
  async function allowedTo({ acm }, CertificateArn) {
    const names: string[] = [];
    for (const [name, input] of Object.entries(CALLS)) {
      const reply = await acm[name[0].toLowerCase() + name.slice(1)]({ CertificateArn, ...input }).catch(
        (error) => error,
      );
      if (reply.name !== "AccessDeniedException") names.push(name);
    }
    return names;
  }

  test.each(Object.keys(CALLS))("IAM-4 IAM-6 IAM-8 acm:%s on one ARN allows just that", async (name) => {
    const aws = await enforcing();
    const [mine, other] = [await request(aws), await request(aws)];
    const alice = await user(aws, "alice", [{ Version: "2012-10-17", Statement: allow(`acm:${name}`, mine.arn) }]);
    expect([await allowedTo(alice, other.arn), await allowedTo(alice, mine.arn)]).toEqual([[], [name]]);
  });

  describeWithOpenssl("with an import", () => {
    test("IAM-5 IAM-9 certificate/* covers requests and imports, but a listing needs *", async () => {
      const aws = await enforcing();
      const alice = await user(aws, "alice", [policy(allow("acm:*", CERTIFICATES))]);
      await request(alice);
      await alice.acm.importCertificate(importInput(makeCertificate()));
      await denied(alice.acm.listCertificates());
      expect(await (await user(aws, "bob", [policy(allow("acm:ListCertificates"))])).certificates()).toHaveLength(2);
    });
  });

  test("IAM-7 the managed policies", async () => {
    const aws = await enforcing();
    const { arn } = await request(aws);
    const reader = await user(aws, "reader", [managed("AWSCertificateManagerReadOnly")]);
    expect(await allowedTo(reader, arn)).toEqual(["DescribeCertificate", "GetCertificate", "ListTagsForCertificate"]);
    const full = await user(aws, "full", [managed("AWSCertificateManagerFullAccess")]);
    expect(await allowedTo(full, arn)).toEqual(Object.keys(CALLS));
    await expectError(full.route53.listHostedZones(), "AccessDenied");
    await (await user(aws, "admin", [ADMIN])).route53.listHostedZones();
  });

  test("a denial beats a permission, except for root, and a change counts at once", async () => {
    const aws = await enforcing();
    const policies = [ADMIN, JSON.stringify(policy(deny("ACM:request*")))];
    await denied(request(await user(aws, "alice", policies)), /with an explicit deny in an identity-based policy$/);
    await request(await user(aws, "root", policies));
    const alice = await user(aws, "alice", [ADMIN]);
    await request(alice);
    await aws.control("DELETE", "identities/AKIAALICE");
    await expectError(request(alice), "UnrecognizedClientException");
  });

  test.each([
    [{ StringEquals: { "acm:ValidationMethod": "EMAIL" } }, { ValidationMethod: undefined }],
    [{ "ForAnyValue:StringLike": { "acm:DomainNames": "${*}.*" } }, { SubjectAlternativeNames: ["*.example.com"] }],
    [{ "ForAnyValue:StringNotLike": { "acm:DomainNames": "*example.com" } }, { DomainName: "example.net" }],
    [{ StringNotEquals: { "acm:KeyAlgorithm": "RSA_2048" } }, { KeyAlgorithm: "EC_prime256v1" }],
    [
      { StringEquals: { "acm:CertificateTransparencyLogging": "DISABLED" } },
      { Options: { CertificateTransparencyLoggingPreference: "DISABLED" } },
    ],
    [{ StringEquals: { "acm:Export": "ENABLED" } }, { Options: { Export: "ENABLED" } }],
    [
      { ArnLike: { "acm:CertificateAuthority": "arn:aws:acm-pca:*" } },
      { CertificateAuthorityArn: `arn:aws:acm-pca:us-east-1:${ACCOUNT}:certificate-authority/a` },
    ],
    [{ StringEquals: { "aws:RequestTag/owner": "${aws:username}" } }, { Tags: [{ Key: "owner", Value: "alice" }] }],
    [{ Null: { "aws:TagKeys": false } }, { Tags: [{ Key: "a" }] }],
  ])("IAM-3 a request is denied by %j", async (condition, offending) => {
    const alice = await user(await enforcing(), "alice", [ADMIN, policy(deny("acm:*", "*", condition))]);
    await request(alice);
    await denied(request(alice, "example.com", offending));
  });

  test("IAM-3 conditions on the resource's tags, the region, the address and the clock", async () => {
    const aws = await enforcing();
    const [ours, theirs] = [
      await request(aws, "example.com", { Tags: [{ Key: "team", Value: "web" }] }),
      await request(aws),
    ];
    const condition = {
      StringEquals: { "aws:ResourceTag/team": "web", "aws:RequestedRegion": "us-east-1" },
      IpAddress: { "aws:SourceIp": "127.0.0.0/8" },
      DateLessThan: { "aws:CurrentTime": new Date(Date.now() + 86_400_000).toISOString() },
    };
    const alice = await user(aws, "alice", [policy(allow("acm:*", "*", condition))]);
    const describeAs = ({ acm }, { CertificateArn }) => acm.describeCertificate({ CertificateArn });
    await describeAs(alice, ours);
    await denied(describeAs(alice, theirs));
    await denied(describeAs(aws.as({ ...alice.config, region: "eu-west-1" }), ours));
    await aws.advance("2d");
    await denied(describeAs(alice, ours));
  });

  test.each(["utf8", "utf16le"] as const)("an identity can be sent from a Windows file in %s", async (encoding) => {
    const aws = await enforcing();
    const identity = { name: "alice", policies: [policy(allow("acm:*", "arn:é"))] };
    const text = `\ufeff${JSON.stringify({ ...identity, secret: "s" }, null, 2).replaceAll("\n", "\r\n")}`;
    const reply = await fetch(`${aws.endpoint}/_localacm/identities/a`, {
      method: "PUT",
      body: Buffer.from(text, encoding),
    });
    expect(await reply.json()).toMatchObject(JSON.parse(JSON.stringify(identity)));
  });

  test("tags on a request need the permission to tag", async () => {
    const alice = await user(await enforcing(), "alice", [policy(allow("acm:RequestCertificate"))]);
    await denied(request(alice, "example.com", { Tags: [{ Key: "a" }] }), /perform: acm:AddTagsToCertificate/);
  });

  test("a user can be held to validation records", async () => {
    const condition = {
      "ForAllValues:StringLike": { "route53:ChangeResourceRecordSetsNormalizedRecordNames": "_*.example.com" },
      "ForAllValues:StringEquals": { "route53:ChangeResourceRecordSetsRecordTypes": "CNAME" },
    };
    const statement = allow("route53:ChangeResourceRecordSets", "arn:aws:route53:::hostedzone/ZCOM", condition);
    const alice = await user(await enforcing(), "alice", [policy(statement)]);
    const write = (Name) => writeRecord(alice, { id: "ZCOM" }, { Name, Type: "CNAME", Value: "example.net" });
    await write("_A.Example.com.");
    await expectError(write("www.example.com"), "AccessDenied");
  });

  test.each([
    [{ policies: [] }, 'The body needs "secret".'],
    [
      { secret: "s", policies: [ADMIN, managed("Nothing")] },
      /^"policies.2" is not a valid policy.*AdministratorAccess/,
    ],
    [{ secret: "s", policies: [policy({ ...allow("*"), Effect: "allow" })] }, /The Effect must be/],
    [{ secret: "s", policies: [policy({ ...allow("*"), Principal: "*" })] }, /"Principal" is not one of/],
    [{ secret: "s", policies: [policy(allow("DescribeCertificate"))] }, /must be \* or service:Operation/],
    [{ secret: "s", policies: [policy(allow("*", "*", { StringIs: { a: "b" } }))] }, /not a condition operator/],
    [{ secret: "s", policies: [policy(allow(Array(2000).fill("acm:Get*")))] }, /at most 10240 characters/],
  ])("a bad identity is refused, and nothing is stored: %#", async (identity, message) => {
    const aws = await enforcing();
    await expect(aws.control("PUT", "identities/AKIABAD", identity)).rejects.toThrow(message);
    expect(await aws.control("GET", "identities")).toEqual({ identities: [] });
  });
});

describe("roles", () => {
  test("a session has the role's permissions, in the role's account, narrowed by its own policy", async () => {
    const aws = await enforcing();
    const role = "arn:aws:iam::111111111111:role/ci/deployer";
    await aws.control("PUT", "roles/deployer", { account: "111111111111", policies: [policy(allow("acm:*"))] });
    await expectError(
      assume(await user(aws, "bob", []), role),
      "AccessDenied",
      `User: ${arnOf("user/bob")} is not authorized to perform: sts:AssumeRole on resource: ${role}`,
    );
    const alice = await user(aws, "alice", [ADMIN]);
    const session = await assume(alice, role);
    expect((await issued(session)).arn).toContain(":111111111111:");
    await expectError(
      session.route53.listHostedZones(),
      "AccessDenied",
      /^User: arn:aws:sts::1{12}:assumed-role\/deployer\/job /,
    );
    const narrow = await assume(alice, role, { Policy: JSON.stringify(policy(allow(["acm:List*", "route53:List*"]))) });
    await narrow.acm.listCertificates();
    await denied(request(narrow), /because no session policy allows/);
    await expectError(narrow.route53.listHostedZones(), "AccessDenied");
    await expectError(assume(alice, role, { Policy: "{}" }), "MalformedPolicyDocumentException");
    await denied(request(await assume(alice, "undeclared")));
  });

  test("a trust policy says who may assume a role", async () => {
    const aws = await enforcing();
    const [admin, bob] = [await user(aws, "admin", [ADMIN]), await user(aws, "bob", [])];
    const trust = (...args: [unknown, unknown?]) => aws.control("PUT", "roles/r", { trustPolicy: trusting(...args) });
    await trust({ AWS: arnOf("user/bob") });
    await assume(bob, "r");
    await expectError(assume(admin, "r"), "AccessDenied");
    await trust({ AWS: ACCOUNT }, { StringEquals: { "sts:ExternalId": "ours" } });
    await assume(admin, "r", { ExternalId: "ours" });
    await expectError(assume(admin, "r"), "AccessDenied");
    await expectError(assume(bob, "r", { ExternalId: "ours" }), "AccessDenied");
  });

  test("a session's token is no use with another key, or altered", async () => {
    const aws = await enforcing();
    const { credentials } = (await assume(aws, "r")).config;
    const others = [{ accessKeyId: "test", secretAccessKey: "test" }, { sessionToken: `${credentials.sessionToken}x` }];
    for (const other of others)
      await expectError(request(aws.as({ credentials: { ...credentials, ...other } })), "UnrecognizedClientException");
  });
});

describe("stacks", () => {
  const STACKS = managed("AWSCloudFormationFullAccess");
  const template = { Certificate: validated() };

  test("a stack may do what its creator may", async () => {
    const aws = await enforcing();
    const alice = await user(aws, "alice", [STACKS, managed("AWSCertificateManagerFullAccess")]);
    expect(await alice.create(template)).toBe("ROLLBACK_COMPLETE");
    expect(await alice.failure()).toContain(
      "user/alice is not authorized to perform: route53:ChangeResourceRecordSets",
    );
    const viaStacks = policy(
      allow("*", "*", { "ForAnyValue:StringEquals": { "aws:CalledVia": "cloudformation.amazonaws.com" } }),
    );
    const bob = await user(aws, "bob", [STACKS, viaStacks]);
    expect(await bob.create(template, { StackName: "other" })).toBe("CREATE_COMPLETE");
    await denied(request(bob));
  });

  test("or what its role may, which its creator must be allowed to pass", async () => {
    const aws = await enforcing();
    const RoleARN = arnOf("role/stacks");
    const create = ({ cfn }) => cfn.createStack({ StackName: "site", TemplateBody: body(template), RoleARN });
    await expectError(create(await user(aws, "alice", [STACKS])), "AccessDenied", /iam:PassRole/);
    const bob = await user(aws, "bob", [STACKS, policy(allow("iam:PassRole", RoleARN))]);
    await aws.control("PUT", "roles/stacks", { trustPolicy: trusting({ AWS: ACCOUNT }) });
    await expectError(create(bob), "ValidationError", `Role ${RoleARN} is invalid or cannot be assumed`);
    const trustPolicy = trusting({ Service: "cloudformation.amazonaws.com" });
    await aws.control("PUT", "roles/stacks", { policies: [ADMIN], trustPolicy });
    expect(await bob.create(template, { RoleARN })).toBe("CREATE_COMPLETE");
  });

  test("the least privilege of one deployment is enough for the next, and for no more", async () => {
    const deploy = async (aws) => [await aws.create(template), await aws.remove()];
    const first = await enforcing();
    await deploy(await user(first, "alice", [ADMIN]));
    const { leastPrivilege } = await first.control("GET", "identities/AKIAALICE");
    expect(leastPrivilege.Statement).toContainEqual(
      allow(["acm:DeleteCertificate", "acm:DescribeCertificate", "acm:RequestCertificate"], [CERTIFICATES]),
    );
    const alice = await user(await enforcing(), "alice", [leastPrivilege]);
    expect(await deploy(alice)).toEqual(["CREATE_COMPLETE", "DELETE_COMPLETE"]);
    await denied(alice.acm.listCertificates());
  });
});
