import { isWithin } from "../../common/domain-names";
import { nameProblem, valueProblem } from "../world/dns/record-values";
import { DnsData, type RecordSet, recordSetKey, type Zone } from "../world/dns/zones";
import { Quotas } from "../world/quotas";
import type { World } from "../world/world";
import { invalidChangeBatch } from "./errors";
import { wireName } from "./names";

export interface RecordChange {
  readonly action: "CREATE" | "DELETE" | "UPSERT";
  readonly set: RecordSet;
}

const MAX_BATCH_VALUES = 1000;
const MAX_BATCH_CHARACTERS = 32_000;
const MAX_SET_VALUES = 400;

/** Applies the changes in order, and throws with every problem. The caller's transaction then takes them all back. */
export function applyChangeBatch(world: World, zone: Zone, changes: readonly RecordChange[]): void {
  const data = world.use(DnsData);
  checkBatchSize(changes);
  const problems = repeatedSets(changes);
  if (problems.length > 0) throw invalidChangeBatch(problems);
  const written: RecordSet[] = [];
  for (const change of changes) {
    const found = formProblems(zone, change);
    if (found.length === 0) found.push(...stateProblems(change, data.recordSets.get(recordSetKey(change.set))));
    problems.push(...found);
    if (found.length > 0) continue;
    if (change.action === "DELETE") data.recordSets.delete(recordSetKey(change.set));
    else written.push(data.recordSets.put(change.set));
  }
  // What may stand beside what is judged on the outcome, so that one batch can swap a type for another.
  for (const set of written) problems.push(...neighbourProblems(zone, set, data.setsNamed(zone.id, set.name), written));
  problems.push(...zoneProblems(world, zone));
  if (problems.length > 0) throw invalidChangeBatch([...new Set(problems)]);
}

function checkBatchSize(changes: readonly RecordChange[]): void {
  const values = changes.flatMap(({ action, set }) => {
    const own = set.alias ? [""] : set.values;
    return action === "UPSERT" ? [...own, ...own] : own;
  });
  if (values.length > MAX_BATCH_VALUES)
    throw invalidChangeBatch([`Number of records limit of ${MAX_BATCH_VALUES} exceeded.`]);
  if (values.join("").length > MAX_BATCH_CHARACTERS) {
    throw invalidChangeBatch([`RDATA character limit of ${MAX_BATCH_CHARACTERS} exceeded.`]);
  }
}

/** A set may appear once, or be deleted and then written. */
function repeatedSets(changes: readonly RecordChange[]): string[] {
  const lastAction = new Map<string, string>();
  const problems = new Set<string>();
  for (const { action, set } of changes) {
    const earlier = lastAction.get(recordSetKey(set));
    if (earlier && (earlier !== "DELETE" || action === "DELETE")) {
      problems.add(
        `The request contains an invalid set of changes for a resource record set '${set.type} ${wireName(set.name)}'`,
      );
    }
    lastAction.set(recordSetKey(set), action);
  }
  return [...problems];
}

function formProblems(zone: Zone, { action, set }: RecordChange): string[] {
  const [name, zoneName] = [wireName(set.name), wireName(zone.name)];
  const badName = nameProblem(set.name);
  if (badName) return [`FATAL problem: ${badName} encountered with '${set.name}'`];
  if (!isWithin(set.name, zone.name)) return [`RRSet with DNS name ${name} is not permitted in zone ${zoneName}`];
  if (action === "DELETE") return [];
  const subject = `RRSet of type ${set.type} with DNS name ${name}`;
  const isApex = set.name === zone.name;
  if (set.type === "CNAME" && isApex) return [`${subject} is not permitted at apex in zone ${zoneName}`];
  if (set.type === "SOA" && !isApex) return [`${subject} is only permitted at apex in zone ${zoneName}`];
  if (set.type === "CNAME" && set.values.length > 1)
    return [`${subject} does not contain exactly one resource record.`];
  if (set.values.length > MAX_SET_VALUES) return [`${subject} contains more than ${MAX_SET_VALUES} resource records.`];
  return set.values.flatMap((value, at) => {
    if (set.values.indexOf(value) < at) return `Duplicate Resource Record: '${value}'`;
    const problem = valueProblem(set.type, value);
    return problem ? `Invalid Resource Record: 'FATAL problem: ${problem} encountered with '${value}''` : [];
  });
}

function stateProblems({ action, set }: RecordChange, current: RecordSet | undefined): string[] {
  const identifier = set.setIdentifier ? `, set-identifier='${set.setIdentifier}'` : "";
  const tried = `Tried to ${action.toLowerCase()} resource record set [name='${wireName(set.name)}', type='${set.type}'${identifier}] but`;
  if (action === "CREATE" && current) return [`${tried} it already exists`];
  if (action !== "DELETE") return [];
  if (!current) return [`${tried} it was not found`];
  return content(current) === content(set) ? [] : [`${tried} the values provided do not match the current values`];
}

function content({ ttl, values, alias, routing }: RecordSet): string {
  return JSON.stringify([ttl, [...values].sort(), alias, routing]);
}

function neighbourProblems(zone: Zone, set: RecordSet, named: RecordSet[], written: readonly RecordSet[]): string[] {
  // Of two sets in the batch that clash, the later one is blamed.
  const earlier = named.filter((other) => written.indexOf(other) < written.indexOf(set));
  const subject = `RRSet of type ${set.type} with DNS name ${wireName(set.name)} is not permitted`;
  const inZone = `in zone ${wireName(zone.name)}`;
  if (set.type === "CNAME" && earlier.some((other) => other.type !== "CNAME")) {
    return [`${subject} as it conflicts with other records with the same DNS name ${inZone}`];
  }
  if (set.type !== "CNAME" && earlier.some((other) => other.type === "CNAME")) {
    return [`${subject} because a conflicting RRSet of type CNAME with the same DNS name already exists ${inZone}`];
  }
  if (earlier.some((other) => other.type === set.type && !other.setIdentifier !== !set.setIdentifier)) {
    return [`${subject} because an RRSet with the same name and type, and another routing policy, exists ${inZone}`];
  }
  return [];
}

function zoneProblems(world: World, zone: Zone): string[] {
  const data = world.use(DnsData);
  const apex = data.setsNamed(zone.id, zone.name);
  const limit = world.use(Quotas).get().recordSetsPerZone;
  const problems: string[] = [];
  if (apex.find((set) => set.type === "SOA")?.values.length !== 1) {
    problems.push("A HostedZone must contain exactly one SOA record.");
  }
  if (!apex.some((set) => set.type === "NS")) {
    problems.push("A HostedZone must contain at least one NS record for the zone itself.");
  }
  if (data.recordSets.count("zone", zone.id) > limit) problems.push(`Number of RRSets limit of ${limit} exceeded.`);
  return problems;
}
