// A backend with one of everything in it, and good input that names those things. Operations ignore the members that
// they do not declare, so one input serves a whole service.
import { body, certificate, topic, validated, waiting, withStacks } from "../cloudformation/support";
import { issued } from "../support/acm";
import type { Aws } from "../support/backend";
import { makeCertificate, openssl, privateKey } from "../support/openssl";
import { ACCOUNT, allow, managed, policy } from "./support";

const KEYS = { KeyAlgorithm: "EC_prime256v1", SigningAlgorithm: "SHA256WITHECDSA" } as const;
const Subject = { Country: "DE", Organization: "Shop", CommonName: "Shop" };
const Validity = { Type: "YEARS", Value: 1 } as const;
const Tags = [{ Key: "team", Value: "web" }];
const base64 = (text) => Buffer.from(text).toString("base64");

export function makePems() {
  const key = privateKey("EC_prime256v1");
  const root = makeCertificate({
    subject: "/CN=Root",
    key: privateKey("EC_prime256v1", "root"),
    days: 36_500,
    extensions: ["basicConstraints=CA:TRUE"],
  });
  const extensions = [
    "subjectAltName=DNS:example.com,IP:192.0.2.1,email:a@example.com",
    "keyUsage=digitalSignature",
    "extendedKeyUsage=serverAuth",
  ];
  const csr = openssl(`req -new -key key -subj /CN=device -addext ${extensions.join(" -addext ")}`, { key });
  return { ...makeCertificate({ key, issuer: root, extensions, days: 36_500 }), chain: root.pem, csr };
}

export async function activeAuthority({ pca }: Aws) {
  const { CertificateAuthorityArn } = await pca.createCertificateAuthority({
    CertificateAuthorityType: "ROOT",
    CertificateAuthorityConfiguration: { ...KEYS, Subject },
  });
  const id = { CertificateAuthorityArn };
  const { CertificateArn } = await pca.issueCertificate({
    ...id,
    Csr: Buffer.from((await pca.getCertificateAuthorityCsr(id)).Csr!),
    SigningAlgorithm: KEYS.SigningAlgorithm,
    Validity: { Type: "YEARS", Value: 100 },
    TemplateArn: "arn:aws:acm-pca:::template/RootCACertificate/V1",
  });
  const { Certificate } = await pca.getCertificate({ ...id, CertificateArn });
  await pca.importCertificateAuthorityCertificate({ ...id, Certificate: Buffer.from(Certificate!) });
  return { ...id, CertificateArn, Certificate };
}

export const POLICY = policy(
  allow(["acm:*"], "arn:aws:acm:*:*:certificate/${aws:username, 'a'}*", {
    "ForAllValues:StringLike": { "acm:DomainNames": ["*.example.com"] },
    NotIpAddress: { "aws:SourceIp": "192.0.2.0/24" },
    DateGreaterThanIfExists: { "aws:CurrentTime": "2020-01-01T00:00:00Z" },
  }),
  { Effect: "Allow", NotAction: "s3:*", NotResource: "arn:aws:s3:::a", Condition: { Null: { "aws:TagKeys": true } } },
);

