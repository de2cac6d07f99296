import { selfAndAncestors, withoutWildcard } from "../../../common/domain-names";
import type { Table } from "../../store/table";
import type { World } from "../world";
import { DnsData } from "./zones";

interface Watch {
  /** Of the timer that a change sets. */
  readonly kind: string;
  readonly subject: string;
  readonly names: readonly string[];
}

/** Wakes those, and only those, whose lookups a change in the DNS could answer differently. */
export class DnsWatches {
  private readonly watches: Table<Watch>;

  constructor(private readonly world: World) {
    this.watches = world.store.table<Watch>({
      name: "dnsWatches",
      key: ({ kind, subject }) => `${kind} ${subject}`,
      indexes: { at: (watch) => watch.names, within: (watch) => watch.names.flatMap(selfAndAncestors) },
    });
    const { zones, recordSets, outside } = world.use(DnsData);
    zones.onChange((before, after) => {
      const zone = before ?? after;
      if (zone && !zone.vpcs) this.wake("within", zone.name);
    });
    recordSets.onChange((before, after) => this.recordChanged(before ?? after));
    outside.onChange((before, after) => this.recordChanged(before ?? after));
  }

  /** Sets the timer `kind` for `subject` whenever one of these names may have changed. No names end the watch. */
  watch(kind: string, subject: string, names: readonly string[]): void {
    const key = `${kind} ${subject}`;
    if (names.length === 0) this.watches.delete(key);
    else if (this.watches.get(key)?.names.join() !== names.join()) this.watches.put({ kind, subject, names });
  }

  /** For when the rules of the DNS may have changed, as between two starts with different flags. */
  wakeAll(): void {
    this.notify(this.watches.all());
  }

  private recordChanged(record: { name: string; type: string } | undefined): void {
    if (!record) return;
    const reachesDown = record.type === "NS" || record.name.startsWith("*.");
    this.wake(reachesDown ? "within" : "at", withoutWildcard(record.name));
  }

  private wake(index: "at" | "within", name: string): void {
    this.notify(this.watches.find(index, name));
  }

  private notify(watches: readonly Watch[]): void {
    const due = this.world.clock.now() + this.world.lag("validation");
    for (const { kind, subject } of watches) this.world.clock.scheduleBy(kind, subject, due);
  }
}
