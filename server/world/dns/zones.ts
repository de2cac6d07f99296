import { canonicalName } from "../../../common/domain-names";
import type { Table } from "../../store/table";
import type { World } from "../world";

/** Names here are canonical: lower case, no final dot, and odd characters as they are, not escaped. */
export interface Zone {
  readonly id: string;
  readonly account: string;
  readonly name: string;
  readonly sequence: number;
  readonly callerReference: string;
  readonly comment?: string;
  /** Present on private zones only. */
  readonly vpcs?: readonly Vpc[];
  readonly nameServers: readonly string[];
  readonly delegationSetId?: string;
  /** Made by `--zone`: it stands for a domain that is delegated already. */
  readonly isDelegated?: true;
  readonly tags: readonly { readonly Key: string; readonly Value?: string }[];
}

export interface Vpc {
  readonly VPCRegion: string;
  readonly VPCId: string;
}

export interface RecordSet {
  readonly zoneId: string;
  readonly name: string;
  readonly type: string;
  readonly setIdentifier?: string;
  readonly ttl?: number;
  /** As written. Empty for an alias. */
  readonly values: readonly string[];
  readonly alias?: { readonly HostedZoneId: string; readonly DNSName: string; readonly EvaluateTargetHealth: boolean };
  /** Weight, Failover and the like, which are kept and returned but steer nothing. */
  readonly routing?: Record<string, unknown>;
}

/** Records at a DNS host outside AWS. Those of type NS are delegations at the registrar. */
export interface OutsideRecord {
  readonly name: string;
  readonly type: string;
  readonly values: readonly string[];
}

/** Everything that the resolver can see. */
export class DnsData {
  readonly zones: Table<Zone>;
  readonly recordSets: Table<RecordSet>;
  readonly outside: Table<OutsideRecord>;

  constructor({ store }: World) {
    this.zones = store.table<Zone>({
      name: "hostedZones",
      key: (zone) => zone.id,
      order: (zone) => `${nameOrder(zone.name)} ${zone.id}`,
      indexes: {
        account: (zone) => zone.account,
        name: (zone) => zone.name,
        callerReference: (zone) => `${zone.account} ${zone.callerReference}`,
        delegationSet: (zone) => zone.delegationSetId,
      },
    });
    this.recordSets = store.table<RecordSet>({
      name: "recordSets",
      key: recordSetKey,
      order: (set) => `${recordSetOrder(set)} ${set.zoneId}`,
      indexes: { zone: (set) => set.zoneId, name: (set) => set.name, target: cnameTarget },
    });
    this.outside = store.table<OutsideRecord>({
      name: "outsideRecords",
      key: ({ name, type }) => outsideKey(name, type),
      indexes: { name: (record) => record.name, target: cnameTarget },
    });
  }

  /** Oldest first. */
  publicZonesNamed(name: string): Zone[] {
    return this.zones
      .find("name", name)
      .filter((zone) => !zone.vpcs)
      .sort((a, b) => a.sequence - b.sequence);
  }

  setsNamed(zoneId: string, name: string): RecordSet[] {
    return this.recordSets.find("name", name).filter((set) => set.zoneId === zoneId);
  }
}

type SetIdentity = Pick<RecordSet, "name" | "type" | "setIdentifier">;

export function recordSetKey({ zoneId, name, type, setIdentifier }: SetIdentity & { zoneId: string }): string {
  return JSON.stringify([zoneId, name, type, setIdentifier ?? ""]);
}

export function outsideKey(name: string, type: string): string {
  return `${name} ${type}`;
}

/** Route 53 lists by reversed labels, then type, then set identifier. */
export function recordSetOrder({ name, type, setIdentifier }: SetIdentity): string {
  return `${nameOrder(name)} ${type} ${setIdentifier ?? ""}`;
}

export function nameOrder(name: string): string {
  return `${escapeName(name).split(".").reverse().join(".")}.`;
}

/** As Route 53 spells a name: `*` is `\052`. */
export function escapeName(name: string): string {
  return name.replace(/[^a-z0-9_.-]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`);
}

function cnameTarget({ type, values }: OutsideRecord): string[] {
  return type === "CNAME" ? values.map((value) => canonicalName(value.trim())) : [];
}
