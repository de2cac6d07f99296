import { query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { DelegationSets, describeDelegationSet } from "../delegation-sets";
import { resourceId } from "../inputs";

export const getReusableDelegationSet = query({
  name: "GetReusableDelegationSet",
  http: { method: "GET", path: "/delegationset/{Id}" },
  input: structure({ Id: required(resourceId) }),
  run: ({ Id }, { world, account }) => ({
    DelegationSet: describeDelegationSet(world.use(DelegationSets).require(account, Id)),
  }),
});
