// Reads the three PEM texts of an import, and refuses what ACM refuses, in its words.

import { createPrivateKey, type KeyObject, type X509Certificate } from "node:crypto";
import type { KeyAlgorithm } from "../../common/key-algorithms";
import type { AwsError } from "../aws/errors";
import { holdsKey, leadsToRoot, parseCertificate } from "../pki/chains";
import { keyAlgorithmOf, privateKeyPem } from "../pki/keys";
import { type PemBlock, pemText, readPem, writePem } from "../pki/pem";
import type { CertificateFacts } from "../pki/types";
import { x509Task } from "../pki/x509-thread";
import type { World } from "../world/world";
import { validationError } from "./errors";

export interface ImportMaterial {
  readonly facts: CertificateFacts;
  readonly keyAlgorithm: KeyAlgorithm;
  readonly certificate: string;
  readonly chain: string;
  readonly privateKey: string;
}

const MAX_OCSP_URL = 1000;
const KEY_LABELS = ["PRIVATE KEY", "RSA PRIVATE KEY", "EC PRIVATE KEY"];
const ONLY_WHILE_VALID = "You can Import a certificate only during its validity period.";

export async function readImport(
  world: World,
  certificatePem: Buffer,
  keyPem: Buffer,
  chainPem: Buffer | undefined,
): Promise<ImportMaterial> {
  const [certificate, chain] = [textOf(certificatePem), chainPem && textOf(chainPem)];
  const leaf = readLeaf(certificate);
  const facts = await x509Task("readCertificate", new Uint8Array(leaf.raw));
  if (!facts || facts.issuer.length === 0 || facts.ocspUrls.some((url) => url.length > MAX_OCSP_URL))
    throw notPem("certificate");
  const key = readKey(textOf(keyPem));
  const keyAlgorithm = keyAlgorithmOf(key);
  if (!keyAlgorithm || !world.rules.importKeys.includes(keyAlgorithm))
    throw validationError("ACM does not support this key type.");
  if (!holdsKey(leaf, key)) throw validationError("Key provided does not match the certificate.");
  const now = world.clock.now();
  if (now >= facts.notAfter) throw validationError(`The certificate is expired. ${ONLY_WHILE_VALID}`);
  if (now < facts.notBefore) throw validationError(`The certificate is not yet valid. ${ONLY_WHILE_VALID}`);
  const issuers = chain === undefined ? [] : readChain(chain);
  if (issuers.some(({ validTo }) => Date.parse(validTo) <= now))
    throw validationError(`A certificate in the chain is expired. ${ONLY_WHILE_VALID}`);
  if (world.rules.verifiesImportChain && !leadsToRoot([leaf, ...issuers])) {
    throw validationError("Could not validate the certificate with the certificate chain.");
  }
  return { facts, keyAlgorithm, certificate, chain: chain ?? certificate, privateKey: privateKeyPem(key) };
}

/** ACM gives PEM back byte for byte, but for its line ends. */
function textOf(bytes: Buffer): string {
  return pemText(bytes).replaceAll("\r\n", "\n");
}

function notPem(what: string): AwsError {
  return validationError(`The ${what} is not PEM-encoded or is not valid.`);
}

function readLeaf(text: string): X509Certificate {
  const blocks = readPem(text);
  // ACM takes a space after the BEGIN line for a second certificate.
  if (
    /^-----BEGIN CERTIFICATE----- +$/m.test(text) ||
    (blocks ?? []).filter(({ label }) => label === "CERTIFICATE").length > 1
  ) {
    throw validationError(
      "The certificate field contains more than one certificate. You can specify only one certificate in this field.",
    );
  }
  const leaf = blocks?.length === 1 ? parseCertificate(blocks[0] as PemBlock) : undefined;
  if (!leaf) throw notPem("certificate");
  return leaf;
}

function readChain(text: string): X509Certificate[] {
  const blocks = readPem(text) ?? [];
  if (blocks.some(({ label }) => label !== "CERTIFICATE"))
    throw validationError("Passed PEM is not a certificate chain.");
  const members = blocks.flatMap((block) => parseCertificate(block) ?? []);
  if (members.length === 0 || members.length < blocks.length) throw notPem("certificate chain");
  return members;
}

function readKey(text: string): KeyObject {
  const [block, ...others] = readPem(text)?.filter(({ label }) => label !== "EC PARAMETERS") ?? [];
  if (block?.hasHeaders || block?.label === "ENCRYPTED PRIVATE KEY")
    throw validationError("The private key is not supported. It must not be encrypted.");
  if (!block || others.length > 0 || !KEY_LABELS.includes(block.label)) throw notPem("private key");
  try {
    return createPrivateKey(writePem(block.label, block.der));
  } catch {
    throw notPem("private key");
  }
}
