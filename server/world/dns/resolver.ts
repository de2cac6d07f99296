import { canonicalName, selfAndAncestors } from "../../../common/domain-names";
import type { World } from "../world";
import { DnsData, outsideKey, type RecordSet, type Zone } from "./zones";

/** Who answers for a name, and why. */
export interface Authority {
  /** Absent when it is a DNS host outside AWS. */
  readonly zone?: Zone;
  /** The delegations that were followed, from the top. */
  readonly path: readonly Delegation[];
}

export interface Delegation {
  readonly name: string;
  /** `registrar`: an outside NS record. `parent`: an NS record in the zone above. `assumed`: `--zone`, or automatic. */
  readonly by: "registrar" | "parent" | "assumed";
  readonly nameServers: readonly string[];
  readonly zone?: Zone;
}

export type Records = Pick<RecordSet, "type" | "values" | "ttl" | "alias">;

/** What the public DNS holds at one name. */
export interface Lookup extends Authority {
  readonly name: string;
  /** Of every type. */
  readonly records: readonly Records[];
  /** The wildcard that answered, if the name has no records of its own. */
  readonly wildcard?: string;
}

export interface Resolution {
  /** The name asked for, then each CNAME or alias target in turn. */
  readonly steps: readonly Lookup[];
  /** Of the type asked for, at the last step. */
  readonly values: readonly string[];
}

/** Ends CNAME loops. */
const MAX_STEPS = 16;

/** The one public DNS. It sees hosted zones only through delegations, and private zones never. */
export class Resolver {
  private readonly data: DnsData;

  constructor(private readonly world: World) {
    this.data = world.use(DnsData);
  }

  /** Follows CNAMEs and aliases to the records of a type. */
  resolve(name: string, type: string): Resolution {
    const steps: Lookup[] = [];
    for (let next: string | undefined = canonicalName(name); next !== undefined && steps.length < MAX_STEPS; ) {
      const step = this.lookup(next);
      steps.push(step);
      const found = step.records.find((records) => records.type === type);
      if (found && !found.alias) return { steps, values: found.values };
      next = targetOf(found ?? step.records.find((records) => records.type === "CNAME"));
    }
    return { steps, values: [] };
  }

  /** `name` is canonical. */
  lookup(name: string): Lookup {
    const authority = this.authority(name);
    const own = this.recordsAt(authority, name);
    if (own.length > 0) return { ...authority, name, records: own };
    const top = authority.path.at(-1)?.name;
    // As in Route 53, a wildcard matches at any depth, and the nearest one answers.
    for (const parent of name === top ? [] : selfAndAncestors(name).slice(1)) {
      const records = this.recordsAt(authority, `*.${parent}`);
      if (records.length > 0) return { ...authority, name, records, wildcard: `*.${parent}` };
      if (parent === top) break;
    }
    return { ...authority, name, records: [] };
  }

  authority(name: string): Authority {
    const path: Delegation[] = [];
    let zone: Zone | undefined;
    let isBelowHosted = false;
    for (const cut of selfAndAncestors(name).reverse()) {
      const hosted = this.data.publicZonesNamed(cut);
      const delegation = this.delegationAt(cut, zone, hosted) ?? this.assumedDelegation(hosted, isBelowHosted);
      isBelowHosted ||= hosted.length > 0;
      if (!delegation) continue;
      path.push(delegation);
      zone = delegation.zone;
    }
    return { zone, path };
  }

  private delegationAt(name: string, parent: Zone | undefined, hosted: readonly Zone[]): Delegation | undefined {
    const records = parent
      ? this.data.setsNamed(parent.id, name).find((set) => set.type === "NS")
      : this.data.outside.get(outsideKey(name, "NS"));
    if (!records) return undefined;
    const nameServers = records.values.map(canonicalName);
    const zone = hosted.find((candidate) => candidate.nameServers.some((server) => nameServers.includes(server)));
    return { name, by: parent ? "parent" : "registrar", nameServers, zone };
  }

  private assumedDelegation(hosted: readonly Zone[], isBelowHosted: boolean): Delegation | undefined {
    const isAutomatic = this.world.settings.autoDelegate && !isBelowHosted;
    const zone = hosted.find((candidate) => candidate.isDelegated) ?? (isAutomatic ? hosted[0] : undefined);
    return zone && { name: zone.name, by: "assumed", nameServers: zone.nameServers, zone };
  }

  private recordsAt({ zone }: Authority, name: string): readonly Records[] {
    return zone ? this.data.setsNamed(zone.id, name) : this.data.outside.find("name", name);
  }
}

/** Where a CNAME or an alias leads. */
export function targetOf(records: Records | undefined): string | undefined {
  const target = records?.alias?.DNSName ?? records?.values[0];
  return target === undefined ? undefined : canonicalName(target.trim());
}
