import { type IResolvable, type TerraformProvider, Token } from "cdktf";
import { canonicalName, isWithin, selfAndAncestors } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { hcl, isDeferred } from "./expressions";

/** A `Route53Zone`, a `DataAwsRoute53Zone`, or just `{ zoneId }`. */
export interface HostedZone {
  readonly zoneId: string;
}

/** What the two stock classes tell about a zone beyond its id. */
interface StockZone extends HostedZone {
  readonly nameInput?: string;
  readonly vpcInput?: unknown;
  readonly vpcIdInput?: string;
  readonly privateZoneInput?: unknown;
  readonly provider?: TerraformProvider;
}

/** Where the record for a name goes. */
export interface Placement {
  readonly zoneId: string;
  /** The zones that `zoneId` may turn out to mean. */
  readonly candidates: readonly StockZone[];
  /** Set when only Terraform can tell whether any zone fits. */
  readonly found?: IResolvable;
}

export type ZoneChooser = (name: string) => Placement;

export function oneZone(zone: HostedZone): ZoneChooser {
  requireZone("zone", zone);
  return (name) => place(name, zone);
}

/** Chooses the zone whose domain is the longest suffix of a name. */
export function longestSuffix(zones: Record<string, HostedZone>): ZoneChooser {
  const byDomain = new Map<string, HostedZone>();
  for (const [key, zone] of Object.entries(zones)) {
    requireZone(`zones[${quote(key)}]`, zone);
    const domain = isDeferred(key) ? key : canonicalName(key);
    if (byDomain.has(domain)) throw new UserError(`zones has two entries for ${quote(domain)}. Keep one.`);
    byDomain.set(domain, zone);
  }
  const domains = [...byDomain.keys()];
  if (domains.length === 0) {
    throw new UserError("zones is empty. Give at least one zone, or leave it out to wait for records made elsewhere.");
  }
  return (name) => {
    if (isDeferred(name) || domains.some(isDeferred)) return placeLater(name, byDomain);
    const zone = selfAndAncestors(name).flatMap((domain) => byDomain.get(domain) ?? [])[0];
    if (zone) return place(name, zone);
    throw new UserError(
      `${quote(name)} is outside every zone in zones (${domains.join(", ")}), so it would never be validated. ` +
        "Add its zone to zones.",
    );
  };
}

export function isPrivate({ vpcInput, vpcIdInput, privateZoneInput }: StockZone): boolean {
  return (Array.isArray(vpcInput) && vpcInput.length > 0) || vpcIdInput !== undefined || privateZoneInput === true;
}

function requireZone(prop: string, zone: HostedZone): void {
  if (typeof zone?.zoneId === "string" && zone.zoneId !== "") return;
  throw new UserError(`${prop} has no zoneId. Give a Route53Zone, a DataAwsRoute53Zone or { zoneId: "Z…" }.`);
}

function place(name: string, zone: StockZone): Placement {
  const domain = zone.nameInput;
  if (domain !== undefined && !isDeferred(domain) && !isDeferred(name) && !isWithin(name, canonicalName(domain))) {
    throw new UserError(
      `${quote(name)} is outside the zone ${quote(domain)}, so it would never be validated. ` +
        "Give each domain its own zone, with zones: { [domain]: zone }.",
    );
  }
  return { zoneId: zone.zoneId, candidates: [zone] };
}

function placeLater(name: string, byDomain: Map<string, HostedZone>): Placement {
  const pairs = [...byDomain].map(([domain, zone]) => hcl`[lower(trimsuffix(${domain}, ".")), ${zone.zoneId}]`);
  const labels = hcl`split(".", lower(${name}))`;
  const suffixes = hcl`[for i, label in ${labels} : join(".", slice(${labels}, i, length(${labels})))]`;
  const fitting = hcl`flatten([for suffix in ${suffixes} : [for pair in ${pairs} : pair[1] if pair[0] == suffix]])`;
  return {
    zoneId: Token.asString(hcl`${fitting}[0]`),
    candidates: [...byDomain.values()],
    found: hcl`length(${fitting}) > 0`,
  };
}
