import { AwsError } from "../../aws/errors";
import { randomId } from "../../aws/ids";
import { command } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { DelegationSets, describeDelegationSet, newNameServers } from "../delegation-sets";
import { HostedZones } from "../hosted-zones";
import { callerReference, resourceId } from "../inputs";

export const createReusableDelegationSet = command({
  name: "CreateReusableDelegationSet",
  http: { method: "POST", path: "/delegationset", status: 201 },
  input: structure({ CallerReference: callerReference, HostedZoneId: resourceId }),
  run({ CallerReference, HostedZoneId }, { world, account }) {
    const { table } = world.use(DelegationSets);
    if (table.find("account", account).some((set) => set.callerReference === CallerReference)) {
      throw new AwsError(
        "DelegationSetAlreadyCreated",
        "A delegation set has already been created with the specified caller reference.",
      );
    }
    const zones = world.use(HostedZones);
    const zone = HostedZoneId ? zones.require(account, HostedZoneId) : undefined;
    if (zone?.vpcs) throw new AwsError("InvalidArgument", "A private hosted zone has no delegation set.");
    if (zone?.delegationSetId)
      throw new AwsError("DelegationSetAlreadyReusable", "The delegation set is already reusable.");
    const nameServers = zone?.nameServers ?? newNameServers([]);
    const set = table.put({ id: randomId("N", 17), account, callerReference: CallerReference, nameServers });
    if (zone) zones.data.zones.put({ ...zone, delegationSetId: set.id });
    return {
      Location: `https://route53.amazonaws.com/2013-04-01/delegationset/${set.id}`,
      DelegationSet: describeDelegationSet(set),
    };
  },
});
