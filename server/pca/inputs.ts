import { MINUTE } from "../../common/duration";
import type { KeyAlgorithm } from "../../common/key-algorithms";
import { AwsError } from "../aws/errors";
import { pageToken, readPageToken } from "../aws/paging";
import { boolean, integer, list, oneOf, required, type StructureOf, string, structure } from "../aws/shapes";
import type { Tag } from "../aws/tags";
import type { RevocationConfiguration } from "./authority";
import { invalidArgs } from "./errors";

export const pcaArn = string({
  min: 5,
  max: 200,
  pattern: "arn:[\\w+=/,.@-]+:[\\w+=/,.@-]+:[\\w+=/,.@-]*:[0-9]*:[\\w+=,.@-]+(/[\\w+=,.@-]+)*",
});
export const idempotencyToken = string({ min: 1, max: 36 });
export const TOKEN_LIFE = 5 * MINUTE;

/** The members that most operations start with. */
export const authorityMember = { CertificateAuthorityArn: required(pcaArn) };
export const pageMembers = { MaxResults: integer({ min: 1, max: 1000 }), NextToken: string({ min: 1, max: 43_739 }) };

export function authorityResource({ CertificateAuthorityArn }: { CertificateAuthorityArn: string }): string {
  return CertificateAuthorityArn;
}

export const signingAlgorithm = oneOf(
  ["256", "384", "512"].flatMap((bits) => ["ECDSA", "RSA", "RSA_PSS"].map((family) => `SHA${bits}WITH${family}`)),
);

export function checkSigningAlgorithm(signing: string, key: KeyAlgorithm): void {
  if (signing.endsWith("ECDSA") !== key.startsWith("EC"))
    throw invalidArgs(`The signing algorithm ${signing} does not match the key algorithm ${key}.`);
}

export const objectIdentifier = string({ max: 64, pattern: "([0-2])\\.([0-9]|([0-3][0-9]))((\\.([0-9]+)){0,126})" });
const printableText = string({ max: 64, pattern: "[a-zA-Z0-9'()+-.?:/= ]*" });

export const subject = structure({
  Country: string({ min: 2, max: 2, pattern: "[A-Za-z]{2}" }),
  Organization: string({ max: 64 }),
  OrganizationalUnit: string({ max: 64 }),
  DistinguishedNameQualifier: printableText,
  State: string({ max: 128 }),
  CommonName: string({ max: 64 }),
  SerialNumber: printableText,
  Locality: string({ max: 128 }),
  Title: string({ max: 64 }),
  Surname: string({ max: 40 }),
  GivenName: string({ max: 16 }),
  Initials: string({ max: 5 }),
  Pseudonym: string({ max: 128 }),
  GenerationQualifier: string({ max: 3 }),
  CustomAttributes: list(
    structure({ ObjectIdentifier: required(objectIdentifier), Value: required(string({ min: 1, max: 256 })) }),
    { min: 1, max: 150 },
  ),
});

const hostName = string({ max: 253, pattern: "[-a-zA-Z0-9;/?:@&=+$,%_.!~*()']*" });

export const revocationConfiguration = structure({
  CrlConfiguration: structure({
    Enabled: required(boolean),
    ExpirationInDays: integer({ min: 1, max: 5000 }),
    CustomCname: hostName,
    S3BucketName: string({ min: 3, max: 255, pattern: "[-a-zA-Z0-9._/]+" }),
    S3ObjectAcl: oneOf(["PUBLIC_READ", "BUCKET_OWNER_FULL_CONTROL"]),
    CrlDistributionPointExtensionConfiguration: structure({ OmitExtension: required(boolean) }),
    CrlType: oneOf(["COMPLETE", "PARTITIONED"]),
    CustomPath: string({ max: 253 }),
  }),
  OcspConfiguration: structure({ Enabled: required(boolean), OcspCustomCname: hostName }),
});

/** Lays what was given over the current configuration. Both parts start off. */
export function revocationOf(
  given: RevocationConfiguration = {},
  current: RevocationConfiguration = {},
): RevocationConfiguration {
  for (const [name, part] of Object.entries(given)) {
    if (!part.Enabled && Object.keys(part).length > 1) throw invalidArgs(`A disabled ${name} may hold only Enabled.`);
  }
  if (given.CrlConfiguration?.Enabled && !given.CrlConfiguration.S3BucketName)
    throw invalidArgs("An enabled CrlConfiguration needs an S3BucketName.");
  return { CrlConfiguration: { Enabled: false }, OcspConfiguration: { Enabled: false }, ...current, ...given };
}

/** One page of a short list. */
export function pageOf<Item>(
  listing: string,
  items: readonly Item[],
  request: StructureOf<typeof pageMembers>,
): { items: Item[]; NextToken?: string } {
  const from = request.NextToken ? Number(readPageToken(listing, request.NextToken)) : 0;
  if (Number.isNaN(from)) throw new AwsError("InvalidNextTokenException", "The next token is not valid.");
  const to = from + (request.MaxResults ?? 100);
  return { items: items.slice(from, to), NextToken: to < items.length ? pageToken(listing, String(to)) : undefined };
}

export function checkTags(tags: readonly Tag[]): void {
  const reserved = tags.find(({ Key }) => Key.toLowerCase().startsWith("aws:"));
  if (reserved) throw new AwsError("InvalidTagException", `The tag key "${reserved.Key}" is reserved for AWS.`);
}
