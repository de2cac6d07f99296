import { X509Certificate } from "node:crypto";
import { issued } from "../support/acm";
import { backend } from "../support/backend";
import { certificateText, describeWithOpenssl, openssl } from "../support/openssl";

const DAY = 86_400_000;
const roots = async (aws) => (await fetch(`${aws.endpoint}/_localacm/ca.pem`)).text();

describeWithOpenssl("public certificates", () => {
  test.each([
    ["RSA_2048", "Public-Key: (2048 bit)", "Digital Signature, Key Encipherment", "sha256WithRSAEncryption"],
    ["EC_prime256v1", "NIST CURVE: P-256", "Digital Signature", "ecdsa-with-SHA256"],
    ["EC_secp384r1", "NIST CURVE: P-384", "Digital Signature", "ecdsa-with-SHA384"],
  ])(
    "CERT-2 CERT-3 CERT-4 NAME-2 OPS-9 CT-1 CT-2: %s has ACM's profile and verifies",
    async (KeyAlgorithm, key, usage, signature) => {
      const aws = await backend();
      const certificate = await issued(aws, "*.example.com", {
        KeyAlgorithm,
        SubjectAlternativeNames: ["example.com"],
      });
      const { Certificate: leaf, CertificateChain: chain } = await aws.acm.getCertificate(certificate);

      const verify =
        "verify -x509_strict -purpose sslserver -verify_hostname www.example.com -CAfile roots -untrusted chain leaf";
      expect(openssl(verify, { roots: await roots(aws), chain, leaf })).toBe("leaf: OK\n");
      const text = certificateText(leaf);
      for (const part of [
        key,
        signature,
        "Version: 3",
        "Subject: CN = *.example.com\n",
        "DNS:*.example.com, DNS:example.com",
        "CA:FALSE",
      ]) {
        expect(text).toContain(part);
      }
      expect(text).toMatch(new RegExp(`Key Usage: critical\\s+${usage}\\n`));
      expect(text).toMatch(/Extended Key Usage:\s+TLS Web Server Authentication\n/);
      expect(text).toMatch(
        /Authority Key Identifier[\s\S]+Subject Key Identifier[\s\S]+CRL Distribution Points[\s\S]+OCSP/,
      );
      expect(
        text.match(/Version {3}: v1 \(0x0\)[\s\S]+?Extensions: none\s+Signature : ecdsa-with-SHA256/g),
      ).toHaveLength(2);

      const [parsed, detail] = [new X509Certificate(leaf), await certificate.detail()];
      expect(detail.Serial).toMatch(/^([0-9a-f]{2}:){15}[0-9a-f]{2}$/);
      expect(parsed.serialNumber.toLowerCase()).toBe(detail.Serial.replaceAll(":", ""));
      expect([new Date(parsed.validFrom), new Date(parsed.validTo)]).toEqual([detail.NotBefore, detail.NotAfter]);
      expect(detail.NotBefore % DAY).toBe(0);
      expect(detail.NotAfter - detail.NotBefore).toBe(198 * DAY - 1000);
    },
  );

  test("each certificate has a key of its own, and one body however many ask at once", async () => {
    const aws = await backend();
    const options = { KeyAlgorithm: "EC_prime256v1" };
    const [one, other] = [await issued(aws, "example.com", options), await issued(aws, "example.com", options)];
    const bodies = (await Promise.all([one, one, other].map((each) => aws.acm.getCertificate(each)))).map(
      (got) => got.Certificate,
    );
    expect(bodies[1]).toBe(bodies[0]);
    expect((await aws.acm.getCertificate(one)).Certificate).toBe(bodies[0]);
    expect(new X509Certificate(bodies[0]).publicKey.equals(new X509Certificate(bodies[2]).publicKey)).toBe(false);
  });

  test("CERT-1 OPS-4 OPS-5 OPS-6: under the 2018 rules it lasts 13 months, to noon, and serves clients too", async () => {
    const aws = await backend({ rules: "2018" });
    const { NotBefore, NotAfter, ...detail } = await (await issued(aws)).detail();
    const months = (date) => date.getUTCFullYear() * 12 + date.getUTCMonth();
    expect([months(NotAfter) - months(NotBefore), NotAfter % DAY]).toEqual([13, DAY / 2]);
    expect(detail).toMatchObject({
      Type: "AMAZON_ISSUED",
      Issuer: "Amazon",
      Subject: "CN=example.com",
      KeyAlgorithm: "RSA-2048",
      SignatureAlgorithm: "SHA256WITHRSA",
      KeyUsages: [{ Name: "DIGITAL_SIGNATURE" }, { Name: "KEY_ENCIPHERMENT" }],
      ExtendedKeyUsages: [
        { Name: "TLS_WEB_SERVER_AUTHENTICATION", OID: "1.3.6.1.5.5.7.3.1" },
        { Name: "TLS_WEB_CLIENT_AUTHENTICATION", OID: "1.3.6.1.5.5.7.3.2" },
      ],
    });
  });

  test("CT-3 CT-4: under the 2018 rules an opt-out leaves the SCTs out, and a change waits for renewal", async () => {
    const aws = await backend({ rules: "2018" });
    const certificate = await issued(aws, "example.com", {
      Options: { CertificateTransparencyLoggingPreference: "DISABLED" },
    });
    const isLogged = async () =>
      certificateText((await aws.acm.getCertificate(certificate)).Certificate).includes("SCTs");
    await aws.acm.updateCertificateOptions({
      ...certificate,
      Options: { CertificateTransparencyLoggingPreference: "ENABLED" },
    });
    expect(await isLogged()).toBe(false);
    await certificate.use();
    await certificate.advanceTo(60);
    expect(await isLogged()).toBe(true);
  });

  test("today an opt-out is reported back, but the certificate is logged all the same", async () => {
    const aws = await backend();
    const Options = { CertificateTransparencyLoggingPreference: "DISABLED" };
    const certificate = await issued(aws, "example.com", { Options, KeyAlgorithm: "EC_prime256v1" });
    expect((await certificate.detail()).Options).toMatchObject(Options);
    expect(certificateText((await aws.acm.getCertificate(certificate)).Certificate)).toContain(
      "CT Precertificate SCTs",
    );
  });

  test("each backend has roots of its own, which a reset keeps", async () => {
    const [one, other] = [await backend(), await backend()];
    const before = await roots(one);
    await one.control("POST", "reset");
    expect(await roots(one)).toBe(before);
    expect(await roots(other)).not.toBe(before);
  });
});
