import { type KeyObject, X509Certificate } from "node:crypto";
import type { PemBlock } from "./pem";

export function parseCertificate({ label, der }: PemBlock): X509Certificate | undefined {
  try {
    return label === "CERTIFICATE" ? new X509Certificate(der) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether each certificate is signed by the next, and the last, alone, by itself. */
export function leadsToRoot(path: readonly X509Certificate[]): boolean {
  return path.every((certificate, at) => {
    const issuer = path[at + 1];
    return issuer
      ? !issuer.raw.equals(certificate.raw) && isSignedBy(certificate, issuer)
      : isSignedBy(certificate, certificate);
  });
}

function isSignedBy(certificate: X509Certificate, issuer: X509Certificate): boolean {
  return orFalse(() => certificate.issuer === issuer.subject && certificate.verify(issuer.publicKey));
}

export function holdsKey(certificate: X509Certificate, privateKey: KeyObject): boolean {
  return orFalse(() => certificate.checkPrivateKey(privateKey));
}

/** OpenSSL reads a certificate's key only on use, and throws then if it is malformed. */
function orFalse(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}
