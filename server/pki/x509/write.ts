import { createPrivateKey, createPublicKey } from "node:crypto";
import { AsnConvert } from "@peculiar/asn1-schema";
import * as asn1 from "@peculiar/asn1-x509";
import * as x509 from "@peculiar/x509";
import { writePem } from "../pem";
import { type CertificateSpec, type DistinguishedName, KEY_USAGES, type Signer } from "../types";
import { transparencyExtension } from "./transparency";

/** Country, serial number and qualifier, which RFC 5280 wants as PrintableString. */
const PRINTABLE_ATTRIBUTES = ["2.5.4.6", "2.5.4.5", "2.5.4.46"];
const CURVES: Record<string, string> = { prime256v1: "P-256", secp384r1: "P-384", secp521r1: "P-521" };

/** Returns PEM. */
export async function signCertificate(spec: CertificateSpec, signer: Signer): Promise<string> {
  const issuer = signer.certificate ? new x509.X509Certificate(signer.certificate) : undefined;
  const subject = toName(spec.subject);
  const publicKey = new x509.PublicKey(spec.publicKey);
  const certificate = await x509.X509CertificateGenerator.create({
    ...(await signing(signer.privateKey, spec.signatureAlgorithm)),
    serialNumber: spec.serial.replaceAll(":", ""),
    subject,
    issuer: issuer?.subjectName ?? subject,
    publicKey,
    notBefore: new Date(spec.notBefore),
    notAfter: new Date(spec.notAfter),
    extensions: [...(await keyIdentifiers(publicKey, issuer)), ...extensionsOf(spec)],
  });
  return writePem("CERTIFICATE", new Uint8Array(certificate.rawData));
}

/** A CA's request for its own certificate. Returns PEM. */
export async function signRequest(subject: DistinguishedName, privateKey: string, algorithm: string): Promise<string> {
  const { signingKey, signingAlgorithm } = await signing(privateKey, algorithm);
  const spki = createPublicKey(privateKey).export({ type: "spki", format: "der" });
  const publicKey = await crypto.subtle.importKey("spki", new Uint8Array(spki), signingAlgorithm, true, ["verify"]);
  const request = await x509.Pkcs10CertificateRequestGenerator.create({
    name: toName(subject),
    keys: { privateKey: signingKey, publicKey },
    signingAlgorithm,
    extensions: [new x509.BasicConstraintsExtension(true, undefined, true)],
  });
  return writePem("CERTIFICATE REQUEST", new Uint8Array(request.rawData));
}

/** `algorithm` is spelled as AWS spells it: `SHA256WITHRSA`. */
async function signing(
  privateKey: string,
  algorithm: string,
): Promise<{ signingKey: CryptoKey; signingAlgorithm: Algorithm }> {
  const key = createPrivateKey(privateKey);
  const bits = Number(algorithm.slice(3, 6));
  const namedCurve = CURVES[key.asymmetricKeyDetails?.namedCurve ?? ""];
  const rsa = algorithm.endsWith("PSS") ? { name: "RSA-PSS", saltLength: bits / 8 } : { name: "RSASSA-PKCS1-v1_5" };
  const signingAlgorithm = { ...(namedCurve ? { name: "ECDSA", namedCurve } : rsa), hash: `SHA-${bits}` };
  const pkcs8 = new Uint8Array(key.export({ type: "pkcs8", format: "der" }));
  return {
    signingAlgorithm,
    signingKey: await crypto.subtle.importKey("pkcs8", pkcs8, signingAlgorithm, false, ["sign"]),
  };
}

function toName(name: CertificateSpec["subject"]): x509.Name {
  if (typeof name === "string") return new x509.Name(new Uint8Array(Buffer.from(name, "base64")));
  const sets = name.map(({ oid, value }) => {
    const text = PRINTABLE_ATTRIBUTES.includes(oid) ? { printableString: value } : { utf8String: value };
    return new asn1.RelativeDistinguishedName([
      new asn1.AttributeTypeAndValue({ type: oid, value: new asn1.AttributeValue(text) }),
    ]);
  });
  return new x509.Name(AsnConvert.serialize(new asn1.Name(sets)));
}

async function keyIdentifiers(publicKey: x509.PublicKey, issuer?: x509.X509Certificate): Promise<x509.Extension[]> {
  const own = await x509.SubjectKeyIdentifierExtension.create(publicKey);
  if (!issuer) return [own];
  // An imported CA certificate may derive its identifier in any way, and ours must repeat it.
  const issuers =
    issuer.getExtension(x509.SubjectKeyIdentifierExtension) ??
    (await x509.SubjectKeyIdentifierExtension.create(issuer.publicKey));
  return [new x509.AuthorityKeyIdentifierExtension(issuers.keyId), own];
}

function extensionsOf(spec: CertificateSpec): x509.Extension[] {
  const { altNames, keyUsages, extendedKeyUsages, authority, policies, urls, loggedAt } = spec;
  const usageBits = keyUsages?.reduce((bits, usage) => bits | (1 << KEY_USAGES.indexOf(usage)), 0);
  return [
    altNames.length > 0 && new x509.SubjectAlternativeNameExtension([...altNames]),
    policies && new x509.CertificatePolicyExtension([...policies]),
    usageBits && new x509.KeyUsagesExtension(usageBits, true),
    extendedKeyUsages && new x509.ExtendedKeyUsageExtension([...extendedKeyUsages], spec.hasCriticalExtendedUsages),
    urls?.crl && new x509.CRLDistributionPointsExtension([urls.crl]),
    (urls?.ocsp || urls?.issuer) && new x509.AuthorityInfoAccessExtension({ ocsp: urls.ocsp, caIssuers: urls.issuer }),
    new x509.BasicConstraintsExtension(authority !== undefined, authority?.pathLength, true),
    loggedAt && transparencyExtension(loggedAt, spec.publicKey),
  ].filter((entry) => entry instanceof x509.Extension);
}
