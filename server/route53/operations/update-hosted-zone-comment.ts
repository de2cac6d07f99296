import { command } from "../../aws/operation";
import { required, string, structure } from "../../aws/shapes";
import { HostedZones } from "../hosted-zones";
import { resourceId } from "../inputs";
import { zoneArn } from "../names";

export const updateHostedZoneComment = command({
  name: "UpdateHostedZoneComment",
  http: { method: "POST", path: "/hostedzone/{Id}" },
  input: structure({ Id: required(resourceId), Comment: string({ max: 256 }) }),
  resource: ({ Id }) => zoneArn(Id),
  run({ Id, Comment }, { world, account }) {
    const zones = world.use(HostedZones);
    const zone = zones.data.zones.put({ ...zones.require(account, Id), comment: Comment || undefined });
    return { HostedZone: zones.describe(zone) };
  },
});
