import type { Stall } from "../common/control-client";
import { SECOND } from "../common/duration";
import type { Finding } from "../common/findings";
import { Certificates } from "./acm/certificates";
import { explain } from "./explain";
import { StuckLimit } from "./world/stuck-limit";
import type { World } from "./world/world";

const STILL_FOR = 3 * SECOND;
/** What goes wrong together is told together. */
const BATCH = 100;
/** At the end of the key of a certificate or a stack, or of one of its timers, which a change in the DNS sets. */
const SUBJECT = /arn:[\w-]+:(acm:\S+:certificate|cloudformation:\S+:stack)\/\S+$/;

/**
 * Tells its listener why a certificate or a stack has stood still for a few seconds of real time, once for each cause.
 * It looks only at those that have changed since it began, and at those that it is asked to `watch`.
 */
export class StallWatch {
  /** When each was last touched, oldest first. */
  private readonly touched = new Map<string, number>();
  private readonly told = new Map<string, Set<string>>();
  private readonly stopListening: () => void;
  private timeout: NodeJS.Timeout | undefined;

  constructor(
    private readonly world: World,
    private readonly hear: (stall: Stall) => void,
  ) {
    this.stopListening = world.store.onCommit((changes) => {
      for (const [, key] of changes) this.watch(key);
    });
  }

  watch(key: string): void {
    const subject = SUBJECT.exec(key)?.[0];
    if (!subject) return;
    this.touched.delete(subject);
    this.touched.set(subject, performance.now());
    this.setTimer();
  }

  close(): void {
    this.stopListening();
    this.touched.clear();
    clearTimeout(this.timeout);
  }

  /** Soon enough to speak before `--fail-stuck` ends the wait, since not every client shows why a stack has failed. */
  private get stillFor(): number {
    return Math.min(STILL_FOR, (this.world.use(StuckLimit).current ?? Infinity) / 2);
  }

  private setTimer(): void {
    if (this.timeout) return;
    const [oldest] = this.touched.values();
    if (oldest === undefined) return;
    const ring = async (): Promise<void> => {
      await this.tell().catch(this.world.report);
      this.timeout = undefined;
      this.setTimer();
    };
    this.timeout = setTimeout(ring, oldest + this.stillFor + BATCH - performance.now()).unref();
  }

  private async tell(): Promise<void> {
    const stillSince = performance.now() - this.stillFor;
    // A stack and its certificate wait for the same thing.
    const justTold = new Set<string>();
    for (const [subject, at] of this.touched) {
      if (at > stillSince) break;
      this.touched.delete(subject);
      const causes = await this.causesOf(subject);
      const before = this.told.get(subject);
      const findings = causes.filter((cause) => !before?.has(identity(cause)) && !justTold.has(identity(cause)));
      if (causes.length > 0) this.told.set(subject, new Set(causes.map(identity)));
      else this.told.delete(subject);
      for (const finding of findings) justTold.add(identity(finding));
      if (findings.length > 0) this.hear({ subject, findings });
    }
  }

  private async causesOf(subject: string): Promise<Finding[]> {
    const findings = this.isWaiting(subject) ? await explain(this.world, subject) : [];
    return findings?.filter(({ code }) => code !== "NOT_MODELLED") ?? [];
  }

  private isWaiting(subject: string): boolean {
    const certificate = this.world.use(Certificates).get(subject);
    if (certificate) return [certificate.status, certificate.renewal?.status].includes("PENDING_VALIDATION");
    // Read from the row, so that a backend without stacks never loads CloudFormation.
    const rows = this.world.store.rowsKeyed(subject) as { status?: string }[];
    return rows.some(({ status }) => status?.endsWith("_IN_PROGRESS"));
  }
}

function identity({ code, domain, message }: Finding): string {
  return `${code} ${domain} ${message}`;
}
