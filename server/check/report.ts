import type { Finding } from "../../common/findings";

export interface CheckOptions {
  readonly file: string;
  /** Each `NAME` or `NAME=ID`. */
  readonly zones: readonly string[];
  readonly parameters: ReadonlyMap<string, string>;
  /** What other stacks would export, and what SSM would hold. */
  readonly exports: ReadonlyMap<string, string>;
  readonly ssm: ReadonlyMap<string, string>;
  readonly region: string;
  readonly account?: string;
}

export interface PlacedFinding extends Finding {
  readonly file: string;
  readonly line: number;
  readonly logicalId?: string;
}

/** What `localacm check --json` prints. */
export interface Report {
  readonly file: string;
  readonly verdict: "completes" | "hangs" | "fails" | "unreadable";
  /** Where the stack came to rest. Absent if there was none. */
  readonly stackStatus?: string;
  /** Why it could not be checked, in one line. */
  readonly error?: string;
  /** Why it hangs or fails. */
  readonly findings: readonly PlacedFinding[];
  /** What was not run, and what goes wrong later: on renewal, or when the stack is deleted. */
  readonly warnings: readonly PlacedFinding[];
  readonly placeholders: readonly { readonly logicalId: string; readonly type: string }[];
  /** The resources behind the hang or the failure, which were never tried. */
  readonly notReached: readonly string[];
  /** The values chosen for parameters that were given none. */
  readonly assumed: Readonly<Record<string, string>>;
}
