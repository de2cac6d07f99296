import type { Enforcement } from "../iam/enforce";
import type { Store } from "../store/store";
import type { Table } from "../store/table";
import { Vault } from "../store/vault";
import { Clock } from "./clock";
import { type Rules, rulesOf } from "./rules";
import { type Lag, lagOf, type Settings } from "./settings";

/** A model that there is one of in each backend, such as the certificates or the mailbox. */
export type Part<T> = new (world: World) => T;

/** What every service stands on. Two worlds share nothing. */
export class World {
  readonly clock: Clock;
  readonly vault: Vault;
  readonly rules: Rules;
  /** Set under `--enforce-iam`. */
  iam: Enforcement | undefined;
  private readonly parts = new Map<Part<unknown>, unknown>();
  private readonly counter: Table<{ readonly value: number }>;
  private readonly resetListeners: (() => void)[] = [];

  constructor(
    readonly store: Store,
    masterKey: Buffer,
    readonly settings: Settings,
    /** Takes the faults of our own code, which no caller can be blamed for. */
    readonly report: (error: unknown) => void,
  ) {
    this.clock = new Clock(store, report);
    this.rules = rulesOf(settings);
    this.vault = new Vault(store, masterKey);
    this.counter = store.table({ name: "counter", key: () => "value" });
  }

  /** This world's instance of a part, made on first use. */
  use<T>(part: Part<T>): T {
    if (!this.parts.has(part)) this.parts.set(part, new part(this));
    return this.parts.get(part) as T;
  }

  /** How long a step takes at this world's pace, in milliseconds. */
  lag(step: Lag): number {
    return lagOf(this.settings.pace, step);
  }

  /** A number above all earlier ones, to keep rows in the order of their making. Needs a transaction. */
  nextSequence(): number {
    return this.counter.put({ value: (this.counter.get("value")?.value ?? 0) + 1 }).value;
  }

  /** The listener runs in the transaction of a reset, after the tables were emptied. */
  onReset(listener: () => void): void {
    this.resetListeners.push(listener);
  }

  /** Forgets everything but the public roots, which users may have told their clients to trust. */
  reset(): Promise<void> {
    return this.store.transact(() => {
      this.store.clear(["publicAuthorities", "dataKeys"]);
      for (const listener of this.resetListeners) listener();
    });
  }
}
