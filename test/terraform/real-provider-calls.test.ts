// HashiCorp's binary cannot be had offline. These are the calls that it makes, in its order, and what it relies on in
// each reply.
import { X509Certificate } from "node:crypto";
import { backend } from "../support/backend";

const TOKEN = "tf20260301120000000100000001";

async function inSync(aws, { ChangeInfo }) {
  expect((await aws.route53.getChange({ Id: ChangeInfo.Id })).ChangeInfo.Status).toBe("INSYNC");
}

async function change(aws, HostedZoneId, Action, ResourceRecordSet) {
  const ChangeBatch = { Comment: "Managed by Terraform", Changes: [{ Action, ResourceRecordSet }] };
  await inSync(aws, await aws.route53.changeResourceRecordSets({ HostedZoneId, ChangeBatch }));
}

async function firstSet(aws, HostedZoneId, StartRecordName, StartRecordType) {
  const start = { HostedZoneId, StartRecordName, StartRecordType, MaxItems: 1 };
  return (await aws.route53.listResourceRecordSets(start)).ResourceRecordSets[0];
}

test("configuring: the account and the partition are in the caller's ARN", async () => {
  const aws = await backend();
  const { Credentials } = await aws.sts.assumeRole({
    RoleArn: "arn:aws:iam::222222222222:role/deploy",
    RoleSessionName: "aws-go-sdk-1772366400000000000",
    DurationSeconds: 900,
  });
  const { AccessKeyId: accessKeyId, SecretAccessKey: secretAccessKey, SessionToken: sessionToken } = Credentials!;
  const role = aws.as({ credentials: { accessKeyId, secretAccessKey, sessionToken } });
  expect((await role.sts.getCallerIdentity({})).Arn).toMatch(/^arn:aws:sts::222222222222:/);
  expect((await aws.as({ region: "cn-north-1" }).sts.getCallerIdentity({})).Arn).toMatch(
    /^arn:aws-cn:iam::000000000000:/,
  );
});

test("a zone, a certificate for an apex and its wildcard, two owners of one record, and their destruction", async () => {
  const aws = await backend();
  const zone = await aws.route53.createHostedZone({
    Name: "example.com",
    CallerReference: "terraform-20260301120000000100000001",
    HostedZoneConfig: { Comment: "Managed by Terraform" },
  });
  const Id = zone.HostedZone!.Id!.replace("/hostedzone/", "");
  await inSync(aws, zone as any);
  expect((await aws.route53.getHostedZone({ Id })).DelegationSet).toEqual({
    NameServers: Array(4).fill(expect.any(String)),
  });
  const tags = await aws.route53.listTagsForResource({ ResourceType: "hostedzone", ResourceId: Id });
  expect(tags.ResourceTagSet).toMatchObject({ ResourceId: Id });

  const { CertificateArn } = await aws.acm.requestCertificate({
    DomainName: "example.com",
    SubjectAlternativeNames: ["*.example.com", "example.com"],
    ValidationMethod: "DNS",
    IdempotencyToken: TOKEN,
  });
  const describe = async () => (await aws.acm.describeCertificate({ CertificateArn })).Certificate!;
  const pending = await describe();
  expect(pending.SubjectAlternativeNames!.toSorted()).toEqual(["*.example.com", "example.com"]);
  const records = pending.DomainValidationOptions!.map((option) => option.ResourceRecord!);
  expect(records).toEqual([records[0], records[0]]);
  expect((await aws.acm.listTagsForCertificate({ CertificateArn })).Tags).toEqual([]);

  const { Name, Type, Value } = records[0];
  const set = { Name, Type, TTL: 60, ResourceRecords: [{ Value }] };
  for (const _owner of records) await change(aws, Id, "UPSERT", { ...set, Name: Name!.slice(0, -1) });
  expect(await firstSet(aws, Id, Name, Type)).toEqual(set);
  const issued = await describe();
  expect(issued).toMatchObject({ Status: "ISSUED", IssuedAt: expect.any(Date), Options: pending.Options });
  expect(issued.DomainValidationOptions!.map((option) => option.ResourceRecord)).toEqual(records);

  const Options = { CertificateTransparencyLoggingPreference: "DISABLED", Export: issued.Options!.Export } as const;
  await aws.acm.updateCertificateOptions({ CertificateArn, Options });
  expect((await describe()).Options).toEqual(Options);

  await change(aws, Id, "DELETE", set);
  await expect(change(aws, Id, "DELETE", set)).rejects.toMatchObject({ name: "InvalidChangeBatch" });
  await aws.acm.deleteCertificate({ CertificateArn });
  await expect(describe()).rejects.toMatchObject({ name: "ResourceNotFoundException" });
  expect((await aws.route53.getDNSSEC({ HostedZoneId: Id })).Status!.ServeSignature).toBe("NOT_SIGNING");
  await inSync(aws, (await aws.route53.deleteHostedZone({ Id })) as any);
  await expect(aws.route53.getHostedZone({ Id })).rejects.toMatchObject({ name: "NoSuchHostedZone" });
});

