import { query } from "../../aws/operation";
import { takePage } from "../../aws/paging";
import { string, structure } from "../../aws/shapes";
import { nameOrder } from "../../world/dns/zones";
import { invalidInput } from "../errors";
import { HostedZones } from "../hosted-zones";
import { maxItems, pageSize, resourceId } from "../inputs";
import { bareId, readName, wireName } from "../names";

/** The name is where the list starts, not a filter. */
export const listHostedZonesByName = query({
  name: "ListHostedZonesByName",
  http: {
    method: "GET",
    path: "/hostedzonesbyname",
    query: { dnsname: "DNSName", hostedzoneid: "HostedZoneId", maxitems: "MaxItems" },
  },
  input: structure({ DNSName: string({ max: 1024 }), HostedZoneId: resourceId, MaxItems: maxItems }),
  run({ DNSName, HostedZoneId, MaxItems }, { world, account }) {
    if (HostedZoneId && !DNSName) throw invalidInput("A hosted zone ID cannot be given without a DNS name.");
    const zones = world.use(HostedZones);
    const from = DNSName ? `${nameOrder(readName(DNSName))} ${bareId(HostedZoneId ?? "")}` : undefined;
    const { items, next } = takePage(zones.data.zones.scan("account", account, from), pageSize(MaxItems));
    return {
      HostedZones: items.map((zone) => zones.describe(zone)),
      DNSName,
      HostedZoneId,
      IsTruncated: next !== undefined,
      NextDNSName: next && wireName(next.name),
      NextHostedZoneId: next?.id,
      MaxItems: pageSize(MaxItems),
    };
  },
});
