import { compare } from "../../../common/text";
import { query } from "../../aws/operation";
import { takePage } from "../../aws/paging";
import { oneOf, structure } from "../../aws/shapes";
import { DelegationSets } from "../delegation-sets";
import { HostedZones } from "../hosted-zones";
import { maxItems, pageSize, resourceId } from "../inputs";

export const listHostedZones = query({
  name: "ListHostedZones",
  http: {
    method: "GET",
    path: "/hostedzone",
    query: {
      marker: "Marker",
      maxitems: "MaxItems",
      delegationsetid: "DelegationSetId",
      hostedzonetype: "HostedZoneType",
    },
  },
  input: structure({
    Marker: resourceId,
    MaxItems: maxItems,
    DelegationSetId: resourceId,
    HostedZoneType: oneOf(["PrivateHostedZone"]),
  }),
  run({ Marker, MaxItems, DelegationSetId, HostedZoneType }, { world, account }) {
    const zones = world.use(HostedZones);
    const setId = DelegationSetId && world.use(DelegationSets).require(account, DelegationSetId).id;
    // In the order of their ids, so that a marker holds good when its zone is deleted.
    const { items, next } = takePage(
      zones.data.zones.find("account", account).sort((a, b) => compare(a.id, b.id)),
      pageSize(MaxItems),
      (zone) =>
        zone.id >= (Marker ?? "") && (!setId || zone.delegationSetId === setId) && (!HostedZoneType || !!zone.vpcs),
    );
    return {
      HostedZones: items.map((zone) => zones.describe(zone)),
      Marker,
      IsTruncated: next !== undefined,
      NextMarker: next?.id,
      MaxItems: pageSize(MaxItems),
    };
  },
});
