import { command } from "../../aws/operation";
import { list, oneOf, required, string, structure } from "../../aws/shapes";
import { applyChangeBatch } from "../change-batch";
import { Changes } from "../changes";
import { HostedZones } from "../hosted-zones";
import { resourceId } from "../inputs";
import { zoneArn } from "../names";
import { readRecordSet, resourceRecordSet } from "../record-sets";

const change = structure({
  Action: required(oneOf(["CREATE", "DELETE", "UPSERT"])),
  ResourceRecordSet: required(resourceRecordSet),
});

export const changeResourceRecordSets = command({
  name: "ChangeResourceRecordSets",
  http: { method: "POST", path: "/hostedzone/{HostedZoneId}/rrset" },
  input: structure({
    HostedZoneId: required(resourceId),
    ChangeBatch: required(structure({ Comment: string({ max: 256 }), Changes: required(list(change, { min: 1 })) })),
  }),
  resource: ({ HostedZoneId }) => zoneArn(HostedZoneId),
  run({ HostedZoneId, ChangeBatch }, { world, account }) {
    const zone = world.use(HostedZones).require(account, HostedZoneId);
    const changes = ChangeBatch.Changes.map(({ Action, ResourceRecordSet }) => ({
      action: Action,
      set: readRecordSet(zone.id, Action, ResourceRecordSet),
    }));
    applyChangeBatch(world, zone, changes);
    return { ChangeInfo: world.use(Changes).submit(account, ChangeBatch.Comment) };
  },
});
