import { isWithin } from "../../common/domain-names";
import { type Lookup, Resolver } from "../world/dns/resolver";
import { DnsData, nameOrder } from "../world/dns/zones";
import type { World } from "../world/world";
import { isServed } from "./record-data";

/** RFC 1035, section 4.1.1, and RFC 6891 for the last. */
export const RCODE = { NOERROR: 0, FORMERR: 1, SERVFAIL: 2, NXDOMAIN: 3, NOTIMP: 4, REFUSED: 5, BADVERS: 16 };

/** For the records that have none of their own: aliases, and those outside AWS. */
const DEFAULT_TTL = 60;

export interface ResourceRecord {
  readonly name: string;
  readonly type: string;
  readonly ttl: number;
  readonly value: string;
}

export interface Answer {
  readonly rcode: number;
  readonly answers?: readonly ResourceRecord[];
  readonly authorities?: readonly ResourceRecord[];
}

/** What a public recursive resolver would say. */
export function answer(world: World, name: string, type: string): Answer {
  if (type === "AXFR" || type === "IXFR") return { rcode: RCODE.REFUSED };
  if (type === "ANY") return { rcode: RCODE.NOTIMP };
  const { steps, values } = world.use(Resolver).resolve(name, type);
  const last = steps.at(-1) as Lookup;
  if (values.length > 0 && !isServed(type)) return { rcode: RCODE.NOTIMP };
  const leadsOn = last.records.some((records) => records.type === "CNAME" || (records.type === type && records.alias));
  if (values.length === 0 && leadsOn) return { rcode: RCODE.SERVFAIL };

  const answers: ResourceRecord[] = [];
  // An alias answers under its own name, so its target never shows.
  let owner = name;
  let isAliased = false;
  for (const [at, step] of steps.slice(0, -1).entries()) {
    const followed = recordsOf(step, type) ?? recordsOf(step, "CNAME");
    isAliased = followed?.alias !== undefined;
    if (isAliased) continue;
    const target = (steps[at + 1] as Lookup).name;
    answers.push({ name: owner, type: "CNAME", ttl: followed?.ttl ?? DEFAULT_TTL, value: target });
    owner = target;
  }
  const ttl = recordsOf(last, type)?.ttl ?? DEFAULT_TTL;
  // A blank CAA record, which some DNS hosts allow, has no form on the wire.
  const found = values.filter((value) => type !== "CAA" || value.trim() !== "");
  answers.push(...found.map((value) => ({ name: owner, type, ttl, value })));
  if (found.length > 0) return { rcode: RCODE.NOERROR, answers };
  const exists = isAliased || last.records.length > 0 || hasNamesBelow(world, last);
  return { rcode: exists ? RCODE.NOERROR : RCODE.NXDOMAIN, answers, authorities: startOfAuthority(world, last) };
}

function recordsOf({ records }: Lookup, type: string): Lookup["records"][number] | undefined {
  return records.find((each) => each.type === type);
}

/** Such a name exists though it has no records (RFC 8020). */
function hasNamesBelow(world: World, { name, zone }: Lookup): boolean {
  const { recordSets, outside, zones } = world.use(DnsData);
  if (zone) {
    // A zone's records are sorted by reversed labels, so those below a name come right after it.
    const [next] = recordSets.scan("zone", zone.id, nameOrder(name));
    return next !== undefined && isWithin(next.name, name);
  }
  const isVisible = (below: string): boolean => world.use(Resolver).lookup(below).records.length > 0;
  return name === "" || [...outside.all(), ...zones.all()].some((it) => isWithin(it.name, name) && isVisible(it.name));
}

function startOfAuthority(world: World, { zone }: Lookup): ResourceRecord[] {
  const set =
    zone &&
    world
      .use(DnsData)
      .setsNamed(zone.id, zone.name)
      .find(({ type }) => type === "SOA");
  return set?.values.map((value) => ({ name: set.name, type: "SOA", ttl: set.ttl ?? DEFAULT_TTL, value })) ?? [];
}
