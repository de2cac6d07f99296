import { query } from "../../aws/operation";
import { takePage } from "../../aws/paging";
import { structure } from "../../aws/shapes";
import { DelegationSets, describeDelegationSet } from "../delegation-sets";
import { maxItems, pageSize, resourceId } from "../inputs";

export const listReusableDelegationSets = query({
  name: "ListReusableDelegationSets",
  http: { method: "GET", path: "/delegationset", query: { marker: "Marker", maxitems: "MaxItems" } },
  input: structure({ Marker: resourceId, MaxItems: maxItems }),
  run({ Marker, MaxItems }, { world, account }) {
    const { items, next } = takePage(
      world.use(DelegationSets).table.scan("account", account, Marker),
      pageSize(MaxItems),
    );
    return {
      DelegationSets: items.map(describeDelegationSet),
      Marker,
      IsTruncated: next !== undefined,
      NextMarker: next?.id,
      MaxItems: pageSize(MaxItems),
    };
  },
});
