import { randomUUID } from "node:crypto";
import { canonicalName } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { nameProblem } from "../world/dns/record-values";
import type { Zone } from "../world/dns/zones";
import type { World } from "../world/world";
import { HostedZones } from "./hosted-zones";

/** Reads the `NAME` or `NAME=ID` of `--zone`. */
export function parseGivenZone(text: string): { name: string; id?: string } {
  const [, name, id] = /^([\w.-]+)(?:=(?:\/hostedzone\/)?([A-Za-z0-9]{1,32}))?$/.exec(String(text)) ?? [];
  if (!name || name === "." || nameProblem(name)) {
    throw new UserError(`${quote(text)} is not a zone. Write NAME or NAME=ID, such as example.com=Z0123456789.`);
  }
  return { name: canonicalName(name), id };
}

/** Sees to it that a public zone exists and counts as delegated. Needs a transaction. */
export function ensureGivenZone(world: World, account: string, text: string): Zone {
  const { name, id } = parseGivenZone(text);
  const hostedZones = world.use(HostedZones);
  const { zones } = hostedZones.data;
  const named = hostedZones.data.publicZonesNamed(name).filter((zone) => zone.account === account);
  const existing = id ? zones.get(id) : (named.find((zone) => zone.isDelegated) ?? named[0]);
  if (existing && !named.includes(existing)) {
    throw new UserError(`The id ${id} belongs to another zone, ${existing.name} in account ${existing.account}.`);
  }
  if (!existing) return hostedZones.create({ account, name, id, callerReference: randomUUID(), isDelegated: true });
  return existing.isDelegated ? existing : zones.put({ ...existing, isDelegated: true });
}
