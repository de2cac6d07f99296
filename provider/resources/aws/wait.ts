// Where hashicorp/aws sleeps and polls, these waits are woken by the backend, and say why when they fail.
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, SECOND } from "../../../common/duration";
import { messageOf, UserError } from "../../../common/errors";
import { type Finding, formatFindings } from "../../../common/findings";
import { DetailedError } from "../../plugin/provider";
import { isRefusal, type Refusal } from "./errors";
import { formatGoDuration } from "./go-duration";
import type { Aws } from "./scope";

/** At the fast pace only another part of the same Terraform run could change a refusal, and it would be quick. */
const FAST_PACE_GRACE = 2 * SECOND;
const NOTIFY_AFTER = 10 * SECOND;
/** For the rare wait with no subject to be woken by. */
const POLL_INTERVAL = 200;

interface Wait {
  /** The ARN whose changes wake the wait, and whose findings explain its failure. */
  readonly subject?: string;
  /** In milliseconds. */
  readonly timeout: number;
  /** It waits only for AWS's own delay, so it is never stuck, whatever else is wrong with the subject. */
  readonly endsByItself?: boolean;
}

export interface Observation {
  readonly state: string;
  /** Why it is in that state. */
  readonly reason?: string;
}

/** Waits while the state is one of `pending`. Any other state than a `target` is an error. */
export async function waitForState<T extends Observation>(
  aws: Aws,
  wait: Wait & { readonly pending: readonly string[]; readonly target: readonly string[] },
  observe: () => Promise<T>,
): Promise<T> {
  let last!: T;
  const wanted = wait.target.join(", ");
  const outcome = await until(aws, wait, wait.endsByItself ? undefined : aws.session.failStuck, async () => {
    last = await observe();
    return !wait.pending.includes(last.state);
  });
  if (outcome === "done" && wait.target.includes(last.state)) return last;
  const waiting = `while waiting for state to become '${wanted}' (last state: '${last.state}'`;
  const summary = {
    done: `unexpected state '${last.state}', wanted target '${wanted}'${last.reason ? `. last error: ${last.reason}` : ""}`,
    timeout: `timeout ${waiting}, timeout: ${formatGoDuration(wait.timeout)})`,
    stuck: `no progress ${waiting}, --fail-stuck: ${formatGoDuration(aws.session.failStuck ?? 0)})`,
    interrupted: `interrupted ${waiting})`,
  };
  throw await explained(aws, wait.subject, summary[outcome]);
}

/** Repeats `action` while it is refused in one of these ways. The last refusal is the error. */
export async function retry<T>(
  aws: Aws,
  wait: Wait,
  refusals: readonly Refusal[],
  action: () => Promise<T>,
): Promise<T> {
  let result!: T;
  let refusal: unknown;
  const succeeded = await keepTrying(aws, wait, async () => {
    try {
      result = await action();
      return true;
    } catch (error) {
      if (!isRefusal(error, ...refusals)) throw error;
      refusal = error;
      return false;
    }
  });
  if (succeeded) return result;
  throw await explained(aws, wait.subject, messageOf(refusal));
}

/** Whether `attempt` succeeded before the time was up, or nothing under way could change its answer. */
export async function keepTrying(aws: Aws, wait: Wait, attempt: () => Promise<boolean>): Promise<boolean> {
  const { pace, failStuck } = aws.session;
  const patience = pace === "fast" ? Math.min(FAST_PACE_GRACE, failStuck ?? Infinity) : failStuck;
  return (await until(aws, wait, patience, attempt)) === "done";
}

/** An error with the findings about `subject` below it. */
export async function explained(aws: Aws, subject: string | undefined, summary: string): Promise<UserError> {
  const findings = await findingsAbout(aws, subject);
  return findings.length > 0 ? new DetailedError(summary, formatFindings(findings)) : new UserError(summary);
}

async function findingsAbout(aws: Aws, subject: string | undefined): Promise<Finding[]> {
  // Not everything can be explained, and failing to explain must not hide the failure itself.
  return subject ? aws.session.control.explain(subject).catch(() => []) : [];
}

/** `patience` is how long the subject may go without changing. */
async function until(
  aws: Aws,
  { subject, timeout, endsByItself }: Wait,
  patience: number | undefined,
  attempt: () => Promise<boolean>,
): Promise<"done" | "timeout" | "stuck" | "interrupted"> {
  const start = Date.now();
  let stuckAt = start + (patience ?? Infinity);
  let notifyAt = aws.session.notify && !endsByItself ? start + NOTIFY_AFTER : Infinity;
  let revision: string | undefined;
  while (!(await attempt())) {
    const now = Date.now();
    if (aws.signal.aborted) return "interrupted";
    if (now >= start + timeout) return "timeout";
    if (now >= stuckAt) {
      // At AWS's pace, a wait with nothing wrong is only taking its usual time.
      if (aws.session.pace === "fast" || (await findingsAbout(aws, subject)).length > 0) return "stuck";
      stuckAt = now + SECOND;
    }
    if (now >= notifyAt) {
      const findings = await findingsAbout(aws, subject);
      if (findings.length > 0)
        aws.session.notify?.(`Terraform is waiting for ${subject}:\n${formatFindings(findings)}`);
      notifyAt = findings.length > 0 ? Infinity : now + NOTIFY_AFTER;
    }
    const next = await nextRevision(aws, subject, revision, Math.min(start + timeout, stuckAt, notifyAt) - now);
    if (revision !== undefined && next !== revision) stuckAt = Date.now() + (patience ?? Infinity);
    revision = next;
  }
  return "done";
}

/** Gives `since` back when the time is up, or Terraform is interrupted. */
async function nextRevision(
  aws: Aws,
  subject: string | undefined,
  since: string | undefined,
  limit: number,
): Promise<string | undefined> {
  if (!subject) return sleep(Math.min(POLL_INTERVAL, limit), since);
  const cutShort = new AbortController();
  const cut = (): void => cutShort.abort();
  const timer = setTimeout(cut, Math.min(limit, MINUTE));
  aws.signal.addEventListener("abort", cut);
  try {
    return aws.signal.aborted ? since : await aws.session.control.nextRevision(subject, since, cutShort.signal);
  } catch (error) {
    if (cutShort.signal.aborted) return since;
    throw error;
  } finally {
    clearTimeout(timer);
    aws.signal.removeEventListener("abort", cut);
  }
}
