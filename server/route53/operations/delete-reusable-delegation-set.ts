import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { DnsData } from "../../world/dns/zones";
import { DelegationSets } from "../delegation-sets";
import { resourceId } from "../inputs";

export const deleteReusableDelegationSet = command({
  name: "DeleteReusableDelegationSet",
  http: { method: "DELETE", path: "/delegationset/{Id}" },
  input: structure({ Id: required(resourceId) }),
  run({ Id }, { world, account }) {
    const sets = world.use(DelegationSets);
    const { id } = sets.require(account, Id);
    if (world.use(DnsData).zones.count("delegationSet", id) > 0) {
      throw new AwsError(
        "DelegationSetInUse",
        "The specified delegation set is in use by hosted zones and cannot be deleted.",
      );
    }
    sets.table.delete(id);
    return {};
  },
});
