import type { Stall } from "../../common/control-client";
import { SECOND } from "../../common/duration";
import type { Finding } from "../../common/findings";
import type { Certificate } from "../acm/certificate";
import { Certificates } from "../acm/certificates";
import { explainCertificate } from "../acm/explain";
import type { Stack } from "../cloudformation/model";
import type { Change } from "../store/store";
import { Hints } from "../world/hints";
import { StuckLimit } from "../world/stuck-limit";
import type { World } from "../world/world";

const STILL_FOR = 3 * SECOND;
/** So that a burst of changes does not ring once for each. */
const SLACK = 100;
/** How many subjects it remembers having spoken of. */
const MEMORY = 10_000;
/** At the end of the key of a certificate or a stack, or of one of its timers, which a change in the DNS sets. */
const SUBJECT = /arn:[\w-]+:(acm:\S+:certificate|cloudformation:\S+:stack)\/\S+$/;

/**
 * Tells its listener, once for each cause, what AWS would leave its user to guess: why a certificate or a stack has
 * stood still for a few seconds of real time, why one has failed, and what lies behind a misleading reply.
 * It looks only at what has changed since it began, and at what it is asked to `watch`.
 */
export class StallWatch {
  /** When each was last touched, oldest first. */
  private readonly touched = new Map<string, number>();
  /** The causes that each had when it was last spoken of. */
  private readonly told = new Map<string, Set<string>>();
  private readonly subscriptions: (() => void)[];
  private timeout: NodeJS.Timeout | undefined;

  constructor(
    private readonly world: World,
    private readonly hear: (stall: Stall) => void,
  ) {
    this.subscriptions = [
      world.store.onCommit((changes) => {
        for (const change of changes) this.notice(change);
      }),
      world.use(Hints).listen((subject, finding) => this.tell({ kind: "hint", subject, findings: [finding] })),
    ];
  }

  watch(key: string): void {
    const subject = SUBJECT.exec(key)?.[0];
    if (!subject) return;
    this.touched.delete(subject);
    this.touched.set(subject, performance.now());
    this.setTimer();
  }

  close(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    this.touched.clear();
    clearTimeout(this.timeout);
  }

  private notice([table, key, row]: Change): void {
    this.watch(key);
    const findings = row ? failuresOf(table, row) : undefined;
    if (findings) this.tell({ kind: "failed", subject: key, findings });
  }

  private tell(stall: Stall): void {
    const topic = `${stall.kind} ${stall.subject}`;
    const before = this.told.get(topic);
    if (this.told.size >= MEMORY) this.told.clear();
    if (stall.findings.length > 0) this.told.set(topic, new Set(stall.findings.map(identity)));
    else this.told.delete(topic);
    const findings = stall.findings.filter((finding) => !before?.has(identity(finding)));
    if (findings.length > 0) this.hear({ ...stall, findings });
  }

  /** Soon enough to speak before `--fail-stuck` ends the wait. */
  private get stillFor(): number {
    return Math.min(STILL_FOR, (this.world.use(StuckLimit).current ?? Infinity) / 2);
  }

  private setTimer(): void {
    if (this.timeout) return;
    const [oldest] = this.touched.values();
    if (oldest === undefined) return;
    const ring = async (): Promise<void> => {
      await this.lookAtStill().catch(this.world.report);
      this.timeout = undefined;
      this.setTimer();
    };
    this.timeout = setTimeout(ring, oldest + this.stillFor + SLACK - performance.now()).unref();
  }

  private async lookAtStill(): Promise<void> {
    const { world } = this;
    const stacks = world.store.holds("stacks") ? await import("../cloudformation/explain") : undefined;
    const stillSince = performance.now() - this.stillFor;
    const explained = new Set<string>();
    for (const [subject, at] of this.touched) {
      if (at > stillSince) break;
      this.touched.delete(subject);
      // A stack that waits for a certificate knows more of the cause than the certificate does.
      const stack = stacks?.waitingStack(world, subject);
      if (!stack) this.tell({ kind: "waiting", subject, findings: certificateWait(world, subject) });
      else if (!explained.has(stack.id)) {
        explained.add(stack.id);
        this.tell({ kind: "waiting", subject: stack.id, findings: stack.causes() });
      }
    }
  }
}

function certificateWait(world: World, arn: string): Finding[] {
  const certificate = world.use(Certificates).get(arn);
  const isWaiting = certificate && [certificate.status, certificate.renewal?.status].includes("PENDING_VALIDATION");
  return isWaiting ? explainCertificate(world, certificate) : [];
}

function failuresOf(table: string, row: unknown): readonly Finding[] | undefined {
  if (table === "certificates") return [(row as Certificate).failure?.finding ?? []].flat();
  // A nested stack hands its failures up.
  return table === "stacks" && !(row as Stack).parentId ? (row as Stack).failures : undefined;
}

function identity({ code, domain, message }: Finding): string {
  return `${code} ${domain} ${message}`;
}
