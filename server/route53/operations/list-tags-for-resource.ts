import { type Call, query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { HostedZones } from "../hosted-zones";
import { resourceId } from "../inputs";
import { zoneArn } from "../names";

export const listTagsForResource = query({
  name: "ListTagsForResource",
  http: { method: "GET", path: "/tags/hostedzone/{ResourceId}" },
  input: structure({ ResourceId: required(resourceId) }),
  resource: ({ ResourceId }) => zoneArn(ResourceId),
  run: ({ ResourceId }, call) => ({ ResourceTagSet: tagSet(ResourceId, call) }),
});

export function tagSet(id: string, { world, account }: Call): Record<string, unknown> {
  const zone = world.use(HostedZones).require(account, id);
  return { ResourceType: "hostedzone", ResourceId: zone.id, Tags: zone.tags };
}
