import { command } from "../../aws/operation";
import { list, required, string, structure } from "../../aws/shapes";
import { MAX_TAGS, withTags } from "../../aws/tags";
import { invalidInput } from "../errors";
import { HostedZones } from "../hosted-zones";
import { resourceId } from "../inputs";
import { zoneArn } from "../names";

export const changeTagsForResource = command({
  name: "ChangeTagsForResource",
  http: { method: "POST", path: "/tags/hostedzone/{ResourceId}" },
  input: structure({
    ResourceId: required(resourceId),
    AddTags: list(structure({ Key: required(string({ max: 128 })), Value: string({ max: 256 }) }), { min: 1, max: 10 }),
    RemoveTagKeys: list(string({ max: 128 }), { min: 1, max: 10 }),
  }),
  resource: ({ ResourceId }) => zoneArn(ResourceId),
  run({ ResourceId, AddTags = [], RemoveTagKeys = [] }, { world, account }) {
    const zones = world.use(HostedZones);
    const zone = zones.require(account, ResourceId);
    const tags = withTags(
      zone.tags.filter(({ Key }) => !RemoveTagKeys.includes(Key)),
      AddTags,
    );
    if (tags.length > MAX_TAGS) throw invalidInput(`A hosted zone cannot have more than ${MAX_TAGS} tags.`);
    zones.data.zones.put({ ...zone, tags });
    return {};
  },
});
