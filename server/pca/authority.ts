import type { KeyAlgorithm } from "../../common/key-algorithms";
import type { Tag } from "../aws/tags";
import type { NameFields } from "../pki/distinguished-names";
import type { CertificateFacts, CertificateSpec } from "../pki/types";
import type { Owner } from "../store/vault";

export type AuthorityStatus = "CREATING" | "PENDING_CERTIFICATE" | "ACTIVE" | "DISABLED" | "EXPIRED" | "DELETED";

export interface Authority extends Owner {
  readonly arn: string;
  readonly sequence: number;
  readonly type: "ROOT" | "SUBORDINATE";
  readonly status: AuthorityStatus;
  readonly createdAt: number;
  readonly changedAt: number;
  readonly configuration: {
    readonly KeyAlgorithm: KeyAlgorithm;
    readonly SigningAlgorithm: string;
    readonly Subject: NameFields;
  };
  readonly revocation: RevocationConfiguration;
  readonly usageMode: "GENERAL_PURPOSE" | "SHORT_LIVED_CERTIFICATE";
  readonly keyStorage: string;
  readonly tags: readonly Tag[];
  /** Of its own certificate, once that is imported. */
  readonly certificate?: Pick<CertificateFacts, "serial" | "subject" | "notBefore" | "notAfter" | "authority">;
  readonly deletion?: { readonly restorableUntil: number; readonly statusBefore: AuthorityStatus };
  /** What ACM may do, to renew. */
  readonly permission?: { readonly actions: readonly string[]; readonly createdAt: number };
  /** The resource policy that shares it with other accounts. */
  readonly policy?: string;
}

export interface RevocationConfiguration {
  readonly CrlConfiguration?: {
    readonly Enabled: boolean;
    readonly CustomCname?: string;
    readonly S3BucketName?: string;
  };
  readonly OcspConfiguration?: { readonly Enabled: boolean; readonly OcspCustomCname?: string };
}

/** A certificate that a CA issued, directly or for ACM. */
export interface IssuedCertificate {
  readonly arn: string;
  readonly authorityArn: string;
  readonly serial: string;
  /** What to sign. Absent when ACM asked for it, and so holds the body. */
  readonly spec?: CertificateSpec;
  readonly isSelfSigned?: boolean;
  readonly body?: { readonly certificate: string; readonly chain?: string };
  readonly acmArn?: string;
  readonly revocation?: { readonly at: number; readonly reason: string };
}

export const PERMISSION_ACTIONS = ["IssueCertificate", "GetCertificate", "ListPermissions"] as const;

export function issuedCertificateArn(authorityArn: string, serial: string): string {
  return `${authorityArn}/certificate/${serial.replaceAll(":", "")}`;
}
