import { expectError, request } from "../support/acm";
import { backend } from "../support/backend";
import { certificateText, describeWithOpenssl, makeCertificate, openssl, privateKey } from "../support/openssl";

const Passphrase = Buffer.from("open sesame");
const EC = { KeyAlgorithm: "EC_prime256v1", SigningAlgorithm: "SHA256WITHECDSA" };
const RSA = { KeyAlgorithm: "RSA_2048", SigningAlgorithm: "SHA256WITHRSA" };
const YEARS = (Value) => ({ Type: "YEARS", Value });
const template = (name) => `arn:aws:acm-pca:::template/${name}/V1`;
const RENEWAL = { Principal: "acm.amazonaws.com", Actions: ["IssueCertificate", "GetCertificate", "ListPermissions"] };
const leafRequest = () =>
  openssl("req -new -key key -subj /CN=device -addext subjectAltName=DNS:device.internal", {
    key: privateKey("EC_prime256v1"),
  });

async function createAuthority({ pca }, { type = "ROOT", keys = EC, ...more }: any = {}) {
  const { CertificateAuthorityArn } = await pca.createCertificateAuthority({
    CertificateAuthorityType: type,
    CertificateAuthorityConfiguration: {
      ...keys,
      Subject: { Country: "DE", Organization: "Shop", CommonName: `Shop ${type}` },
    },
    ...more,
  });
  const id = { CertificateAuthorityArn };
  const startIssue = (csr, input = {}) =>
    pca.issueCertificate({
      ...id,
      Csr: Buffer.from(csr),
      SigningAlgorithm: keys.SigningAlgorithm,
      Validity: YEARS(1),
      ...input,
    });
  return {
    id,
    startIssue,
    csr: async () => (await pca.getCertificateAuthorityCsr(id)).Csr,
    detail: async () => (await pca.describeCertificateAuthority(id)).CertificateAuthority,
    issue: async (csr, input = {}) => pca.getCertificate({ ...id, ...(await startIssue(csr, input)) }),
    install: ({ Certificate, CertificateChain }: any) =>
      pca.importCertificateAuthorityCertificate({
        ...id,
        Certificate: Buffer.from(Certificate),
        CertificateChain: CertificateChain && Buffer.from(CertificateChain),
      }),
    setStatus: (Status) => pca.updateCertificateAuthority({ ...id, Status }),
  };
}

async function activeRoot(aws, { years = 10, ...options }: any = {}) {
  const root = await createAuthority(aws, options);
  const own = await root.issue(await root.csr(), {
    TemplateArn: template("RootCACertificate"),
    Validity: YEARS(years),
  });
  await root.install(own);
  return { ...root, pem: own.Certificate };
}

const requestPrivate = (aws, authority, more = {}) =>
  request(aws, "app.internal", {
    ValidationMethod: undefined,
    KeyAlgorithm: "EC_prime256v1",
    ...authority.id,
    ...more,
  });

