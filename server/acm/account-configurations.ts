import type { Table } from "../store/table";
import { type Owner, ownerKey } from "../store/vault";
import type { World } from "../world/world";

export const DEFAULT_EXPIRY_DAYS = 45;

/** What PutAccountConfiguration has set, for each account and region. */
export class AccountConfigurations {
  private readonly table: Table<Owner & { readonly daysBeforeExpiry: number }>;

  constructor(world: World) {
    this.table = world.store.table({ name: "acmAccountConfigurations", key: (row) => ownerKey(row) });
  }

  chosenDays(owner: Owner): number | undefined {
    return this.table.get(ownerKey(owner))?.daysBeforeExpiry;
  }

  choose({ account, region }: Owner, daysBeforeExpiry: number): void {
    this.table.put({ account, region, daysBeforeExpiry });
  }
}
