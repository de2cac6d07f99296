import { DAY } from "../../common/duration";
import { sortable, type Table } from "../store/table";
import { type Owner, ownerKey } from "../store/vault";
import { Quotas } from "../world/quotas";
import type { World } from "../world/world";
import { Certificates } from "./certificates";
import { limitExceeded } from "./errors";

const YEAR = 365 * DAY;

interface Grant {
  readonly sequence: number;
  readonly scope: string;
  readonly at: number;
}

const KINDS = {
  AMAZON_ISSUED: {
    held: "certificates",
    yearly: "certificatesPerYear",
    full: "Cannot request more certificates in this account. Contact Customer Service for details",
    spent: (limit: number) => `Error: you have reached your limit of ${limit} certificates in the last year.`,
  },
  IMPORTED: {
    held: "importedCertificates",
    yearly: "importedCertificatesPerYear",
    full: "You have reached the maximum number of certificates. Delete certificates that are not in use, or contact AWS Support to request an increase.",
    spent: (limit: number) => `You have imported the maximum number of ${limit} certificates in the last year.`,
  },
} as const;

/** The quotas on certificates held, and on those made in the last 365 days. Private ones count toward neither. */
export class Allowance {
  private readonly grants: Table<Grant>;

  constructor(private readonly world: World) {
    this.grants = world.store.table<Grant>({
      name: "certificateGrants",
      key: (grant) => sortable(grant.sequence),
      indexes: { scope: (grant) => grant.scope },
    });
  }

  /** Counts one more, or refuses it. A re-import counts toward the year alone. */
  take(owner: Owner, type: keyof typeof KINDS, isReimport = false): void {
    const [kind, quotas, now] = [KINDS[type], this.world.use(Quotas).get(), this.world.clock.now()];
    const scope = `${ownerKey(owner)} ${type}`;
    if (!isReimport && this.world.use(Certificates).table.count("held", scope) >= quotas[kind.held])
      throw limitExceeded(kind.full);
    for (
      let old = this.grants.first("scope", scope);
      old && old.at <= now - YEAR;
      old = this.grants.first("scope", scope)
    ) {
      this.grants.delete(sortable(old.sequence));
    }
    if (this.grants.count("scope", scope) >= quotas[kind.yearly]) throw limitExceeded(kind.spent(quotas[kind.yearly]));
    this.grants.put({ sequence: this.world.nextSequence(), scope, at: now });
  }
}
