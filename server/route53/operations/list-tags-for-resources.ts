import { query } from "../../aws/operation";
import { list, required, structure } from "../../aws/shapes";
import { resourceId } from "../inputs";
import { tagSet } from "./list-tags-for-resource";

export const listTagsForResources = query({
  name: "ListTagsForResources",
  http: { method: "POST", path: "/tags/hostedzone" },
  input: structure({ ResourceIds: required(list(resourceId, { min: 1, max: 10 })) }),
  run: ({ ResourceIds }, call) => ({ ResourceTagSets: ResourceIds.map((id) => tagSet(id, call)) }),
});
