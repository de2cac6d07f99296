/** The flags of `localacm serve`, in camelCase. */
export interface ServerOptions {
  /** @default a free one */
  readonly port?: number;
  /** Beyond loopback, it needs `token` or `noAuth`. @default "127.0.0.1" */
  readonly host?: string;
  /** What clients must present: as a Bearer token, or as the session token of their AWS credentials. */
  readonly token?: string;
  /** Lets anyone who can reach the port in. @default false */
  readonly noAuth?: boolean;
  /** Keeps everything in this directory. @default in memory */
  readonly dataDir?: string;
  /** Delegated public zones that exist already, each `NAME` or `NAME=ID`. @default none */
  readonly zone?: string | readonly string[];
  /** The same as `zone`. */
  readonly zones?: readonly string[];
  /** The account of access keys that are not twelve digits. @default "000000000000" */
  readonly account?: string;
  /** Today's ACM, or that of the 2018 user guide. @default "current" */
  readonly rules?: "current" | "2018" | 2018;
  /** `aws` adds AWS's usual delays, on the clock. @default "fast" */
  readonly pace?: "fast" | "aws";
  /** Meets what a real account meets: review, delegation by hand, MX records, throttling. @default false */
  readonly strict?: boolean;
  /** Skips validation. @default false */
  readonly autoIssue?: boolean;
  /** Checks signatures and policies. @default false */
  readonly enforceIam?: boolean;
  /** Whether the oldest public zone of a name is delegated by itself. @default true, unless `strict` */
  readonly autoDelegate?: boolean;
  /** A duration, such as `30s`, after which a wait that has made no progress fails. @default never */
  readonly failStuck?: string;
  /** A duration without a request or a lease after which the server closes. @default never */
  readonly idleExit?: string;
  /** Answers real DNS queries on this port, over UDP and TCP. 0 picks a free one. @default off */
  readonly dnsPort?: number;
  /** The URL of another emulator, which gets the calls for the AWS services that are not modelled. @default off */
  readonly forward?: string;
  /** Unless quiet, the findings of what stands still or fails go to stderr. @default true, but false for `serve` */
  readonly quiet?: boolean;
}
