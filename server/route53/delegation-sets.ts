import { randomInt } from "node:crypto";
import { AwsError } from "../aws/errors";
import type { Table } from "../store/table";
import type { World } from "../world/world";
import { bareId } from "./names";

export interface DelegationSet {
  readonly id: string;
  readonly account: string;
  readonly callerReference: string;
  readonly nameServers: readonly string[];
}

/** Reusable delegation sets: four name servers that several zones share. */
export class DelegationSets {
  readonly table: Table<DelegationSet>;

  constructor(world: World) {
    this.table = world.store.table<DelegationSet>({
      name: "delegationSets",
      key: (set) => set.id,
      indexes: { account: (set) => set.account },
    });
  }

  require(account: string, id: string): DelegationSet {
    const set = this.table.get(bareId(id));
    if (set?.account === account) return set;
    throw new AwsError("NoSuchDelegationSet", `No delegation set found with ID: ${bareId(id)}`);
  }
}

export function describeDelegationSet(set: DelegationSet): Record<string, unknown> {
  return { Id: `/delegationset/${set.id}`, CallerReference: set.callerReference, NameServers: set.nameServers };
}

const SERVERS_PER_SUFFIX = 512;
const SUFFIXES = ["com", "net", "org", "co.uk"];

function nameServers(pick: () => number): string[] {
  return SUFFIXES.map((suffix, block) => {
    const number = pick();
    return `ns-${block * SERVERS_PER_SUFFIX + number}.awsdns-${String(number >> 3).padStart(2, "0")}.${suffix}`;
  });
}

export const PRIVATE_NAME_SERVERS = nameServers(() => 0);

/** Zones of one name never share a server, or a delegation could not tell them apart. */
export function newNameServers(taken: readonly string[]): string[] {
  for (let attempt = 0; attempt < 10_000; attempt++) {
    const servers = nameServers(() => randomInt(1, SERVERS_PER_SUFFIX));
    if (!servers.some((server) => taken.includes(server))) return servers;
  }
  throw new AwsError("DelegationSetNotAvailable", "Too many hosted zones have this name.");
}
