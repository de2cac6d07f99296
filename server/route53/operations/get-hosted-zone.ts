import { query } from "../../aws/operation";
import { HostedZones } from "../hosted-zones";
import { zoneById } from "../inputs";
import { zoneArn } from "../names";

export const getHostedZone = query({
  name: "GetHostedZone",
  http: { method: "GET", path: "/hostedzone/{Id}" },
  input: zoneById,
  resource: ({ Id }) => zoneArn(Id),
  run({ Id }, { world, account }) {
    const zones = world.use(HostedZones);
    const zone = zones.require(account, Id);
    return { HostedZone: zones.describe(zone), DelegationSet: zones.describeServers(zone), VPCs: zone.vpcs };
  },
});
