// ACM's replies, and the calls that several types make. Times are seconds since 1970.
import { isEmpty } from "../../plugin/values";
import type { TagApi } from "./define";
import { during, unless } from "./errors";
import type { Aws } from "./scope";
import { fromTagList, type Tag, toTagList } from "./tags";

export interface DomainValidation {
  readonly DomainName: string;
  readonly ValidationMethod?: string;
  readonly ValidationStatus?: string;
  readonly ValidationEmails?: string[];
  readonly ResourceRecord?: { readonly Name: string; readonly Type: string; readonly Value: string };
}

export interface CertificateDetail {
  readonly CertificateArn: string;
  readonly Type: "AMAZON_ISSUED" | "IMPORTED" | "PRIVATE";
  readonly Status: string;
  readonly DomainName?: string;
  readonly SubjectAlternativeNames?: string[];
  readonly DomainValidationOptions?: DomainValidation[];
  readonly CertificateAuthorityArn?: string;
  readonly KeyAlgorithm?: string;
  readonly CreatedAt?: number;
  readonly IssuedAt?: number;
  readonly NotBefore?: number;
  readonly NotAfter?: number;
  readonly FailureReason?: string;
  readonly RevocationReason?: string;
  readonly RenewalEligibility?: string;
  readonly RenewalSummary?: {
    readonly RenewalStatus: string;
    readonly RenewalStatusReason?: string;
    readonly UpdatedAt: number;
  };
  readonly Options?: { readonly CertificateTransparencyLoggingPreference?: string; readonly Export?: string };
}

export async function describeCertificate(arn: string, aws: Aws): Promise<CertificateDetail> {
  return (await aws.acm<{ Certificate: CertificateDetail }>("DescribeCertificate", { CertificateArn: arn }))
    .Certificate;
}

/** To Terraform, a certificate whose validation has timed out is as gone as a deleted one. */
export async function findCertificate(arn: string, aws: Aws): Promise<CertificateDetail | undefined> {
  const certificate = await during(
    `reading ACM Certificate (${arn})`,
    unless(["ResourceNotFoundException"], describeCertificate(arn, aws)),
  );
  return certificate?.Status === "VALIDATION_TIMED_OUT" ? undefined : certificate;
}

export const certificateTags: TagApi = {
  async list(CertificateArn, aws) {
    return fromTagList((await aws.acm<{ Tags?: Tag[] }>("ListTagsForCertificate", { CertificateArn })).Tags);
  },
  async change(CertificateArn, removed, added, aws) {
    if (!isEmpty(removed)) await aws.acm("RemoveTagsFromCertificate", { CertificateArn, Tags: toTagList(removed) });
    if (!isEmpty(added)) await aws.acm("AddTagsToCertificate", { CertificateArn, Tags: toTagList(added) });
  },
};
