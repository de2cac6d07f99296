import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { Changes } from "../changes";
import { HostedZones } from "../hosted-zones";
import { vpcOfZone } from "../inputs";
import { zoneArn } from "../names";

export const disassociateVpcFromHostedZone = command({
  name: "DisassociateVPCFromHostedZone",
  http: { method: "POST", path: "/hostedzone/{HostedZoneId}/disassociatevpc" },
  input: vpcOfZone,
  resource: ({ HostedZoneId }) => zoneArn(HostedZoneId),
  run({ HostedZoneId, VPC, Comment }, { world, account }) {
    const zones = world.use(HostedZones);
    const zone = zones.require(account, HostedZoneId);
    const vpcs = zone.vpcs?.filter(({ VPCId }) => VPCId !== VPC.VPCId);
    if (vpcs?.length === zone.vpcs?.length) {
      throw new AwsError(
        "VPCAssociationNotFound",
        `The VPC ${VPC.VPCId} is not associated with the hosted zone ${zone.id}.`,
        404,
      );
    }
    if (vpcs?.length === 0)
      throw new AwsError("LastVPCAssociation", "Cannot remove last VPC association for the private zone");
    zones.data.zones.put({ ...zone, vpcs });
    return { ChangeInfo: world.use(Changes).submit(account, Comment) };
  },
});
