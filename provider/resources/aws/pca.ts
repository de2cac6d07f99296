// Private CA's replies, and the calls that several types make.
import { isEmpty } from "../../plugin/values";
import type { TagApi } from "./define";
import { during, unless } from "./errors";
import type { Aws } from "./scope";
import { fromTagList, type Tag, toTagList } from "./tags";
import { rfc3339 } from "./wire-values";

export const SIGNING_ALGORITHMS = ["ECDSA", "RSA"].flatMap((family) =>
  [256, 384, 512].map((bits) => `SHA${bits}WITH${family}`),
);

/** Go's zero time, which hashicorp/aws shows until an authority has its certificate. */
const NO_TIME = "0001-01-01T00:00:00Z";

export interface RevocationConfiguration {
  readonly CrlConfiguration?: {
    readonly Enabled: boolean;
    readonly CustomCname?: string;
    readonly CustomPath?: string;
    readonly ExpirationInDays?: number;
    readonly S3BucketName?: string;
    readonly S3ObjectAcl?: string;
  };
  readonly OcspConfiguration?: { readonly Enabled: boolean; readonly OcspCustomCname?: string };
}

export interface Authority {
  readonly Arn: string;
  readonly Type: string;
  readonly Status: string;
  readonly FailureReason?: string;
  readonly Serial?: string;
  readonly NotBefore?: number;
  readonly NotAfter?: number;
  readonly UsageMode?: string;
  readonly KeyStorageSecurityStandard?: string;
  readonly RevocationConfiguration?: RevocationConfiguration;
  readonly CertificateAuthorityConfiguration: {
    readonly KeyAlgorithm: string;
    readonly SigningAlgorithm: string;
    readonly Subject: Readonly<Record<string, string>>;
  };
}

export interface Pems {
  readonly Certificate: string;
  readonly CertificateChain?: string;
}

export async function describeAuthority(CertificateAuthorityArn: string, aws: Aws): Promise<Authority> {
  const reply = aws.pca<{ CertificateAuthority: Authority }>("DescribeCertificateAuthority", {
    CertificateAuthorityArn,
  });
  return (await reply).CertificateAuthority;
}

/** Undefined when it is deleted, even if it could still be restored. */
export async function findAuthority(arn: string, aws: Aws): Promise<Authority | undefined> {
  const authority = await during(
    `reading ACM PCA Certificate Authority (${arn})`,
    unless(["ResourceNotFoundException"], describeAuthority(arn, aws)),
  );
  return authority?.Status === "DELETED" ? undefined : authority;
}

/** What the resource and the data source for a certificate authority both show. */
export async function authorityAttributes(authority: Authority, aws: Aws): Promise<Record<string, string | undefined>> {
  const get = <Reply>(operation: string): Promise<Reply | undefined> =>
    during(
      `reading ACM PCA Certificate Authority (${authority.Arn})`,
      unless(["InvalidStateException"], aws.pca<Reply>(operation, { CertificateAuthorityArn: authority.Arn })),
    );
  const pems = await get<Pems>("GetCertificateAuthorityCertificate");
  const request = await get<{ Csr: string }>("GetCertificateAuthorityCsr");
  return {
    arn: authority.Arn,
    type: authority.Type,
    serial: authority.Serial ?? "",
    not_before: rfc3339(authority.NotBefore) || NO_TIME,
    not_after: rfc3339(authority.NotAfter) || NO_TIME,
    usage_mode: authority.UsageMode,
    key_storage_security_standard: authority.KeyStorageSecurityStandard,
    certificate: pems?.Certificate ?? "",
    certificate_chain: pems?.CertificateChain ?? "",
    certificate_signing_request: request?.Csr ?? "",
  };
}

export const authorityTags: TagApi = {
  async list(CertificateAuthorityArn, aws) {
    return fromTagList((await aws.pca<{ Tags?: Tag[] }>("ListTags", { CertificateAuthorityArn })).Tags);
  },
  async change(CertificateAuthorityArn, removed, added, aws) {
    if (!isEmpty(removed))
      await aws.pca("UntagCertificateAuthority", { CertificateAuthorityArn, Tags: toTagList(removed) });
    if (!isEmpty(added)) await aws.pca("TagCertificateAuthority", { CertificateAuthorityArn, Tags: toTagList(added) });
  },
};
