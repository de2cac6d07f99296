import { AsnConvert } from "@peculiar/asn1-schema";
import * as asn1 from "@peculiar/asn1-x509";
import { Pkcs10CertificateRequest } from "@peculiar/x509";
import { colonHex } from "../keys";
import {
  type AltName,
  type CertificateFacts,
  type DistinguishedName,
  KEY_USAGES,
  type Purposes,
  type RequestFacts,
} from "../types";

const SIGNATURE_ALGORITHMS: Record<string, string> = {
  "1.2.840.113549.1.1.4": "MD5WITHRSA",
  "1.2.840.113549.1.1.5": "SHA1WITHRSA",
  "1.2.840.113549.1.1.10": "RSASSA-PSS",
  "1.2.840.113549.1.1.11": "SHA256WITHRSA",
  "1.2.840.113549.1.1.12": "SHA384WITHRSA",
  "1.2.840.113549.1.1.13": "SHA512WITHRSA",
  "1.2.840.113549.1.1.14": "SHA224WITHRSA",
  "1.2.840.10045.4.1": "SHA1WITHECDSA",
  "1.2.840.10045.4.3.1": "SHA224WITHECDSA",
  "1.2.840.10045.4.3.2": "SHA256WITHECDSA",
  "1.2.840.10045.4.3.3": "SHA384WITHECDSA",
  "1.2.840.10045.4.3.4": "SHA512WITHECDSA",
  "1.3.101.112": "ED25519",
};

/** `undefined` if the bytes are no certificate. */
export function readCertificate(der: Uint8Array): CertificateFacts | undefined {
  try {
    const { tbsCertificate: body, signatureAlgorithm } = AsnConvert.parse(der, asn1.Certificate);
    const extensions = body.extensions ?? [];
    const constraints = extension(extensions, asn1.id_ce_basicConstraints, asn1.BasicConstraints);
    const isCritical = extensions.some(({ extnID, critical }) => extnID === asn1.id_ce_basicConstraints && critical);
    const access = extension(extensions, asn1.id_pe_authorityInfoAccess, asn1.AuthorityInfoAccessSyntax) ?? [];
    return {
      ...purposes(extensions),
      // A leading zero byte only keeps the number positive.
      serial: colonHex(new Uint8Array(body.serialNumber)).replace(/^00:/, ""),
      subject: attributes(body.subject),
      issuer: attributes(body.issuer),
      notBefore: body.validity.notBefore.getTime().getTime(),
      notAfter: body.validity.notAfter.getTime().getTime(),
      signatureAlgorithm: SIGNATURE_ALGORITHMS[signatureAlgorithm.algorithm] ?? signatureAlgorithm.algorithm,
      authority: constraints?.cA ? { isCritical, pathLength: constraints.pathLenConstraint } : undefined,
      ocspUrls: [...access]
        .filter(({ accessMethod }) => accessMethod === asn1.id_ad_ocsp)
        .flatMap(({ accessLocation }) => accessLocation.uniformResourceIdentifier ?? []),
    };
  } catch {
    return undefined;
  }
}

/** `undefined` unless the bytes are a certificate request that its own key signed. */
export async function readRequest(der: Uint8Array): Promise<RequestFacts | undefined> {
  try {
    const request = new Pkcs10CertificateRequest(new Uint8Array(der));
    if (!(await request.verify())) return undefined;
    return {
      ...purposes(request.extensions.map(({ rawData }) => AsnConvert.parse(rawData, asn1.Extension))),
      subject: Buffer.from(request.subjectName.toArrayBuffer()).toString("base64"),
      publicKey: request.publicKey.toString("pem"),
    };
  } catch {
    return undefined;
  }
}

function extension<T>(extensions: readonly asn1.Extension[], oid: string, type: new () => T): T | undefined {
  const found = extensions.find(({ extnID }) => extnID === oid);
  return found && AsnConvert.parse(found.extnValue, type);
}

function purposes(extensions: readonly asn1.Extension[]): Purposes {
  const bits = extension(extensions, asn1.id_ce_keyUsage, asn1.KeyUsage)?.toNumber();
  const extended = extension(extensions, asn1.id_ce_extKeyUsage, asn1.ExtendedKeyUsage);
  return {
    altNames: [...(extension(extensions, asn1.id_ce_subjectAltName, asn1.SubjectAlternativeName) ?? [])].flatMap(
      altName,
    ),
    keyUsages: bits === undefined ? undefined : KEY_USAGES.filter((_, bit) => bits & (1 << bit)),
    extendedKeyUsages: extended && [...extended],
  };
}

function altName(name: asn1.GeneralName): AltName[] {
  const values = {
    dns: name.dNSName,
    ip: name.iPAddress,
    email: name.rfc822Name,
    url: name.uniformResourceIdentifier,
    id: name.registeredID,
  };
  return Object.entries(values).flatMap(([type, value]) => (value ? { type: type as AltName["type"], value } : []));
}

function attributes(name: asn1.Name): DistinguishedName {
  return [...name].flatMap((set) => [...set].map(({ type, value }) => ({ oid: type, value: value.toString() })));
}