describeWithOpenssl("private CAs", () => {
  test("half of a surrogate pair in a subject becomes the replacement character", async () => {
    const CertificateAuthorityConfiguration = { ...EC, Subject: { CommonName: "a\ud800b" } };
    const root = await createAuthority(await backend(), { CertificateAuthorityConfiguration });
    expect(openssl("req -in csr -noout -subject -nameopt utf8", { csr: await root.csr() })).toContain("CN=a\ufffdb");
  });

  test("PRIV-1 PRIV-3 PRIV-5 PRIV-6: a subordinate issues for ACM, and OpenSSL opens and verifies the export", async () => {
    const aws = await backend();
    const root = await activeRoot(aws);
    const subordinate = await createAuthority(aws, { type: "SUBORDINATE", keys: RSA });
    await subordinate.install(
      await root.issue(await subordinate.csr(), {
        TemplateArn: template("SubordinateCACertificate_PathLen0"),
        Validity: YEARS(5),
      }),
    );
    const certificate = await requestPrivate(aws, subordinate, {
      KeyAlgorithm: undefined,
      SubjectAlternativeNames: ["*.app.internal"],
    });
    const detail = await certificate.detail();
    expect(detail).toMatchObject({
      Type: "PRIVATE",
      Status: "ISSUED",
      Issuer: "Shop",
      KeyAlgorithm: "RSA-2048",
      SignatureAlgorithm: "SHA256WITHRSA",
      ...subordinate.id,
    });
    expect(detail.NotAfter - detail.NotBefore).toBe((395 * 24 + 1) * 3_600_000);

    const {
      Certificate: leaf,
      CertificateChain: chain,
      PrivateKey: key,
    } = await aws.acm.exportCertificate({ ...certificate, Passphrase });
    expect(chain.match(/BEGIN CERTIFICATE/g)).toHaveLength(2);
    expect(
      openssl(
        "verify -x509_strict -purpose sslclient -verify_hostname a.app.internal -CAfile root -untrusted chain leaf",
        { root: root.pem, chain, leaf },
      ),
    ).toBe("leaf: OK\n");
    expect(key).toMatch(/^-----BEGIN ENCRYPTED PRIVATE KEY-----/);
    expect(openssl(["rsa", "-in", "key", "-passin", `pass:${Passphrase}`, "-pubout"], { key })).toBe(
      openssl("x509 -in leaf -noout -pubkey", { leaf }),
    );
    expect(certificateText(leaf)).not.toContain("SCTs");
  });

  test("a root's states, and what each refuses", async () => {
    const aws = await backend();
    const root = await createAuthority(aws);
    const { pca } = aws;
    const inactive = "The certificate authority is not in a valid state for issuing certificates";
    expect(await root.detail()).toMatchObject({
      Status: "PENDING_CERTIFICATE",
      UsageMode: "GENERAL_PURPOSE",
      CertificateAuthorityConfiguration: EC,
    });
    await expectError(root.issue(leafRequest()), "InvalidStateException", inactive);
    await expectError(
      root.setStatus("ACTIVE"),
      "InvalidStateException",
      "The certificate authority must be in the ACTIVE or DISABLED state to be updated",
    );
    await expectError(
      pca.getCertificateAuthorityCertificate(root.id),
      "InvalidStateException",
      /not in the correct state/,
    );
    await expectError(root.install({ Certificate: makeCertificate().pem }), "CertificateMismatchException");
    await expectError(root.install({ Certificate: "junk" }), "MalformedCertificateException");

    const own = await root.issue(await root.csr(), { TemplateArn: template("RootCACertificate") });
    await root.install(own);
    expect((await pca.getCertificateAuthorityCertificate(root.id)).Certificate).toBe(own.Certificate);
    await expectError(
      root.issue(leafRequest(), { Validity: YEARS(2) }),
      "ValidationException",
      "The certificate validity specified exceeds the certificate authority validity.",
    );
    await expectError(
      pca.deleteCertificateAuthority(root.id),
      "InvalidStateException",
      "The certificate authority is not in a valid state for deletion.",
    );
    await root.setStatus("DISABLED");
    await expectError(root.issue(leafRequest()), "InvalidStateException", inactive);

    await pca.deleteCertificateAuthority({ ...root.id, PermanentDeletionTimeInDays: 7 });
    await expectError(
      pca.listPermissions(root.id),
      "InvalidStateException",
      /^The certificate authority is in the DELETED state/,
    );
    await pca.restoreCertificateAuthority(root.id);
    expect((await root.detail()).Status).toBe("DISABLED");
    await aws.advance("367d");
    expect((await root.detail()).Status).toBe("EXPIRED");
    await pca.deleteCertificateAuthority(root.id);
    await aws.advance("30d");
    await expectError(root.detail(), "ResourceNotFoundException");
  });

  test("PRIV-4: it issues directly by template, unseen by ACM, and revokes by serial", async () => {
    const aws = await backend();
    const root = await activeRoot(aws, { keys: RSA });
    const csr = leafRequest();
    const input = {
      Validity: { Type: "END_DATE", Value: Number(`${new Date().getUTCFullYear() + 3}0102030405`) },
      SigningAlgorithm: "SHA384WITHRSA",
    };
    const { CertificateArn } = await root.startIssue(csr, input);
    expect((await root.startIssue(csr, input)).CertificateArn).toBe(CertificateArn);
    const { Certificate: leaf, CertificateChain } = await root.issue(csr, input);
    expect(
      openssl("verify -x509_strict -verify_hostname device.internal -CAfile root leaf", {
        root: CertificateChain,
        leaf,
      }),
    ).toBe("leaf: OK\n");
    expect(certificateText(leaf)).toMatch(/sha384WithRSA[\s\S]+Not After : Jan {2}2 03:04:05/);

    const ApiPassthrough = {
      Subject: { CommonName: "signer" },
      Extensions: { SubjectAlternativeNames: [{ IpAddress: "192.0.2.1" }] },
    };
    const passed = await root.issue(csr, {
      TemplateArn: template("CodeSigningCertificate_APIPassthrough"),
      ApiPassthrough,
    });
    expect(certificateText(passed.Certificate)).toMatch(
      /CN = signer[\s\S]+IP Address:192.0.2.1[\s\S]+critical\s+Code Signing/,
    );
    expect(certificateText((await root.issue(csr, { ApiPassthrough })).Certificate)).toContain("CN = device");
    await expectError(root.issue("junk"), "MalformedCSRException");
    await expectError(root.issue(csr, { SigningAlgorithm: "SHA256WITHECDSA" }), "InvalidArgsException");
    await expectError(root.issue(csr, { TemplateArn: template("Unheard") }), "InvalidArgsException", /not modelled/);
    expect((await aws.acm.listCertificates({ Includes: {} })).CertificateSummaryList).toEqual([]);

    const revoke = (CertificateSerial) =>
      aws.pca.revokeCertificate({ ...root.id, CertificateSerial, RevocationReason: "UNSPECIFIED" });
    const serial = CertificateArn.split("/").at(-1).replace(/^0+/, "");
    await revoke(serial);
    await expectError(revoke(serial), "RequestAlreadyProcessedException");
    await expectError(
      revoke(BigInt((await root.detail()).Serial).toString(16)),
      "InvalidRequestException",
      "Self-signed certificate can not be revoked",
    );
  });

  test("renewal needs an export and ACM's permission, and goes on when that is given", async () => {
    const aws = await backend();
    const root = await activeRoot(aws);
    const certificate = await requestPrivate(aws, root);
    expect([(await certificate.detail()).RenewalEligibility, await certificate.codes()]).toEqual(["INELIGIBLE", []]);
    await aws.acm.exportCertificate({ ...certificate, Passphrase });
    expect(await certificate.findings()).toMatchObject([
      { code: "PCA_ACCESS_DENIED", fix: expect.stringContaining("aws acm-pca create-permission") },
    ]);
    await certificate.advanceTo(60);
    expect(await certificate.detail()).toMatchObject({
      RenewalEligibility: "ELIGIBLE",
      RenewalSummary: { RenewalStatus: "PENDING_AUTO_RENEWAL", RenewalStatusReason: "PCA_ACCESS_DENIED" },
    });
    await certificate.advanceTo(45);
    expect((await certificate.events()).at(-1).detail.eventTypeCode).toBe("AWS_ACM_RENEWAL_FAILURE");
    await aws.pca.createPermission({ ...root.id, ...RENEWAL });
    await expectError(aws.pca.createPermission({ ...root.id, ...RENEWAL }), "PermissionAlreadyExistsException");
    expect((await aws.pca.listPermissions(root.id)).Permissions).toMatchObject([
      { ...RENEWAL, SourceAccount: "000000000000" },
    ]);
    expect(await certificate.detail()).toMatchObject({
      RenewalEligibility: "INELIGIBLE",
      RenewalSummary: { RenewalStatus: "SUCCESS" },
    });
    await aws.pca.deletePermission({ ...root.id, ...RENEWAL });
    expect((await aws.pca.listPermissions(root.id)).Permissions).toEqual([]);
  });

  test.each([
    ["PCA_INVALID_STATE", {}, createAuthority],
    ["PCA_INVALID_DURATION", {}, (aws) => activeRoot(aws, { years: 1 })],
    ["PCA_INVALID_DURATION", {}, (aws) => activeRoot(aws, { UsageMode: "SHORT_LIVED_CERTIFICATE" })],
    ["PCA_RESOURCE_NOT_FOUND", {}, (aws) => activeRoot(aws.as({ region: "eu-west-1" }))],
    ["PCA_ACCESS_DENIED", {}, (aws) => activeRoot(aws.as({ account: "222222222222" }))],
    [
      "PCA_LIMIT_EXCEEDED",
      {},
      async (aws) => (await aws.control("PUT", "quotas", { certificatesPerAuthority: 1 })) && activeRoot(aws),
    ],
    ["PCA_INVALID_ARGS", { rules: "2018" }, activeRoot],
  ])("PRIV-2 QUO-5: a request fails with %s by its real cause (%#)", async (reason, options, makeAuthority: any) => {
    const aws = await backend(options);
    const certificate = await requestPrivate(aws, await makeAuthority(aws), { KeyAlgorithm: undefined });
    expect(await certificate.detail()).toMatchObject({ Status: "FAILED", FailureReason: reason });
    expect(await certificate.codes()).toEqual([reason]);
  });

  test("a policy shares a CA with another account", async () => {
    const aws = await backend();
    const [root, other] = [await activeRoot(aws), aws.as({ account: "222222222222" })];
    const ResourceArn = root.id.CertificateAuthorityArn;
    const Policy = JSON.stringify({
      Statement: { Effect: "Allow", Principal: { AWS: "arn:aws:iam::222222222222:root" }, Action: "acm-pca:*" },
    });
    await expectError(aws.pca.putPolicy({ ResourceArn, Policy: "{" }), "InvalidPolicyException");
    await aws.pca.putPolicy({ ResourceArn, Policy });
    expect((await aws.pca.getPolicy({ ResourceArn })).Policy).toBe(Policy);
    expect(
      (await other.pca.listCertificateAuthorities({ ResourceOwner: "OTHER_ACCOUNTS" })).CertificateAuthorities,
    ).toHaveLength(1);
    expect(await (await requestPrivate(other, root)).status()).toBe("ISSUED");
    await expectError(other.pca.deletePolicy({ ResourceArn }), "ResourceNotFoundException");
    await aws.pca.deletePolicy({ ResourceArn });
    expect(await (await requestPrivate(other, root)).status()).toBe("FAILED");
  });

  test("a certificate outlives its CA, and follows a revocation there", async () => {
    const aws = await backend();
    const root = await activeRoot(aws);
    const [kept, revoked] = [await requestPrivate(aws, root), await requestPrivate(aws, root)];
    await aws.pca.revokeCertificate({
      ...root.id,
      CertificateSerial: (await revoked.detail()).Serial,
      RevocationReason: "KEY_COMPROMISE",
    });
    expect(await revoked.detail()).toMatchObject({ Status: "REVOKED", RevocationReason: "KEY_COMPROMISE" });
    await root.setStatus("DISABLED");
    await aws.pca.deleteCertificateAuthority(root.id);
    await aws.advance("31d");
    expect((await aws.acm.getCertificate(kept)).CertificateChain).toBe(root.pem);
  });

  test("QUO-5: tokens, tags, pages and the quota of CAs", async () => {
    const aws = await backend();
    await aws.control("PUT", "quotas", { certificateAuthorities: 2 });
    const first = await createAuthority(aws, { IdempotencyToken: "a", Tags: [{ Key: "a", Value: "1" }] });
    expect((await createAuthority(aws, { IdempotencyToken: "a" })).id).toEqual(first.id);
    const second = await createAuthority(aws);
    await expectError(createAuthority(aws), "LimitExceededException");
    const { NextToken } = await aws.pca.listCertificateAuthorities({ MaxResults: 1 });
    expect((await aws.pca.listCertificateAuthorities({ NextToken })).CertificateAuthorities).toMatchObject([
      { Arn: second.id.CertificateAuthorityArn },
    ]);
    await aws.pca.tagCertificateAuthority({ ...first.id, Tags: [{ Key: "b", Value: "2" }] });
    await aws.pca.untagCertificateAuthority({ ...first.id, Tags: [{ Key: "a" }] });
    expect((await aws.pca.listTags(first.id)).Tags).toEqual([{ Key: "b", Value: "2" }]);
  });
});
