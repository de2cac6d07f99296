/** The keys that ACM knows, as its API's inputs spell them. */
export const KEY_ALGORITHMS = [
  "RSA_1024",
  "RSA_2048",
  "RSA_3072",
  "RSA_4096",
  "EC_prime256v1",
  "EC_secp384r1",
  "EC_secp521r1",
] as const;
export type KeyAlgorithm = (typeof KEY_ALGORITHMS)[number];
