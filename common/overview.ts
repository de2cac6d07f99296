// The replies of the control routes `resources` and `resolve`.

import type { Finding } from "./findings";

export interface Resource {
  readonly arn: string;
  /** A certificate's domain, or a stack's name. */
  readonly name: string;
  readonly account: string;
  readonly region: string;
  readonly status: string;
  readonly findings: readonly Finding[];
}

export interface CertificateOverview extends Resource {
  readonly type: string;
  readonly names: readonly string[];
  readonly notAfter?: string;
  readonly renewalStatus?: string;
  readonly inUseBy: readonly string[];
}

/** Of every account and region, oldest first. */
export interface Overview {
  readonly certificates: readonly CertificateOverview[];
  readonly stacks: readonly Resource[];
}

export interface DnsAnswer {
  readonly values: string[];
  /** The name asked for, then each CNAME or alias target in turn. */
  readonly steps: readonly {
    readonly name: string;
    /** The hosted zone that answers. Absent for a DNS host outside AWS. */
    readonly zone?: { readonly id: string; readonly name: string; readonly account: string };
    readonly records: readonly { readonly type: string; readonly values: readonly string[]; readonly alias?: string }[];
  }[];
}
