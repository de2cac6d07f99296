import { certificateAt, expectError, request } from "../support/acm";
import { backend } from "../support/backend";
import { describeWithOpenssl, importInput, makeCertificate, openssl, privateKey } from "../support/openssl";

const NOT_PEM = "The certificate is not PEM-encoded or is not valid.";
const KEY_NOT_PEM = "The private key is not PEM-encoded or is not valid.";
const BUNDLE =
  "The certificate field contains more than one certificate. You can specify only one certificate in this field.";
const ecKey = (name = "") => privateKey("EC_prime256v1", name);
const makeAuthority = (name, more = {}) =>
  makeCertificate({
    subject: `/O=${name} Inc/CN=${name}`,
    key: ecKey(name),
    extensions: ["basicConstraints=critical,CA:TRUE"],
    ...more,
  });
const listed = async (aws) => (await aws.acm.listCertificates({ Includes: {} })).CertificateSummaryList;

async function importInto(aws, material, chain?, more = {}) {
  return certificateAt(
    aws,
    (await aws.acm.importCertificate({ ...importInput(material, chain), ...more })).CertificateArn,
  );
}

describeWithOpenssl("ImportCertificate", () => {
  let root: any;
  let intermediate: any;
  let leaf: any;
  beforeAll(() => {
    root = makeAuthority("Root");
    intermediate = makeAuthority("Issuing", { issuer: root });
    leaf = makeCertificate({
      subject: "/C=AU/O=Shop, Ltd/CN=www.example.com",
      issuer: intermediate,
      serial: "0x8a0b",
      extensions: [
        "subjectAltName=DNS:b.example.com,IP:192.0.2.1,DNS:www.example.com",
        "keyUsage=digitalSignature,keyEncipherment",
        "extendedKeyUsage=serverAuth,1.2.3.4",
      ],
    });
  });

  test("IMP-1 OPS-8: it is issued at once, described from the leaf, and given back byte for byte", async () => {
    const aws = await backend();
    const chain = intermediate.pem + root.pem;
    const certificate = await importInto(aws, leaf, chain, { Tags: [{ Key: "team", Value: "web" }] });
    const { NotBefore, NotAfter, ...detail } = await certificate.detail();
    expect(NotAfter - NotBefore).toBe(90 * 86_400_000);
    expect(detail).toEqual({
      CertificateArn: certificate.arn,
      DomainName: "www.example.com",
      SubjectAlternativeNames: ["b.example.com", "www.example.com"],
      DomainValidationOptions: [{ DomainName: "b.example.com" }, { DomainName: "www.example.com" }],
      Serial: "8a:0b",
      Subject: "C=AU,O=Shop\\, Ltd,CN=www.example.com",
      Issuer: "Issuing Inc",
      CreatedAt: expect.any(Date),
      ImportedAt: expect.any(Date),
      Status: "ISSUED",
      Type: "IMPORTED",
      KeyAlgorithm: "RSA-2048",
      SignatureAlgorithm: "SHA256WITHECDSA",
      InUseBy: [],
      KeyUsages: [{ Name: "DIGITAL_SIGNATURE" }, { Name: "KEY_ENCIPHERMENT" }],
      ExtendedKeyUsages: [
        { Name: "TLS_WEB_SERVER_AUTHENTICATION", OID: "1.3.6.1.5.5.7.3.1" },
        { Name: "CUSTOM", OID: "1.2.3.4" },
      ],
      RenewalEligibility: "INELIGIBLE",
      Options: { CertificateTransparencyLoggingPreference: "DISABLED", Export: "DISABLED" },
      CertificateKeyPairOrigin: "CUSTOMER_PROVIDED",
    });
    expect(await aws.acm.getCertificate(certificate)).toMatchObject({ Certificate: leaf.pem, CertificateChain: chain });
  });

  test("a bare self-signed certificate is its own chain, and needs no extension nor a real name", async () => {
    const aws = await backend();
    const material = makeCertificate({ subject: "/CN=My Laptop/OU=unit" });
    const certificate = await importInto(aws, material);
    expect(await certificate.detail()).toMatchObject({
      DomainName: "My Laptop",
      SubjectAlternativeNames: ["My Laptop"],
      Subject: "CN=My Laptop,OU=unit",
      Issuer: "My Laptop",
      KeyUsages: [{ Name: "ANY" }],
      ExtendedKeyUsages: [{ Name: "NONE", OID: "" }],
    });
    expect((await aws.acm.getCertificate(certificate)).CertificateChain).toBe(material.pem);
  });

  test.each(["RSA_1024", "RSA_2048", "RSA_3072", "RSA_4096", "EC_prime256v1", "EC_secp384r1", "EC_secp521r1"])(
    "IMP-2 IMP-4 CERT-5 OPS-2: %s, in PKCS #8 and in the traditional form",
    async (algorithm) => {
      const aws = await backend();
      const { pem, key } = makeCertificate({ key: privateKey(algorithm) });
      const parameters = algorithm.startsWith("EC") ? openssl(`ecparam -name ${algorithm.slice(3)}`) : "";
      for (const spelled of [key, parameters + openssl("pkey -in key -traditional", { key })]) {
        expect((await (await importInto(aws, { pem, key: spelled })).detail()).KeyAlgorithm).toBe(
          algorithm.replace("_", "-"),
        );
      }
      const count = async (input) => (await aws.acm.listCertificates(input)).CertificateSummaryList.length;
      expect(await count({})).toBe(algorithm === "RSA_1024" || algorithm === "RSA_2048" ? 2 : 0);
      expect(await count({ Includes: { keyTypes: [algorithm] } })).toBe(2);
    },
  );

  test("a BOM, CRLF, a missing last newline and text before the block are taken", async () => {
    const aws = await backend();
    const crlf = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const first = await importInto(aws, { pem: crlf(leaf.pem), key: crlf(leaf.key) }, crlf(intermediate.pem));
    expect(await aws.acm.getCertificate(first)).toMatchObject({
      Certificate: leaf.pem,
      CertificateChain: intermediate.pem,
    });
    const second = await importInto(aws, {
      pem: leaf.pem.trim(),
      key: `Bag Attributes\n  localKeyID: 01\n${leaf.key.trim()}`,
    });
    expect((await aws.acm.getCertificate(second)).Certificate).toBe(leaf.pem.trim());
  });

  test.each([
    ["cut short", () => ({ pem: leaf.pem.slice(0, 400) }), NOT_PEM],
    ["with a line gone", () => ({ pem: leaf.pem.replace(/\n.{64}/, "") }), NOT_PEM],
    ["with a corrupt character", () => ({ pem: leaf.pem.replace("MII", "M!I") }), NOT_PEM],
    ["in DER", () => ({ pem: Buffer.from(leaf.pem.replace(/-.*-/g, ""), "base64") }), NOT_PEM],
    ["in UTF-16", () => ({ pem: Buffer.from(`\ufeff${leaf.pem}`, "utf16le") }), NOT_PEM],
    ["swapped with its key", () => ({ pem: leaf.key, key: leaf.pem }), NOT_PEM],
    ["with its issuer appended", () => ({ pem: leaf.pem + intermediate.pem }), BUNDLE],
    ["with spaces at the ends of lines", () => ({ pem: leaf.pem.replaceAll("\n", " \n") }), BUNDLE],
    ["with a certificate for a key", () => ({ key: leaf.pem }), KEY_NOT_PEM],
    ["with a key cut short", () => ({ key: leaf.key.slice(0, 500) }), KEY_NOT_PEM],
    [
      "with another key",
      () => ({ key: privateKey("RSA_2048", "other") }),
      "Key provided does not match the certificate.",
    ],
    ["with a key of another kind", () => ({ key: ecKey() }), "Key provided does not match the certificate."],
    [
      "with an encrypted key",
      () => ({ key: openssl("pkey -in key -aes256 -passout pass:abcd", { key: leaf.key }) }),
      /^The private key is not supported\./,
    ],
    [
      "with a key encrypted the old way",
      () => ({ key: openssl("rsa -in key -traditional -aes256 -passout pass:abcd", { key: leaf.key }) }),
      /^The private key is not supported\./,
    ],
    ["with RSA 1536", () => makeCertificate({ key: privateKey("RSA_1536") }), "ACM does not support this key type."],
    [
      "with Ed25519",
      () => makeCertificate({ key: openssl("genpkey -algorithm ed25519") }),
      "ACM does not support this key type.",
    ],
    [
      "with a broken chain",
      () => ({ chain: root.pem.slice(0, 200) }),
      "The certificate chain is not PEM-encoded or is not valid.",
    ],
    ["with a key for a chain", () => ({ chain: leaf.key }), "Passed PEM is not a certificate chain."],
  ])("IMP-4 IMP-7 TS-9: a certificate %s is refused, and nothing is stored", async (_, change: any, message) => {
    const aws = await backend();
    const material = { ...leaf, ...change() };
    await expectError(importInto(aws, material, material.chain), "ValidationException", message);
    expect(await listed(aws)).toEqual([]);
  });

  test("IMP-3: it and its chain must be valid now, by the clock", async () => {
    const aws = await backend();
    const brief = makeAuthority("Brief", { days: 1 });
    await aws.advance("2d");
    await expectError(
      importInto(aws, leaf, brief.pem),
      "ValidationException",
      "A certificate in the chain is expired. You can Import a certificate only during its validity period.",
    );
    await expectError(
      importInto(aws, brief),
      "ValidationException",
      "The certificate is expired. You can Import a certificate only during its validity period.",
    );
  });

  test("IMP-3: one whose time has not come is refused", async () => {
    const [ahead, aws] = [await backend({ autoIssue: true }), await backend()];
    await ahead.advance("10d");
    const future = await request(ahead, "example.com", {
      KeyAlgorithm: "EC_prime256v1",
      Options: { Export: "ENABLED" },
    });
    const exported = await ahead.acm.exportCertificate({ ...future, Passphrase: Buffer.from("abcd") });
    const key = openssl("pkey -in key -passin pass:abcd", { key: exported.PrivateKey });
    await expectError(
      importInto(aws, { pem: exported.Certificate, key }),
      "ValidationException",
      /^The certificate is not yet valid/,
    );
  });

  test("IMP-5 IMP-6: today any chain will do; in 2018 it must lead, in order, to the root", async () => {
    const [today, then] = [await backend(), await backend({ rules: "2018" })];
    for (const chain of [
      undefined,
      intermediate.pem,
      root.pem,
      root.pem + intermediate.pem,
      leaf.pem + intermediate.pem + root.pem,
    ]) {
      expect((await today.acm.getCertificate(await importInto(today, leaf, chain))).CertificateChain).toBe(
        chain ?? leaf.pem,
      );
      await expectError(
        importInto(then, leaf, chain),
        "ValidationException",
        "Could not validate the certificate with the certificate chain.",
      );
    }
    await importInto(then, leaf, intermediate.pem + root.pem);
    await importInto(then, root);
    await expectError(
      importInto(then, makeCertificate({ key: privateKey("RSA_3072") })),
      "ValidationException",
      "ACM does not support this key type.",
    );
  });

  test("REN-1: it is never renewed, exported or revoked; it counts down from 45 days and expires", async () => {
    const aws = await backend();
    const certificate = await importInto(aws, leaf);
    const { arn } = certificate;
    await certificate.use();
    await expectError(
      aws.acm.renewCertificate(certificate),
      "ValidationException",
      `Certificate ARN ${arn} is for a public or imported certificate and not eligible for the Renew Certificate API`,
    );
    await expectError(
      aws.acm.revokeCertificate({ ...certificate, RevocationReason: "UNSPECIFIED" }),
      "ValidationException",
      `Certificate ${arn} is not a public certificate.`,
    );
    await expectError(
      aws.acm.exportCertificate({ ...certificate, Passphrase: Buffer.from("abcd") }),
      "ValidationException",
      /not an export enabled/,
    );
    await expectError(
      aws.acm.updateCertificateOptions({ ...certificate, Options: {} }),
      "InvalidStateException",
      "The UpdateCertificateOptions command is not permitted for imported certificates.",
    );
    await certificate.advanceTo(45);
    expect(await certificate.codes()).toEqual(["NOT_RENEWABLE"]);
    await aws.advance("45d");
    expect(await certificate.status()).toBe("EXPIRED");
    expect((await certificate.events()).map((event) => event["detail-type"])).toEqual([
      "ACM Certificate Available",
      ...Array(45).fill("ACM Certificate Approaching Expiration"),
    ]);
    await importInto(
      aws,
      makeCertificate({
        days: 365,
        extensions: ["keyUsage=digitalSignature,keyEncipherment", "extendedKeyUsage=serverAuth,1.2.3.4"],
      }),
      undefined,
      certificate,
    );
    expect(await certificate.status()).toBe("ISSUED");
  });

  test("QUO-2 QUO-3 QUO-4: imports have quotas of their own, re-imports count, and names are not limited", async () => {
    const aws = await backend();
    await aws.control("PUT", "quotas", { importedCertificates: 1 });
    const names = Array.from({ length: 120 }, (_, at) => `n${at}.example.com`);
    const material = makeCertificate({ extensions: [`subjectAltName=${names.map((name) => `DNS:${name}`)}`] });
    const certificate = await importInto(aws, material);
    expect((await certificate.detail()).SubjectAlternativeNames).toEqual(names);
    expect(await listed(aws)).toMatchObject([
      { SubjectAlternativeNameSummaries: names.slice(0, 100), HasAdditionalSubjectAlternativeNames: true },
    ]);
    await expectError(
      importInto(aws, material),
      "LimitExceededException",
      /^You have reached the maximum number of certificates/,
    );
    await importInto(aws, material, undefined, certificate);
    await expectError(
      importInto(aws, material, undefined, certificate),
      "LimitExceededException",
      "You have imported the maximum number of 2 certificates in the last year.",
    );
    await request(aws);
  });

  describe("again", () => {
    const withUsages = (usages, extended, more = {}) =>
      makeCertificate({ extensions: [`keyUsage=${usages}`, `extendedKeyUsage=${extended}`], ...more });

    test("IMP-8: the ARN, tags and users stay, and all else follows the new leaf", async () => {
      const aws = await backend();
      const certificate = await importInto(aws, makeCertificate(), undefined, { Tags: [{ Key: "a", Value: "b" }] });
      await certificate.use();
      const before = await certificate.detail();
      await aws.advance("1h");
      const next = withUsages("digitalSignature", "serverAuth", {
        subject: "/CN=example.net",
        key: privateKey("RSA_2048", "other"),
      });
      expect((await importInto(aws, next, undefined, certificate)).arn).toBe(certificate.arn);
      const after = await certificate.detail();
      expect(after).toMatchObject({ DomainName: "example.net", CreatedAt: before.CreatedAt, InUseBy: before.InUseBy });
      expect(after.ImportedAt - before.ImportedAt).toBeGreaterThanOrEqual(3_600_000);
      expect((await aws.acm.listTagsForCertificate(certificate)).Tags).toEqual([{ Key: "a", Value: "b" }]);
      expect((await aws.acm.getCertificate(certificate)).Certificate).toBe(next.pem);
      expect(await listed(aws)).toHaveLength(1);
    });

    test("a new leaf with the old serial still replaces the body", async () => {
      const aws = await backend();
      const certificate = await importInto(aws, makeCertificate({ serial: "1" }));
      const next = makeCertificate({ serial: "1", subject: "/CN=example.net" });
      await importInto(aws, next, undefined, certificate);
      expect((await aws.acm.getCertificate(certificate)).Certificate).toBe(next.pem);
    });

    test("IMP-9: a refused one changes nothing", async () => {
      const aws = await backend();
      const both = "digitalSignature,keyEncipherment";
      const first = withUsages(both, "serverAuth,codeSigning");
      const certificate = await importInto(aws, first);
      const before = await certificate.detail();
      const refused = (material, message, more = {}) =>
        expectError(importInto(aws, material, undefined, { ...certificate, ...more }), "ValidationException", message);
      await refused(
        withUsages(both, "serverAuth"),
        "New certificate is missing one or more Extended Key Usages supported by the currently imported certificate",
      );
      await refused(withUsages("digitalSignature", "serverAuth,codeSigning"), /more Key Usages/);
      await refused(
        makeCertificate({ key: ecKey() }),
        "New certificate has a key of EC_prime256v1 which is different from RSA_2048 in the current certificate.",
      );
      await refused(withUsages(both, "serverAuth,codeSigning", { subject: "/O=Nameless" }), /no domain name/);
      await refused(first, "Tagging is not permitted on re-import.", { Tags: [{ Key: "a" }] });
      expect(await certificate.detail()).toEqual(before);
      expect((await aws.acm.getCertificate(certificate)).Certificate).toBe(first.pem);
      const requested = await request(aws);
      await expectError(
        importInto(aws, first, undefined, requested),
        "ResourceNotFoundException",
        `The certificate ARN ${requested.arn} is not an imported certificate ARN.`,
      );
    });

    test("IMP-9: clientAuth, and keyEncipherment on EC, may go today, but not in 2018", async () => {
      const [first, next] = [
        withUsages("digitalSignature,keyEncipherment", "serverAuth,clientAuth", { key: ecKey() }),
        withUsages("digitalSignature", "serverAuth", { key: ecKey() }),
      ];
      const reimport = async (aws) => importInto(aws, next, undefined, await importInto(aws, first));
      expect((await (await reimport(await backend())).detail()).ExtendedKeyUsages).toHaveLength(1);
      await expectError(reimport(await backend({ rules: "2018" })), "ValidationException", /missing one or more/);
    });
  });
});
