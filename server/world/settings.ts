import { MINUTE, SECOND } from "../../common/duration";

/** The flags that change how a backend behaves. */
export interface Settings {
  readonly account: string;
  readonly rules: "current" | "2018";
  readonly pace: "fast" | "aws";
  readonly strict: boolean;
  readonly autoIssue: boolean;
  readonly enforceIam: boolean;
  /** Whether the oldest public zone of a name counts as delegated without anyone saying so. */
  readonly autoDelegate: boolean;
  /** Milliseconds of real time after which a wait that makes no progress fails. */
  readonly failStuck?: number;
  /** The origin of the emulator that takes the calls for other services. */
  readonly forward: string | null;
  /** As asked for, so 0 for a free one. */
  readonly dnsPort: number | null;
}

/** How long things take under `--pace aws`. */
const AWS_LAGS = {
  /** Until DescribeCertificate shows a new request's names. */
  requestDetails: 2 * SECOND,
  /** Until a request has been reviewed, and has its records or has sent its mail. */
  challenges: 6 * SECOND,
  /** Until ACM notices a record or an approval. */
  validation: 30 * SECOND,
  privateIssue: 2 * SECOND,
  renewal: 30 * SECOND,
  /** Until ListCertificates and SearchCertificates know of a creation or a deletion. */
  listIndex: 10 * SECOND,
  /** Until a Route 53 change is `INSYNC`. */
  dnsChange: 30 * SECOND,
  /** Until a new private CA has its key. */
  authorityKey: SECOND,
  /** Until CloudFormation has made, changed or deleted a resource that waits for nothing else. */
  stackResource: 2 * SECOND,
  /** Between CloudFormation's attempts to delete what an update has replaced. */
  cleanUpRetry: 3 * MINUTE,
  /** Until a load balancer or a distribution has let go of a certificate. */
  quickRelease: 10 * SECOND,
  /** The same for API Gateway and Cognito. */
  slowRelease: 5 * MINUTE,
};

export type Lag = keyof typeof AWS_LAGS;

export function lagOf(pace: Settings["pace"], step: Lag): number {
  return pace === "aws" ? AWS_LAGS[step] : 0;
}
