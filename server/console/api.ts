// What the console's own routes reply. The page and the server ship together, so none of this is a public contract.
// Times are milliseconds on the backend's clock.

import type { Finding } from "../../common/findings";
import type { Certificate, Renewal, Validation } from "../acm/certificate";
import type { ValidationRecord } from "../acm/validation/record";
import type { Tag } from "../aws/tags";
import type { Delegation } from "../world/dns/resolver";
import type { Rules } from "../world/rules";
import type { Settings } from "../world/settings";

export interface Place {
  readonly account: string;
  readonly region: string;
}

/** Each changes whenever what it stands for does. */
export interface Revisions {
  readonly all: string;
  readonly authorities: string;
  readonly stacks: string;
}

export interface PlaceInUse extends Place {
  readonly certificates: number;
  readonly authorities: number;
  readonly stacks: number;
}

export interface Overview {
  readonly revisions: Revisions;
  readonly now: number;
  readonly version: string;
  readonly settings: Settings;
  readonly rules: Pick<Rules, "requestKeys" | "authorityKeys" | "exportsPublic">;
  readonly places: readonly PlaceInUse[];
  /** How many names wait for someone to approve their mail. */
  readonly awaitedApprovals: number;
}

export interface CertificateRow
  extends Pick<Certificate, "arn" | "domainName" | "status" | "type" | "keyAlgorithm" | "createdAt"> {
  readonly additionalNames: readonly string[];
  readonly notAfter?: number;
  readonly isInUse: boolean;
  readonly isRenewable: boolean;
  readonly isExportable: boolean;
  readonly renewalStatus?: Renewal["status"];
  /** The names for which validation mail can be sent again. */
  readonly awaitingMail: readonly string[];
  readonly tags: readonly Tag[];
  readonly findings: readonly Finding[];
}

export interface CertificateStory extends CertificateRow {
  /** Changes when the stored certificate does. */
  readonly revision: string;
  /** When its current body was issued or imported. */
  readonly madeAt?: number;
  readonly renewsFrom?: number;
  readonly proofs: readonly Proof[];
  readonly milestones: readonly Milestone[];
}

/** How one name is validated, and how far that has got. */
export interface Proof extends Pick<Validation, "domain" | "method" | "status"> {
  readonly recipients?: readonly string[];
  readonly dns?: DnsProof;
}

export interface DnsProof {
  readonly record: ValidationRecord;
  readonly passes: boolean;
  readonly steps: readonly DnsStep[];
  /** Where "Create record in Route 53" writes. Absent when Route 53 does not host the name. */
  readonly target?: ZoneSummary & { readonly whyNot?: string };
}

export interface ZoneSummary {
  readonly id: string;
  readonly name: string;
  readonly account: string;
}

/** One question to the DNS. Without a zone, a host outside AWS answers. */
export interface DnsStep {
  readonly name: string;
  readonly delegations: readonly (Omit<Delegation, "zone"> & { readonly zone?: ZoneSummary })[];
  readonly zone?: ZoneSummary;
  readonly answers: readonly string[];
  readonly wildcard?: string;
}

export interface Milestone {
  /** Absent when the moment is not kept. */
  readonly at?: number;
  readonly title: string;
  readonly note?: string;
  readonly tone: "neutral" | "good" | "waiting" | "bad";
  readonly isAhead?: boolean;
}
