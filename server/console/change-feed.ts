import { randomUUID } from "node:crypto";
import { SECOND } from "../../common/duration";
import type { World } from "../world/world";
import type { Revisions } from "./api";

const LONGEST_WAIT = 20 * SECOND;

const STACK_TABLES = ["stacks", "stackResources", "stackEvents"];

/** A list of what counts, not of what does not: were a log of calls to count, the page's own reads would wake it. */
const TABLES: Record<keyof Revisions, readonly string[]> = {
  all: [
    ...["certificates", "certificateRefusals", "authorities", "mail", "events", "clock"],
    ...["hostedZones", "recordSets", "outsideRecords", ...STACK_TABLES],
  ],
  authorities: ["authorities"],
  stacks: STACK_TABLES,
};

/** Tells open consoles that something they show has changed. It listens only once a console has been opened. */
export class ChangeFeed {
  /** Keeps the revisions of a restarted server apart from those that a page still holds. */
  private readonly run = randomUUID();
  private readonly counts = { all: 0, authorities: 0, stacks: 0 };
  private readonly waiters = new Set<() => void>();

  constructor({ store }: World) {
    store.onCommit((changes) => {
      const topics = (Object.keys(TABLES) as (keyof Revisions)[]).filter((topic) =>
        changes.some(([table]) => TABLES[topic].includes(table)),
      );
      for (const topic of topics) this.counts[topic]++;
      if (topics.length > 0) for (const wake of this.waiters) wake();
    });
  }

  revisions(): Revisions {
    const of = (topic: keyof Revisions): string => `${this.run}-${this.counts[topic]}`;
    return { all: of("all"), authorities: of("authorities"), stacks: of("stacks") };
  }

  /** Resolves when the revision is no longer `since`, when a signal aborts, or after a while. */
  async changed(since: string | undefined, signals: readonly AbortSignal[]): Promise<void> {
    if (since !== this.revisions().all || signals.some(({ aborted }) => aborted)) return;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timeout);
        this.waiters.delete(wake);
        for (const signal of signals) signal.removeEventListener("abort", wake);
        resolve();
      };
      const timeout = setTimeout(wake, LONGEST_WAIT);
      this.waiters.add(wake);
      for (const signal of signals) signal.addEventListener("abort", wake);
    });
  }
}
