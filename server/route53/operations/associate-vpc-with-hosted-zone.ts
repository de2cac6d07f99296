import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { Changes } from "../changes";
import { HostedZones } from "../hosted-zones";
import { vpcOfZone } from "../inputs";
import { zoneArn } from "../names";

export const associateVpcWithHostedZone = command({
  name: "AssociateVPCWithHostedZone",
  http: { method: "POST", path: "/hostedzone/{HostedZoneId}/associatevpc" },
  input: vpcOfZone,
  resource: ({ HostedZoneId }) => zoneArn(HostedZoneId),
  run({ HostedZoneId, VPC, Comment }, { world, account }) {
    const zones = world.use(HostedZones);
    const zone = zones.require(account, HostedZoneId);
    if (!zone.vpcs) throw new AwsError("PublicZoneVPCAssociation", "Attempting to associate a public zone with a VPC.");
    zones.data.zones.put({ ...zone, vpcs: [...zone.vpcs, zones.checkVpc(zone.name, VPC)] });
    return { ChangeInfo: world.use(Changes).submit(account, Comment) };
  },
});
