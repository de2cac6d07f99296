import { command } from "../../aws/operation";
import { Changes } from "../changes";
import { HostedZones } from "../hosted-zones";
import { zoneById } from "../inputs";
import { zoneArn } from "../names";

export const deleteHostedZone = command({
  name: "DeleteHostedZone",
  http: { method: "DELETE", path: "/hostedzone/{Id}" },
  input: zoneById,
  resource: ({ Id }) => zoneArn(Id),
  run({ Id }, { world, account }) {
    const zones = world.use(HostedZones);
    zones.delete(zones.require(account, Id));
    return { ChangeInfo: world.use(Changes).submit(account) };
  },
});
