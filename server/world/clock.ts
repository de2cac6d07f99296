import { DAY, SECOND } from "../../common/duration";
import { UserError } from "../../common/errors";
import { StorageError, type Store } from "../store/store";
import { sortable, type Table } from "../store/table";

/** X.509 and ISO dates have four-digit years, and certificates issued at the very end must still fit. */
const END_OF_TIME = Date.UTC(9000, 0);
const MAX_STEP = 100 * 366 * DAY;
const RETRY_AFTER = SECOND;

interface Timer {
  readonly kind: string;
  readonly subject: string;
  readonly due: number;
  /** Timers due at the same moment run in the order in which they were set. */
  readonly turn: number;
}

/** The one source of time. It runs with real time, can be pushed forward, and keeps its timers in the store. */
export class Clock {
  private readonly timers: Table<Timer>;
  private readonly offset: Table<{ readonly milliseconds: number }>;
  private readonly handlers = new Map<string, (subject: string) => void>();
  private turn: number;
  /** While a timer runs, the time is the moment at which it fell due. */
  private frozen: number | undefined;
  private alarm: { readonly timeout: NodeJS.Timeout; readonly at: number } | undefined;
  private stopWatching: (() => void) | undefined;

  constructor(
    private readonly store: Store,
    private readonly report: (error: unknown) => void,
  ) {
    this.offset = store.table({ name: "clock", key: () => "offset" });
    this.timers = store.table<Timer>({
      name: "timers",
      key: ({ kind, subject }) => timerKey(kind, subject),
      order: ({ due, turn }) => sortable(due) + sortable(turn),
      indexes: { queue: () => "" },
    });
    this.turn = this.timers.all().reduce((highest, timer) => Math.max(highest, timer.turn), 0);
  }

  /** In milliseconds since 1970. */
  now(): number {
    return this.frozen ?? Date.now() + this.ahead();
  }

  /** Says what timers of a kind do. Kinds are stored, so they never change. The handler runs in a transaction. */
  on(kind: string, handler: (subject: string) => void): void {
    this.handlers.set(kind, handler);
  }

  /** Sets or moves the one timer of this kind and subject. One that is due runs before the transaction ends. */
  schedule(kind: string, subject: string, due: number): void {
    const at = Math.ceil(Math.max(due, this.now()));
    if (this.dueTime(kind, subject) !== at) this.timers.put({ kind, subject, due: at, turn: ++this.turn });
  }

  /** As `schedule`, but never puts a timer off. */
  scheduleBy(kind: string, subject: string, due: number): void {
    if (due < (this.dueTime(kind, subject) ?? Number.POSITIVE_INFINITY)) this.schedule(kind, subject, due);
  }

  cancel(kind: string, subject: string): void {
    this.timers.delete(timerKey(kind, subject));
  }

  dueTime(kind: string, subject: string): number | undefined {
    return this.timers.get(timerKey(kind, subject))?.due;
  }

  /** Resolves once all that fell due has happened, each thing at its own time. */
  async advance(milliseconds: number): Promise<void> {
    if (milliseconds > MAX_STEP) throw new UserError("The clock advances by at most 100 years at a time.");
    if (this.now() + milliseconds > END_OF_TIME) throw new UserError("The clock cannot pass the year 9000.");
    await this.store.transact(() => this.offset.put({ milliseconds: this.ahead() + milliseconds }));
  }

  /** Lets timers run. Call it once every stored kind has its handler. */
  start(): void {
    this.store.settle = () => this.runDue();
    this.stopWatching = this.store.onCommit(() => this.setAlarm(0));
    this.setAlarm(0);
  }

  stop(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
    clearTimeout(this.alarm?.timeout);
  }

  /** False once the backend has begun to close, after which nothing more may be written. */
  get isRunning(): boolean {
    return this.stopWatching !== undefined;
  }

  private ahead(): number {
    return this.offset.get("offset")?.milliseconds ?? 0;
  }

  private runDue(): void {
    const until = this.now();
    for (let timer = this.next(); timer && timer.due <= until; timer = this.next()) {
      const { kind, subject } = timer;
      this.cancel(kind, subject);
      this.frozen = timer.due;
      try {
        const handler = this.handlers.get(kind);
        if (!handler) throw new Error(`Nothing handles timers of the kind ${kind}.`);
        this.store.attempt(() => handler(subject));
      } catch (error) {
        // One broken timer must not fail every request that comes after it.
        this.report(error);
      } finally {
        this.frozen = undefined;
      }
    }
  }

  private next(): Timer | undefined {
    return this.timers.first("queue", "");
  }

  private setAlarm(atLeast: number): void {
    const next = this.next();
    if (!next || !this.stopWatching) return;
    const delay = Math.min(Math.max(next.due - this.now(), atLeast), DAY);
    const at = Date.now() + delay;
    if (this.alarm && this.alarm.at <= at + 1) return;
    clearTimeout(this.alarm?.timeout);
    this.alarm = { at, timeout: setTimeout(() => this.ring(), delay).unref() };
  }

  private ring(): void {
    this.alarm = undefined;
    this.store
      .transact(() => {})
      .catch((error) => {
        if (!(error instanceof StorageError)) this.report(error);
        this.setAlarm(RETRY_AFTER);
      });
  }
}

function timerKey(kind: string, subject: string): string {
  return `${kind} ${subject}`;
}
