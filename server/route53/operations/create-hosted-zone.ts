import { command } from "../../aws/operation";
import { boolean, required, string, structure } from "../../aws/shapes";
import { Changes } from "../changes";
import { invalidInput } from "../errors";
import { HostedZones } from "../hosted-zones";
import { callerReference, resourceId, vpc } from "../inputs";

export const createHostedZone = command({
  name: "CreateHostedZone",
  http: { method: "POST", path: "/hostedzone", status: 201 },
  input: structure({
    Name: required(string({ max: 1024 })),
    CallerReference: callerReference,
    HostedZoneConfig: structure({ Comment: string({ max: 256 }), PrivateZone: boolean }),
    VPC: vpc,
    DelegationSetId: resourceId,
  }),
  run({ Name, CallerReference, HostedZoneConfig, VPC, DelegationSetId }, { world, account }) {
    if (HostedZoneConfig?.PrivateZone && !VPC) {
      throw invalidInput(
        "When you're creating a private hosted zone (when you specify true for PrivateZone), you must also specify values for VPCId and VPCRegion.",
      );
    }
    if (VPC && DelegationSetId) throw invalidInput("A private hosted zone cannot use a reusable delegation set.");
    const zones = world.use(HostedZones);
    const zone = zones.create({
      account,
      name: Name,
      callerReference: CallerReference,
      comment: HostedZoneConfig?.Comment,
      vpc: VPC,
      delegationSetId: DelegationSetId,
    });
    return {
      Location: `https://route53.amazonaws.com/2013-04-01/hostedzone/${zone.id}`,
      HostedZone: zones.describe(zone),
      ChangeInfo: world.use(Changes).submit(account),
      DelegationSet: zones.describeServers(zone),
      VPC: zone.vpcs?.[0],
    };
  },
});
