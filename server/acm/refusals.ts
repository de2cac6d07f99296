import type { Finding } from "../../common/findings";
import type { Table } from "../store/table";
import type { World } from "../world/world";
import { Certificates } from "./certificates";

/**
 * Why a certificate was last refused something (deletion, or use by a resource), so that `explain` can say more than
 * AWS's error did. It holds until the certificate's users change.
 */
export class Refusals {
  private readonly table: Table<{ readonly arn: string; readonly finding: Finding }>;

  constructor(private readonly world: World) {
    this.table = world.store.table({ name: "certificateRefusals", key: (row) => row.arn });
  }

  /** Written in a transaction of its own, as the refused one is about to be taken back. */
  note(arn: string, finding: Finding): void {
    const before = this.world.use(Certificates).get(arn)?.users;
    queueMicrotask(() => {
      if (!before || this.world.use(Certificates).get(arn)?.users !== before) return;
      // Losing a hint is no reason to fail anything.
      this.world.store.transact(() => this.table.put({ arn, finding })).catch(() => {});
    });
  }

  last(arn: string): Finding | undefined {
    return this.table.get(arn)?.finding;
  }

  forget(arn: string): void {
    this.table.delete(arn);
  }
}
