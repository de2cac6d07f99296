/** In the order of their bits, under ACM's names. */
export const KEY_USAGES = [
  "DIGITAL_SIGNATURE",
  "NON_REPUDIATION",
  "KEY_ENCIPHERMENT",
  "DATA_ENCIPHERMENT",
  "KEY_AGREEMENT",
  "CERTIFICATE_SIGNING",
  "CRL_SIGNING",
  "ENCIPHER_ONLY",
  "DECIPHER_ONLY",
] as const;
export type KeyUsage = (typeof KEY_USAGES)[number];

export const SERVER_AUTH = "1.3.6.1.5.5.7.3.1";
export const CLIENT_AUTH = "1.3.6.1.5.5.7.3.2";

/** In the certificate's order. */
export type DistinguishedName = readonly { readonly oid: string; readonly value: string }[];

export interface AltName {
  readonly type: "dns" | "ip" | "email" | "url" | "id";
  readonly value: string;
}

/** The extensions that say whom a certificate names and what it may do. An absent list is an absent extension. */
export interface Purposes {
  readonly altNames: readonly AltName[];
  readonly keyUsages?: readonly KeyUsage[];
  /** Object identifiers. */
  readonly extendedKeyUsages?: readonly string[];
}

export interface CertificateFacts extends Purposes {
  /** Lower-case hex bytes, joined by colons. */
  readonly serial: string;
  readonly subject: DistinguishedName;
  readonly issuer: DistinguishedName;
  readonly notBefore: number;
  readonly notAfter: number;
  /** Such as `SHA256WITHRSA`. */
  readonly signatureAlgorithm: string;
  /** Present on a CA's certificate. */
  readonly authority?: { readonly isCritical: boolean; readonly pathLength?: number };
  readonly ocspUrls: readonly string[];
}

export interface RequestFacts extends Purposes {
  /** The subject's DER in base64, which a certificate must repeat byte for byte. */
  readonly subject: string;
  /** PEM. */
  readonly publicKey: string;
}

/** A CA, ready to sign. Both are PEM; a root that signs itself has no certificate yet. */
export interface Signer {
  readonly privateKey: string;
  readonly certificate?: string;
}

export interface CertificateSpec extends Purposes {
  readonly serial: string;
  readonly subject: DistinguishedName | RequestFacts["subject"];
  /** PEM. */
  readonly publicKey: string;
  readonly notBefore: number;
  readonly notAfter: number;
  readonly signatureAlgorithm: string;
  readonly authority?: { readonly pathLength?: number };
  readonly hasCriticalExtendedUsages?: boolean;
  readonly policies?: readonly string[];
  readonly urls?: { readonly ocsp?: string; readonly issuer?: string; readonly crl?: string };
  /** Embeds the receipts of transparency logs, dated so. */
  readonly loggedAt?: number;
}

export const AUTHORITY_KEY_USAGES: readonly KeyUsage[] = ["DIGITAL_SIGNATURE", "CERTIFICATE_SIGNING", "CRL_SIGNING"];

/** A CA with what it adds to each certificate, and the chain that goes with one. */
export interface Issuer extends Pick<CertificateSpec, "policies" | "urls"> {
  readonly signer: Signer;
  readonly chain: string;
}
