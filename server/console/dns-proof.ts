import { canonicalName, selfAndAncestors } from "../../common/domain-names";
import type { Certificate } from "../acm/certificate";
import { checkDns, type DnsCheck } from "../acm/validation/dns-check";
import { type Lookup, targetOf } from "../world/dns/resolver";
import { DnsData, type Zone } from "../world/dns/zones";
import type { World } from "../world/world";
import type { DnsProof, DnsStep, ZoneSummary } from "./api";

/** A name's record, the path that ACM walks to find it, and where the console could write it. */
export function dnsProof(world: World, certificate: Certificate, domain: string): DnsProof {
  const check = checkDns(world, certificate.account, domain);
  const zone = zoneToWrite(world, certificate.account, check.steps[0] as Lookup);
  return {
    record: check.record,
    passes: check.passes,
    steps: check.steps.map(showStep),
    target: zone && { ...summary(zone), whyNot: whyNotWrite(world, certificate, check, zone) },
  };
}

/** The account's nearest public zone, unless the DNS asks another zone at or below it: there the record would count. */
function zoneToWrite(world: World, account: string, { name, zone: asked }: Lookup): Zone | undefined {
  const data = world.use(DnsData);
  const own = selfAndAncestors(name)
    .flatMap((ancestor) => data.publicZonesNamed(ancestor))
    .find((zone) => zone.account === account);
  if (!asked || !own) return asked ?? own;
  return asked.account === account || asked.name.length >= own.name.length ? asked : own;
}

function whyNotWrite(world: World, certificate: Certificate, check: DnsCheck, zone: Zone): string | undefined {
  if (check.passes) return "The record is in place.";
  if (world.settings.autoIssue) return "This backend skips validation.";
  if (certificate.status !== "PENDING_VALIDATION" && certificate.status !== "ISSUED")
    return "This certificate can no longer be validated.";
  if (zone.account !== certificate.account) return `The hosted zone belongs to account ${zone.account}.`;
  const isWritten = world
    .use(DnsData)
    .setsNamed(zone.id, canonicalName(check.record.Name))
    .some((set) => set.type === "CNAME" && targetOf(set) === canonicalName(check.record.Value));
  return isWritten ? "The hosted zone holds the record already." : undefined;
}

function showStep({ name, path, zone, records, wildcard }: Lookup): DnsStep {
  return {
    name,
    wildcard,
    zone: zone && summary(zone),
    delegations: path.map((delegation) => ({ ...delegation, zone: delegation.zone && summary(delegation.zone) })),
    answers: records.map(
      ({ type, values, alias }) => `${type} ${alias ? `alias ${alias.DNSName}` : values.join(", ")}`,
    ),
  };
}

function summary({ id, name, account }: Zone): ZoneSummary {
  return { id, name, account };
}
