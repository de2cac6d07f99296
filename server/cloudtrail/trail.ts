import type { Caller, Origin } from "../aws/operation";
import type { Owner } from "../store/vault";
import type { World } from "../world/world";
import { Ring } from "./ring";

/** A call as it is kept: plain JSON with no secret in it, which becomes a record only when someone looks it up. */
export interface Entry extends Owner {
  /** Rises with each entry. */
  readonly sequence: number;
  readonly time: number;
  readonly service: string;
  readonly name: string;
  readonly readOnly: boolean;
  readonly caller: Caller;
  readonly origin: Origin;
  readonly input?: object;
  readonly output?: object;
  readonly error?: { readonly code: string; readonly message: string };
  readonly resource?: { readonly type: string; readonly name: string };
}

/** How much of the history outlives a restart. It is read at every start, so it is small. */
const KEPT_CHARACTERS = 512 * 1024;

/** CloudTrail's event history. It is in memory, so that no call waits for the disk to be recorded. */
export class Trail {
  /** Apart, so that polling cannot push the changes out. */
  private reads = new Ring();
  private changes = new Ring();
  private sequence = 0;
  private hasNewChanges = false;
  private readonly kept;

  constructor(private readonly world: World) {
    this.kept = world.store.table<{ readonly entries: readonly Entry[] }>({ name: "trail", key: () => "kept" });
    for (const entry of this.kept.get("kept")?.entries ?? []) {
      this.changes.add(entry);
      this.sequence = entry.sequence;
    }
    world.onReset(() =>
      world.store.afterCommit(() => {
        [this.reads, this.changes] = [new Ring(), new Ring()];
      }),
    );
  }

  nextSequence(): number {
    return ++this.sequence;
  }

  add(entry: Entry): void {
    if (entry.readOnly) this.reads.add(entry);
    else {
      this.changes.add(entry);
      this.hasNewChanges = true;
    }
  }

  /** Newest first. */
  of({ account, region }: Owner): Entry[] {
    return [...this.reads.newestFirst(), ...this.changes.newestFirst()]
      .filter((entry) => entry.account === account && entry.region === region)
      .sort((a, b) => b.sequence - a.sequence);
  }

  /** Stores the latest changes, for the next server on this data directory. */
  async keep(): Promise<void> {
    if (!this.hasNewChanges) return;
    const entries: Entry[] = [];
    let room = KEPT_CHARACTERS;
    for (const entry of this.changes.newestFirst()) {
      room -= JSON.stringify(entry).length;
      if (room < 0) break;
      entries.push(entry);
    }
    await this.world.store.transact(() => this.kept.put({ entries: entries.reverse() }));
  }
}
