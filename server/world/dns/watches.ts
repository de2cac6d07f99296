import { selfAndAncestors, withoutWildcard } from "../../../common/domain-names";
import { sortable, type Table } from "../../store/table";
import type { World } from "../world";
import { DnsData } from "./zones";

interface Watch {
  /** Of the timer that a change sets. */
  readonly kind: string;
  readonly subject: string;
  readonly names: readonly string[];
  /** Orders the index, so that a new watch is appended rather than inserted among thousands. */
  readonly since: number;
}

/** Wakes those, and only those, whose lookups a change in the DNS could answer differently. */
export class DnsWatches {
  private readonly watches: Table<Watch>;

  constructor(private readonly world: World) {
    this.watches = world.store.table<Watch>({
      name: "dnsWatches",
      key: ({ kind, subject }) => `${kind} ${subject}`,
      order: ({ since, kind, subject }) => `${sortable(since)} ${kind} ${subject}`,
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
    else if (this.watches.get(key)?.names.join() !== names.join())
      this.watches.put({ kind, subject, names, since: this.world.clock.now() });
  }

  private recordChanged(record: { name: string; type: string } | undefined): void {
    if (!record) return;
    const reachesDown = record.type === "NS" || record.name.startsWith("*.");
    this.wake(reachesDown ? "within" : "at", withoutWildcard(record.name));
  }

  private wake(index: "at" | "within", name: string): void {
    const due = this.world.clock.now() + this.world.lag("validation");
    for (const { kind, subject } of this.watches.find(index, name)) this.world.clock.scheduleBy(kind, subject, due);
  }
}
