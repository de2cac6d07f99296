import { canonicalName, isWithin, selfAndAncestors } from "../../../common/domain-names";
import type { Finding } from "../../../common/findings";
import { shellWord } from "../../../common/text";
import type { Lookup } from "../../world/dns/resolver";
import { DnsData, type OutsideRecord, type RecordSet, type Zone } from "../../world/dns/zones";
import type { World } from "../../world/world";
import { cnameOf, type DnsCheck, MAX_CNAMES } from "./dns-check";

/** Why a DNS check did not pass, and what to change. */
export function explainDnsCheck(world: World, account: string, check: DnsCheck): Finding {
  const data = world.use(DnsData);
  const first = check.steps[0] as Lookup;
  const last = check.steps.at(-1) as Lookup;
  const { Name, Value } = check.record;
  const wanted = `${Name} CNAME ${Value}`;
  const write = `Write ${wanted} ${whereAnswered(first)}${byCommand(first, "CNAME", [Value])}${delegationAdvice(data, account, first)}`;
  const finding = (code: string, found: string, fix: string): Finding => ({
    code,
    domain: check.domain,
    message: `ACM looks for ${wanted} in public DNS. ${found}`,
    fix,
  });
  const chain = [...check.steps.map((step) => step.name), cnameOf(last)].filter(Boolean).join(" -> ");

  if (check.reachesValue) {
    return finding(
      "CNAME_CHAIN_TOO_LONG",
      `It is ${check.steps.length} CNAMEs away, and ACM follows ${MAX_CNAMES}: ${chain}.`,
      write,
    );
  }
  const unseen = last.records.length === 0 || last.wildcard ? unseenRecord(data, last) : undefined;
  const misplaced = unseen ?? (first.wildcard ? unseenRecord(data, first) : undefined);
  if (misplaced) return finding(misplaced.code, misplaced.found, misplaced.fix ?? write);
  if (first.records.length > 0 && !first.wildcard) {
    if (cnameOf(first))
      return finding("RECORD_WRONG_VALUE", `The record leads elsewhere: ${chain}.${valueHint(check, first)}`, write);
    const types = first.records.map(({ type }) => type).join(" and ");
    return finding(
      "RECORD_WRONG_TYPE",
      `That name has a record of type ${types}, and no CNAME.`,
      `Delete it. ${write}`,
    );
  }
  const doubled = selfAndAncestors(first.name)
    .slice(1)
    .find((zone) => recordsNamed(data, `${first.name}.${zone}`).length > 0);
  if (doubled) {
    const label = first.name.slice(0, -doubled.length - 1);
    return finding(
      "RECORD_NAME_DOUBLED",
      `The record is at ${first.name}.${doubled}: the zone's name was appended twice.`,
      `Where the DNS host adds the zone by itself, enter only ${label} as the name. ${write}`,
    );
  }
  const target = canonicalName(Value);
  const stray = [...data.recordSets.find("target", target), ...data.outside.find("target", target)][0];
  const strayNote = stray
    ? ` The right value is under the wrong name, ${stray.name}, ${whereHeld(zoneOf(data, stray))}.`
    : "";
  const wildcardNote = first.wildcard ? ` Only the wildcard ${first.wildcard} answers for it.` : "";
  return finding(
    "RECORD_MISSING",
    `There is no such record ${whereAnswered(first)}.${wildcardNote}${strayNote}`,
    write,
  );
}

interface Unseen {
  readonly code: string;
  readonly found: string;
  readonly fix?: string;
}

/** A record with the right name, in a place that public DNS does not ask. */
function unseenRecord(data: DnsData, lookup: Lookup): Unseen | undefined {
  const holders = recordsNamed(data, lookup.name).map((record) => zoneOf(data, record));
  if (holders.length === 0) return undefined;
  // A public copy is nearer to working than a private one.
  const zone = holders.some((holder) => !holder?.vpcs) ? holders.find((holder) => !holder?.vpcs) : holders[0];
  const held = `The record ${lookup.name} is ${whereHeld(zone)}`;
  if (zone?.vpcs) return { code: "ZONE_PRIVATE", found: `${held}, which only its VPCs can see.` };
  const cut = lookup.path.at(-1);
  if (!zone || (cut && cut.name !== zone.name && isWithin(cut.name, zone.name))) {
    return {
      code: "RECORD_SHADOWED",
      found: `${held}, but ${cut?.name} is delegated, so it is sought ${whereAnswered(lookup)}.`,
    };
  }
  return {
    code: "ZONE_NOT_DELEGATED",
    found: `${held}, but nobody delegates to that zone, so it is sought ${whereAnswered(lookup)}.`,
    fix: `Move the record to where it is sought, or delegate the zone. ${howToDelegate(zone, lookup)}`,
  };
}

function howToDelegate(zone: Zone, { path }: Lookup): string {
  const parent = path.findLast((cut) => cut.name !== zone.name && isWithin(zone.name, cut.name))?.zone;
  const servers = zone.nameServers.join(" ");
  if (parent) return `Write an NS record for ${zone.name} ${whereHeld(parent)}, with the values ${servers}.`;
  return `Set the name servers of ${zone.name} at its registrar: localacm dns set ${zone.name} NS ${servers}.`;
}

/** For a record that is nowhere yet: warns of the account's zone that looks right but would not be asked. */
function delegationAdvice(data: DnsData, account: string, lookup: Lookup): string {
  const nearest = selfAndAncestors(lookup.name)
    .flatMap((name) => data.publicZonesNamed(name))
    .find((zone) => zone.account === account);
  const isAsked = !nearest || lookup.zone?.name === nearest.name || lookup.path.some((cut) => cut.zone === nearest);
  return isAsked
    ? ""
    : ` The hosted zone ${nearest.id} (${nearest.name}) counts only once it is delegated. ${howToDelegate(nearest, lookup)}`;
}

function valueHint({ record }: DnsCheck, first: Lookup): string {
  const target = cnameOf(first) ?? "";
  if (target.startsWith(record.Value)) return " The zone's name was appended to the value: end the value with a dot.";
  return target.endsWith(".acm-validations.aws") ? " That value was given for another name or another account." : "";
}

function recordsNamed(data: DnsData, name: string): (RecordSet | OutsideRecord)[] {
  return [...data.recordSets.find("name", name), ...data.outside.find("name", name)];
}

function zoneOf(data: DnsData, record: RecordSet | OutsideRecord): Zone | undefined {
  return "zoneId" in record ? data.zones.get(record.zoneId) : undefined;
}

/** Ends a sentence about where to write a record, with the command that does it where that is outside Route 53. */
export function byCommand({ name, zone }: Lookup, type: string, values: readonly string[]): string {
  return zone ? "." : `: localacm dns set ${[name, type, ...values].map(shellWord).join(" ")}`;
}

export function whereAnswered({ zone }: Lookup): string {
  return whereHeld(zone);
}

function whereHeld(zone: Zone | undefined): string {
  if (!zone) return "at the DNS host outside Route 53";
  return `in the ${zone.vpcs ? "private " : ""}hosted zone ${zone.id} (${zone.name}, account ${zone.account})`;
}
