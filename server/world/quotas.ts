import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import type { Table } from "../store/table";
import type { World } from "./world";

/** Each holds for every account and region separately. */
export interface QuotaValues {
  readonly namesPerCertificate: number;
  readonly certificates: number;
  readonly certificatesPerYear: number;
  readonly importedCertificates: number;
  readonly importedCertificatesPerYear: number;
  readonly certificateAuthorities: number;
  readonly certificatesPerAuthority: number;
  readonly hostedZones: number;
  readonly recordSetsPerZone: number;
}

const MAX_NAMES = 100;

export class Quotas {
  private readonly changed: Table<Partial<QuotaValues>>;

  constructor(private readonly world: World) {
    this.changed = world.store.table({ name: "quotas", key: () => "changed" });
  }

  get(): QuotaValues {
    const defaults = this.world.rules.quotas;
    const changed = this.changed.get("changed");
    const certificates = changed?.certificates ?? defaults.certificates;
    const importedCertificates = changed?.importedCertificates ?? defaults.certificates;
    return {
      namesPerCertificate: 10,
      certificates,
      certificatesPerYear: 2 * certificates,
      importedCertificates,
      importedCertificatesPerYear: 2 * importedCertificates,
      certificateAuthorities: defaults.certificateAuthorities,
      certificatesPerAuthority: defaults.certificatesPerAuthority,
      hostedZones: 500,
      recordSetsPerZone: 10_000,
      ...changed,
    };
  }

  change(values: Record<string, unknown>): void {
    const names = Object.keys(this.get());
    for (const [name, value] of Object.entries(values)) {
      if (!names.includes(name)) throw new UserError(`${quote(name)} is not a quota. They are: ${names.join(", ")}.`);
      if (!Number.isSafeInteger(value) || (value as number) < 0) {
        throw new UserError(`${name} must be a whole number, not ${quote(value)}.`);
      }
      if (name === "namesPerCertificate" && (value as number) > MAX_NAMES) {
        throw new UserError(`AWS raises namesPerCertificate to ${MAX_NAMES} at most.`);
      }
    }
    this.changed.put({ ...this.changed.get("changed"), ...values });
  }
}
