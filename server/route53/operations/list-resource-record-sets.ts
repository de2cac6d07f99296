import { query } from "../../aws/operation";
import { takePage } from "../../aws/paging";
import { required, string, structure } from "../../aws/shapes";
import { recordSetOrder } from "../../world/dns/zones";
import { invalidInput } from "../errors";
import { HostedZones } from "../hosted-zones";
import { maxItems, pageSize, resourceId } from "../inputs";
import { readName, wireName, zoneArn } from "../names";
import { describeRecordSet, recordType } from "../record-sets";

const MAX_PAGE = 300;

/** Name, type and identifier are where the list starts, not a filter. */
export const listResourceRecordSets = query({
  name: "ListResourceRecordSets",
  http: {
    method: "GET",
    path: "/hostedzone/{HostedZoneId}/rrset",
    query: {
      name: "StartRecordName",
      type: "StartRecordType",
      identifier: "StartRecordIdentifier",
      maxitems: "MaxItems",
    },
  },
  input: structure({
    HostedZoneId: required(resourceId),
    StartRecordName: string({ max: 1024 }),
    StartRecordType: recordType,
    StartRecordIdentifier: string({ min: 1, max: 128 }),
    MaxItems: maxItems,
  }),
  resource: ({ HostedZoneId }) => zoneArn(HostedZoneId),
  run({ HostedZoneId, StartRecordName, StartRecordType, StartRecordIdentifier, MaxItems }, { world, account }) {
    const zones = world.use(HostedZones);
    const zone = zones.require(account, HostedZoneId);
    if (StartRecordType && !StartRecordName) throw invalidInput("The input is not valid: a type needs a name.");
    const start = {
      name: readName(StartRecordName ?? ""),
      type: StartRecordType ?? "",
      setIdentifier: StartRecordIdentifier,
    };
    const sets = zones.data.recordSets.scan("zone", zone.id, StartRecordName ? recordSetOrder(start) : undefined);
    const { items, next } = takePage(sets, pageSize(MaxItems, MAX_PAGE));
    return {
      ResourceRecordSets: items.map(describeRecordSet),
      IsTruncated: next !== undefined,
      NextRecordName: next && wireName(next.name),
      NextRecordType: next?.type,
      NextRecordIdentifier: next?.setIdentifier,
      MaxItems: pageSize(MaxItems, MAX_PAGE),
    };
  },
});