test("a private zone has the name servers and the Config without which the provider crashes", async () => {
  const aws = await backend({ zone: "example.com" });
  const VPC = { VPCId: "vpc-0000000a", VPCRegion: "us-east-1" } as const;
  const { HostedZone } = await aws.route53.createHostedZone({ Name: "example.com", CallerReference: TOKEN, VPC });
  expect((await firstSet(aws, HostedZone!.Id, "example.com.", "NS")).ResourceRecords).toHaveLength(4);
  const { HostedZones } = await aws.route53.listHostedZones({});
  expect(HostedZones!.map(({ Config }) => Config!.PrivateZone).sort()).toEqual([false, true]);
  await expect(aws.route53.getDNSSEC({ HostedZoneId: HostedZone!.Id })).rejects.toMatchObject({
    name: "InvalidArgument",
    message: expect.stringContaining("Operation is unsupported for private"),
  });
});

test("a root authority, and the refusals that the provider matches by their wording", async () => {
  const aws = await backend();
  const refused = (call, name, text) =>
    expect(call).rejects.toMatchObject({ name, message: expect.stringContaining(text) });
  const SigningAlgorithm = "SHA256WITHECDSA";
  const { CertificateAuthorityArn } = await aws.pca.createCertificateAuthority({
    CertificateAuthorityType: "ROOT",
    CertificateAuthorityConfiguration: {
      KeyAlgorithm: "EC_prime256v1",
      SigningAlgorithm,
      Subject: { CommonName: "root" },
    },
    IdempotencyToken: "terraform-20260301120000000100000001",
  });
  const authority = { CertificateAuthorityArn };
  const disable = () => aws.pca.updateCertificateAuthority({ ...authority, Status: "DISABLED" });
  await refused(aws.pca.getCertificateAuthorityCertificate(authority), "InvalidStateException", "");
  await refused(disable(), "InvalidStateException", "must be in the ACTIVE or DISABLED state to be updated");

  const { Csr } = await aws.pca.getCertificateAuthorityCsr(authority);
  const { CertificateArn } = await aws.pca.issueCertificate({
    ...authority,
    Csr: Buffer.from(Csr!),
    SigningAlgorithm,
    TemplateArn: "arn:aws:acm-pca:::template/RootCACertificate/V1",
    Validity: { Type: "YEARS", Value: 10 },
  });
  const { Certificate } = await aws.pca.getCertificate({ ...authority, CertificateArn });
  await aws.pca.importCertificateAuthorityCertificate({ ...authority, Certificate: Buffer.from(Certificate!) });
  expect((await aws.pca.getCertificateAuthorityCertificate(authority)).Certificate).toBe(Certificate);
  expect((await aws.pca.getCertificateAuthorityCsr(authority)).Csr).toBe(Csr);

  const CertificateSerial = new X509Certificate(Certificate!).serialNumber.toLowerCase().replace(/^0+/, "");
  const revocation = aws.pca.revokeCertificate({ ...authority, CertificateSerial, RevocationReason: "UNSPECIFIED" });
  await refused(revocation, "InvalidRequestException", "Self-signed certificate can not be revoked");
  await disable();
  await aws.pca.deleteCertificateAuthority({ ...authority, PermanentDeletionTimeInDays: 30 });
  await refused(aws.pca.listPermissions(authority), "InvalidStateException", "is in the DELETED state");
});