/** Resets a backend that has the zone ZCOM, and fills it. */
export async function specimens(given: Aws, pems: ReturnType<typeof makePems>) {
  const aws = withStacks(given);
  await aws.control("POST", "reset");
  const { CertificateArn } = await issued(aws, "example.org", {
    KeyAlgorithm: KEYS.KeyAlgorithm,
    Options: { Export: "ENABLED" },
  });
  const authority = await activeAuthority(aws);
  const template = (more) => ({
    Parameters: { Name: { Type: "String", Default: "www.example.com", AllowedPattern: ".+", MaxLength: 99 } },
    Conditions: { Named: { "Fn::Not": [{ "Fn::Equals": [{ Ref: "Name" }, ""] }] } },
    Resources: { Certificate: validated({ Ref: "Name" }, { Tags }, { Condition: "Named" }), ...more },
    Outputs: { Arn: { Value: { "Fn::Sub": "${Certificate}" } } },
  });
  await aws.create(template({}));
  const TemplateBody = body(
    template({ Topic: topic(), Waiting: waiting(), Mailed: certificate({ DomainName: "example.net" }) }),
  );
  await aws.cfn.createChangeSet({ StackName: "site", ChangeSetName: "next", TemplateBody });
  const paging = { MaxItems: 2, MaxResults: 2, IdempotencyToken: "once" };
  const record = { Name: "a.example.com", Type: "TXT", TTL: 60, ResourceRecords: [{ Value: '"text"' }] };
  const alias = { HostedZoneId: "Z2FDTNDATAQYW2", DNSName: "d1.cloudfront.net", EvaluateTargetHealth: false };
  const aliased = { Name: "b.example.com", Type: "A", SetIdentifier: "b", Weight: 1, AliasTarget: alias };
  const resourceArn = `arn:aws:elasticloadbalancing:us-east-1:${ACCOUNT}:loadbalancer/app/web/1`;
  return {
    acm: {
      ...{ ...paging, CertificateArn, ResourceArn: CertificateArn, Tags, Passphrase: base64("open sesame") },
      ...{ Certificate: base64(pems.pem), PrivateKey: base64(pems.key), CertificateChain: base64(pems.chain) },
      ...{ DomainName: "example.com", SubjectAlternativeNames: ["*.example.com"], ValidationMethod: "EMAIL" },
      ...{ Domain: "example.org", ValidationDomain: "example.org", RevocationReason: "SUPERSEDED" },
      ...{
        CertificateStatuses: ["ISSUED"],
        SortBy: "CREATED_AT",
        SortOrder: "ASCENDING",
        KeyAlgorithm: KEYS.KeyAlgorithm,
      },
      DomainValidationOptions: [{ DomainName: "example.com", ValidationDomain: "example.com" }],
      CertificateAuthorityArn: authority.CertificateAuthorityArn,
      Includes: { keyTypes: [KEYS.KeyAlgorithm], keyUsage: ["ANY"] },
      Options: { CertificateTransparencyLoggingPreference: "DISABLED" },
      ExpiryEvents: { DaysBeforeExpiry: 10 },
      FilterStatement: { And: [{ Not: { Filter: { X509AttributeFilter: { NotAfter: { Start: 1, End: 2 } } } } }] },
    },
    "acm-pca": {
      ...{
        ...paging,
        ...authority,
        Certificate: base64(authority.Certificate),
        ResourceArn: authority.CertificateAuthorityArn,
      },
      ...{ CertificateAuthorityType: "SUBORDINATE", CertificateAuthorityConfiguration: { ...KEYS, Subject }, Tags },
      ...{ Principal: "acm.amazonaws.com", SourceAccount: ACCOUNT, Actions: ["IssueCertificate"], Status: "ACTIVE" },
      ...{ Csr: base64(pems.csr), SigningAlgorithm: KEYS.SigningAlgorithm, Validity, PermanentDeletionTimeInDays: 7 },
      ...{ CertificateSerial: "01:02", RevocationReason: "SUPERSEDED" },
      ValidityNotBefore: { Type: "ABSOLUTE", Value: 1_700_000_000 },
      TemplateArn: "arn:aws:acm-pca:::template/BlankEndEntityCertificate_APICSRPassthrough/V1",
      RevocationConfiguration: { OcspConfiguration: { Enabled: true, OcspCustomCname: "ocsp.example.com" } },
      ApiPassthrough: {
        Subject: { CustomAttributes: [{ ObjectIdentifier: "2.5.4.3", Value: "device" }] },
        Extensions: {
          SubjectAlternativeNames: [{ DnsName: "a.internal" }, { IpAddress: "::1" }, { RegisteredId: "1.2.3" }],
          CertificatePolicies: [{ CertPolicyId: "1.2.3" }],
        },
      },
      Policy: JSON.stringify(policy({ Effect: "Allow", Principal: { AWS: ["111111111111"] }, Action: "acm-pca:*" })),
    },
    cloudformation: {
      ...{ StackName: "site", ChangeSetName: "next", ChangeSetType: "UPDATE", TemplateBody, Tags, TimeoutInMinutes: 5 },
      ...{
        LogicalResourceId: "Certificate",
        ExportName: "arn",
        Description: "text",
        EnableTerminationProtection: false,
      },
      ...{
        ClientRequestToken: "once",
        StackStatusFilter: ["CREATE_COMPLETE"],
        RetainResources: ["Topic"],
      },
      Parameters: [{ ParameterKey: "Name", ParameterValue: "shop.example.com" }],
      RoleARN: `arn:aws:iam::${ACCOUNT}:role/stacks`,
    },
    cloudtrail: {
      ...paging,
      StartTime: 1,
      EndTime: 9e9,
      LookupAttributes: [{ AttributeKey: "EventName", AttributeValue: "Encrypt" }],
    },
    route53: {
      ...{ Id: "ZCOM", HostedZoneId: "ZCOM", ResourceId: "ZCOM", ResourceIds: ["ZCOM"], Name: "shop.example.com" },
      ...{
        CallerReference: "once",
        Comment: "text",
        AddTags: Tags,
        RemoveTagKeys: ["old"],
        MaxItems: 2,
        Marker: "ZCOM",
      },
      ...{
        DNSName: "example.com",
        StartRecordName: "example.com",
        StartRecordType: "NS",
        HostedZoneConfig: { Comment: "text" },
      },
      VPC: { VPCId: "vpc-1", VPCRegion: "us-east-1" },
      ChangeBatch: { Changes: [record, aliased].map((ResourceRecordSet) => ({ Action: "UPSERT", ResourceRecordSet })) },
    },
    ssm: { Name: "/site/name", Value: "text", Type: "String", Overwrite: true },
    sts: {
      ...{ RoleArn: `arn:aws:iam::${ACCOUNT}:role/deployer`, RoleSessionName: "job", DurationSeconds: 900 },
      ...{ Policy: JSON.stringify(POLICY), PolicyArns: [{ arn: managed("ReadOnlyAccess") }] },
    },
    control: [
      ["POST", ["clock"], { advance: "1h" }],
      ["PUT", ["dns", "example.org", "CAA"], { values: ['0 issue "amazon.com"'] }],
      ["PUT", ["whois", "example.org"], { contacts: ["owner@example.org"] }],
      ["PUT", ["usage"], { certificateArn: CertificateArn, resourceArn, dnsName: "web.example.org" }],
      [
        "PUT",
        ["users"],
        {
          kind: "load-balancer",
          id: resourceArn,
          region: "us-east-1",
          certificateArns: [CertificateArn],
          domainNames: ["example.org"],
        },
      ],
      ["PUT", ["zones"], { zones: ["example.io=ZIO"], account: ACCOUNT }],
      ["PUT", ["quotas"], { namesPerCertificate: 100 }],
      ["POST", ["faults"], { action: "ssm:GetParameter", error: "ThrottlingException", times: 1 }],
      ["POST", ["faults"], { domain: "example.io", failureReason: "CAA_ERROR" }],
      ["PUT", ["identities", "AKIAALICE"], { secret: "secret", name: "alice", account: ACCOUNT, policies: [POLICY] }],
      [
        "PUT",
        ["roles", "deployer"],
        { trustPolicy: policy({ Effect: "Allow", Action: "sts:*", Principal: { AWS: ACCOUNT } }) },
      ],
      ["POST", ["mail", "id", "approve"], {}],
      ...["explain", "resources", "wait"].map((route) => ["GET", [route], { subject: CertificateArn }]),
      ...["resolve", "dependents"].map((route) => ["GET", [route], { name: "example.com", type: "NS" }]),
    ],
  };
}
