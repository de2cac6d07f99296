import { printable } from "./text";

/** One reason why something waits, has failed or is going to fail. */
export interface Finding {
  /** Stable and in upper case, such as `RECORD_MISSING`. */
  readonly code: string;
  /** The name that it concerns. */
  readonly domain: string;
  /** What was looked for, and what was found. */
  readonly message: string;
  /** What to change. */
  readonly fix: string;
}

export function formatFindings(findings: readonly Finding[]): string {
  return findings
    .map(({ code, domain, message, fix }) => [`${code} ${domain}`, `  ${message}`, `  Fix: ${fix}`])
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}
