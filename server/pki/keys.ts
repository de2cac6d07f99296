import { createPrivateKey, createPublicKey, generateKeyPair, type KeyObject, randomBytes } from "node:crypto";
import { promisify } from "node:util";
import { KEY_ALGORITHMS, type KeyAlgorithm } from "../../common/key-algorithms";

/** A new private key, as PKCS #8 PEM. It is made off the event loop. */
export async function generateKey(algorithm: KeyAlgorithm): Promise<string> {
  const [family, size = ""] = algorithm.split("_");
  const generate = promisify(generateKeyPair);
  const pair =
    family === "RSA" ? generate("rsa", { modulusLength: Number(size) }) : generate("ec", { namedCurve: size });
  return privateKeyPem((await pair).privateKey);
}

export function privateKeyPem(key: KeyObject): string {
  return key.export({ type: "pkcs8", format: "pem" }).toString();
}

export function publicKeyOf(privateKey: string): string {
  return createPublicKey(privateKey).export({ type: "spki", format: "pem" }).toString();
}

/** ACM's name for a key's type and size, if it has one. */
export function keyAlgorithmOf({ asymmetricKeyType, asymmetricKeyDetails }: KeyObject): KeyAlgorithm | undefined {
  const name = `${asymmetricKeyType?.toUpperCase()}_${asymmetricKeyDetails?.modulusLength ?? asymmetricKeyDetails?.namedCurve}`;
  return KEY_ALGORITHMS.find((algorithm) => algorithm === name);
}

/** PKCS #8 under PBES2 with AES-256-CBC. */
export function encryptKey(privateKey: string, passphrase: Buffer): string {
  return createPrivateKey(privateKey)
    .export({ type: "pkcs8", format: "pem", cipher: "aes-256-cbc", passphrase })
    .toString();
}

/** Sixteen random bytes that are a positive number with no leading zero. */
export function randomSerial(): string {
  const bytes = randomBytes(16);
  bytes[0] = 1 + ((bytes[0] ?? 0) % 15);
  return colonHex(bytes);
}

export function colonHex(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString("hex")
    .replace(/..(?!$)/g, "$&:");
}
