import { createPrivateKey, type KeyObject, X509Certificate } from "node:crypto";
import type { AcmCertificateConfig } from "@cdktf/provider-aws/lib/acm-certificate";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import type { PemCertificateProps } from "./certificate";
import { isDeferred } from "./expressions";
import { type PemBlock, type PemField, readPem } from "./pem-text";

const IMPORTABLE_KEYS = [
  "RSA 1024",
  "RSA 2048",
  "RSA 3072",
  "RSA 4096",
  "EC prime256v1",
  "EC secp384r1",
  "EC secp521r1",
];
const BYTE_LIMITS: Record<PemField, number> = { certificate: 32_768, privateKey: 5_120, chain: 2_097_152 };

/** The arguments of an imported `aws_acm_certificate`, after the checks that ACM would make without saying why. */
export function importArguments(props: PemCertificateProps, warn: (message: string) => void): AcmCertificateConfig {
  const leaf = isToken(props.certificate) ? undefined : readLeaf(props.certificate);
  const key = isToken(props.privateKey) ? undefined : readKey(props.privateKey);
  const noChain = props.chain === undefined || props.chain === "";
  const chain = noChain || isToken(props.chain) ? undefined : readCertificates("chain", props.chain);
  if (leaf && key && !leaf.parsed.checkPrivateKey(key.parsed)) {
    throw new UserError(
      `privateKey is not the key of the certificate for ${subjectOf(leaf.parsed)}. For a pair, these print the same: ` +
        "openssl x509 -in CERTIFICATE -noout -pubkey, and openssl pkey -in KEY -pubout",
    );
  }
  // Only warnings: a stack whose certificate has run out must still synthesize, if only to be destroyed.
  for (const { parsed } of [leaf ?? [], chain ?? []].flat()) {
    const subject = `The certificate for ${subjectOf(parsed)}`;
    const rule = "ACM imports certificates only while they are valid.";
    if (Date.parse(parsed.validTo) < Date.now()) warn(`${subject} expired on ${parsed.validTo}. ${rule}`);
    if (Date.parse(parsed.validFrom) > Date.now()) warn(`${subject} is not valid before ${parsed.validFrom}. ${rule}`);
  }
  return {
    certificateBody: leaf ? joined("certificate", [leaf]) : props.certificate,
    privateKey: key ? joined("privateKey", [key]) : props.privateKey,
    certificateChain: chain ? joined("chain", chain) : props.chain || undefined,
  };
}

interface Parsed<Value> {
  readonly text: string;
  readonly parsed: Value;
}

/** Binary data can hold `${` by chance. */
function isToken(value: unknown): boolean {
  return typeof value === "string" && !/[\0\uFFFD]/.test(value) && isDeferred(value);
}

function readLeaf(text: unknown): Parsed<X509Certificate> {
  const [leaf, ...others] = readCertificates("certificate", text);
  if (!leaf || others.length > 0) {
    throw new UserError(
      `certificate holds ${others.length + 1} certificates, as a fullchain.pem does, and ACM takes one. ` +
        "Keep the first (openssl x509 -in FILE -out certificate.pem), and give the others as chain.",
    );
  }
  requireImportable("certificate", leaf.parsed.publicKey);
  return leaf;
}

function readCertificates(field: PemField, text: unknown): Parsed<X509Certificate>[] {
  return readPem(field, text).map((block) => {
    if (block.label !== "CERTIFICATE") throw new UserError(`${field} holds ${notACertificate(block.label)}`);
    return parse(field, block, (pem) => new X509Certificate(pem));
  });
}

function notACertificate(label: string): string {
  if (label.endsWith("PRIVATE KEY") || label === "EC PARAMETERS") {
    return "a private key, which belongs in privateKey. Give only certificates here: openssl x509 -in FILE takes one out of a combined file.";
  }
  if (label.endsWith("CERTIFICATE REQUEST"))
    return "a signing request. Give the certificate that the CA sent back for it.";
  if (label === "PKCS7" || label === "CMS") {
    return "a PKCS#7 bundle. Convert it with: openssl pkcs7 -in FILE -print_certs -out certificates.pem";
  }
  if (label.endsWith("CERTIFICATE")) return `a ${label}. Convert it with: openssl x509 -in FILE -out certificate.pem`;
  return `a ${label} block, where a CERTIFICATE belongs.`;
}

function readKey(text: unknown): Parsed<KeyObject> {
  // `openssl ecparam -genkey` writes the curve before the key, and ACM drops it too.
  const blocks = readPem("privateKey", text).filter(({ label }) => label !== "EC PARAMETERS");
  const [block, ...others] = blocks;
  const stranger = blocks.find(({ label }) => !label.endsWith("PRIVATE KEY"));
  if (stranger || !block) {
    throw new UserError(
      `privateKey holds ${stranger ? `a ${stranger.label}` : "only a curve's parameters"}, where a private key alone ` +
        "belongs. Check that no two files are swapped. To take the key out of a combined file: openssl pkey -in FILE -out key.pem",
    );
  }
  if (others.length > 0)
    throw new UserError(`privateKey holds ${blocks.length} keys. Keep only the certificate's own.`);
  if (block.encrypted || block.label === "ENCRYPTED PRIVATE KEY") {
    throw new UserError(
      "privateKey is encrypted with a passphrase, and ACM takes only plain keys. Decrypt it with: openssl pkey -in FILE -out key.pem",
    );
  }
  if (block.label === "OPENSSH PRIVATE KEY") {
    throw new UserError(`privateKey is in OpenSSH's format. Convert a copy with: ssh-keygen -p -N "" -m pem -f COPY`);
  }
  const key = parse("privateKey", block, createPrivateKey);
  requireImportable("privateKey", key.parsed);
  return key;
}

function parse<Value>(field: PemField, { label, text }: PemBlock, decode: (pem: string) => Value): Parsed<Value> {
  try {
    return { text, parsed: decode(text) };
  } catch {
    throw new UserError(
      `${field} is damaged: its ${label} block cannot be decoded, as when a line is missing. Copy the whole file again.`,
    );
  }
}

function requireImportable(field: PemField, { asymmetricKeyType, asymmetricKeyDetails }: KeyObject): void {
  const size = asymmetricKeyDetails?.modulusLength ?? asymmetricKeyDetails?.namedCurve ?? "";
  const kind = `${asymmetricKeyType?.toUpperCase()} ${size}`.trim();
  if (!IMPORTABLE_KEYS.includes(kind)) {
    throw new UserError(
      `${field} has a key of type ${kind}, which ACM does not import. Have it issued again with one of: ${IMPORTABLE_KEYS.join(", ")}.`,
    );
  }
}

function joined(field: PemField, blocks: Parsed<unknown>[]): string {
  const text = blocks.map((block) => block.text).join("");
  if (text.length <= BYTE_LIMITS[field]) return text;
  throw new UserError(`${field} has ${text.length} bytes, and ACM takes ${BYTE_LIMITS[field]}.`);
}

function subjectOf({ subject, subjectAltName }: X509Certificate): string {
  return quote(subject?.match(/^CN=(.*)$/m)?.[1] ?? subject ?? subjectAltName);
}
