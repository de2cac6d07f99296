// A certificate as it is stored. Times are milliseconds on the clock.

import { DAY } from "../../common/duration";
import type { Finding } from "../../common/findings";
import type { KeyAlgorithm } from "../../common/key-algorithms";
import type { Tag } from "../aws/tags";
import type { CertificateFacts } from "../pki/types";
import type { Owner } from "../store/vault";

export const STATUSES = [
  "PENDING_VALIDATION",
  "ISSUED",
  "INACTIVE",
  "EXPIRED",
  "VALIDATION_TIMED_OUT",
  "REVOKED",
  "FAILED",
] as const;
export const RENEWAL_STATUSES = ["PENDING_AUTO_RENEWAL", "PENDING_VALIDATION", "SUCCESS", "FAILED"] as const;
export const FAILURE_REASONS = [
  "NO_AVAILABLE_CONTACTS",
  "ADDITIONAL_VERIFICATION_REQUIRED",
  "DOMAIN_NOT_ALLOWED",
  "INVALID_PUBLIC_DOMAIN",
  "DOMAIN_VALIDATION_DENIED",
  "CAA_ERROR",
  "PCA_LIMIT_EXCEEDED",
  "PCA_INVALID_ARN",
  "PCA_INVALID_STATE",
  "PCA_REQUEST_FAILED",
  "PCA_NAME_CONSTRAINTS_VALIDATION",
  "PCA_RESOURCE_NOT_FOUND",
  "PCA_INVALID_ARGS",
  "PCA_INVALID_DURATION",
  "PCA_ACCESS_DENIED",
  "SLR_NOT_FOUND",
  "OTHER",
] as const;

export type FailureReason = (typeof FAILURE_REASONS)[number];

/** Why a request failed or a renewal is held up: AWS's code, and our account of it. */
export interface Obstacle {
  readonly reason: FailureReason;
  readonly finding: Finding;
}

/** The proof of one name. */
export interface Validation {
  readonly domain: string;
  readonly method: "DNS" | "EMAIL";
  readonly status: "PENDING_VALIDATION" | "SUCCESS" | "FAILED";
  /** Where mail goes, if the request said. */
  readonly validationDomain?: string;
  /** Once mail has gone out: to whom, and the id that its links carry. */
  readonly mail?: { readonly recipients: readonly string[]; readonly challenge: string };
}

/** The current X.509 certificate. Its PEM text and key are kept apart, in `Materials`. */
export type Body = Omit<CertificateFacts, "authority" | "ocspUrls"> & {
  /** When it was issued, renewed or imported. */
  readonly madeAt: number;
  readonly isLogged?: boolean;
};

export interface Renewal {
  readonly status: (typeof RENEWAL_STATUSES)[number];
  readonly startedAt: number;
  readonly updatedAt: number;
  readonly validations: readonly Validation[];
  readonly obstacle?: Obstacle;
  /** Asked for by RenewCertificate, so it goes on whether or not the certificate is eligible. */
  readonly isRequested?: boolean;
  /** The last of the notice days for which the owner was told that it is held up. */
  readonly warnedDays?: number;
}

/** A change from e-mail validation to DNS. */
export interface Migration {
  readonly status: "PENDING_DOMAIN_VALIDATION" | "SUCCESS" | "FAILED";
  readonly requestedAt: number;
  readonly updatedAt: number;
  readonly validations: readonly Validation[];
}

/** A resource that serves the certificate. */
export interface User {
  readonly arn: string;
  /** The name that DNS records point at to reach it. */
  readonly dnsName?: string;
}

export interface Certificate extends Owner {
  readonly arn: string;
  readonly sequence: number;
  readonly type: "AMAZON_ISSUED" | "PRIVATE" | "IMPORTED";
  readonly status: (typeof STATUSES)[number];
  readonly createdAt: number;
  /** An import may have none. */
  readonly domainName?: string;
  readonly names: readonly string[];
  readonly keyAlgorithm: KeyAlgorithm;
  readonly transparency: "ENABLED" | "DISABLED";
  readonly exportOption: "ENABLED" | "DISABLED";
  readonly managedBy?: string;
  readonly authorityArn?: string;
  readonly tags: readonly Tag[];
  readonly users: readonly User[];
  /** Of public certificates. */
  readonly validations: readonly Validation[];
  /** Set when a public request has passed review, and so has its records or has sent its mail. */
  readonly isReviewed?: boolean;
  /** When mail was last approved, which ACM takes a while to notice. */
  readonly approvedAt?: number;
  readonly failure?: Obstacle;
  readonly body?: Body;
  /** The serial of the body that was last exported. */
  readonly exportedSerial?: string;
  readonly renewal?: Renewal;
  readonly migration?: Migration;
  readonly revocation?: { readonly at: number; readonly reason: string };
  /** The days left when expiry was last considered for a notice. */
  readonly noticedDays?: number;
  /** Deleted, but not yet gone from the lists. */
  readonly isDeleted?: boolean;
}

export type Issued = Certificate & { readonly body: Body };

export function isIssued(certificate: Certificate): certificate is Issued {
  return certificate.status === "ISSUED";
}

export function isEligibleForRenewal(certificate: Certificate): boolean {
  if (certificate.type === "IMPORTED" || !isIssued(certificate)) return false;
  return certificate.users.length > 0 || certificate.exportedSerial === certificate.body.serial;
}

export function isRenewing(certificate: Certificate): certificate is Certificate & { readonly renewal: Renewal } {
  return certificate.renewal?.status === "PENDING_AUTO_RENEWAL" || certificate.renewal?.status === "PENDING_VALIDATION";
}

export function isPending(validation: Validation): boolean {
  return validation.status === "PENDING_VALIDATION";
}

/** The same list if no item changed, so that an idle check writes nothing. */
export function mapChanged<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  const changed = items.map(change);
  return changed.some((item, at) => item !== items[at]) ? changed : items;
}

export function failPending(validations: readonly Validation[]): readonly Validation[] {
  return mapChanged(validations, (validation) =>
    isPending(validation) ? { ...validation, status: "FAILED" } : validation,
  );
}

/** Whole days until the end, rounded up: exactly 30 days before it, 30 are left. */
export function daysLeft({ notAfter }: Body, now: number): number {
  return Math.ceil((notAfter - now) / DAY);
}

export function keyPairOrigin({ type }: Certificate): string {
  return type === "IMPORTED" ? "CUSTOMER_PROVIDED" : "AWS_MANAGED";
}
