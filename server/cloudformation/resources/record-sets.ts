import { route53 } from "../../route53";
import { bareId, readName } from "../../route53/names";
import * as api from "../../route53/operations";
import { asText, type Fields } from "../template/values";
import { type ResourceContext, tolerating } from "./context";
import { entries, fields, refuseStrangers, requiredText, text, texts } from "./properties";
import { ResourceFailure, type ResourceType } from "./resource-type";

const ZONE_PROPERTIES = ["Comment", "HostedZoneId", "HostedZoneName"];
const SET_PROPERTIES = [
  ...ZONE_PROPERTIES,
  ...["Name", "Type", "TTL", "ResourceRecords", "AliasTarget", "SetIdentifier", "HealthCheckId", "Weight", "Region"],
  ...["Failover", "GeoLocation", "GeoProximityLocation", "CidrRoutingConfig", "MultiValueAnswer"],
];

function zoneOf(context: ResourceContext): string {
  const [id, name] = [text(context.properties, "HostedZoneId"), text(context.properties, "HostedZoneName")];
  if (id && !name) return id;
  if (id || !name) throw new ResourceFailure("Exactly one of HostedZoneId and HostedZoneName must be specified");
  const { HostedZones } = context.call(route53, api.listHostedZonesByName, { DNSName: name });
  const [zone, ...others] = HostedZones.filter(({ Name }) => Name === name.toLowerCase());
  if (zone && others.length === 0) return bareId(zone.Id);
  if (zone)
    throw new ResourceFailure(`Found ${others.length + 1} hosted zones named ${name}. Specify HostedZoneId instead.`);
  const message = `No hosted zones named ${name} found`;
  const fix = name.endsWith(".")
    ? `Make the zone first: --zone ${readName(name)} does.`
    : `Write HostedZoneName with its final dot: ${name}.`;
  throw new ResourceFailure(message, [
    { code: "ZONE_MISSING", domain: readName(name), message, fix, path: ["HostedZoneName"] },
  ]);
}

/** A record set as Route 53's API has it. */
function toApi(set: Fields): Fields {
  refuseStrangers(set, SET_PROPERTIES);
  const values = texts(set, "ResourceRecords").map((Value) => ({ Value }));
  const { ResourceRecords: _written, ...rest } = set;
  return {
    ...rest,
    ...(values.length > 0 && { ResourceRecords: values }),
    ...(set.AliasTarget && { AliasTarget: { EvaluateTargetHealth: "false", ...fields(set, "AliasTarget") } }),
  };
}

function identity({ Name, Type, SetIdentifier }: { Name?: unknown; Type?: unknown; SetIdentifier?: unknown }): string {
  return `${readName(asText(Name))} ${asText(Type)} ${asText(SetIdentifier)}`;
}

/** Turns one list of sets into another, in one batch. A set that has gone meanwhile is not missed. */
function change(context: ResourceContext, before: readonly Fields[], after: readonly Fields[]): void {
  const HostedZoneId = asText(context.data.zoneId);
  const [had, kept] = [new Set(before.map(identity)), new Set(after.map(identity))];
  const removals = before
    .filter((set) => !kept.has(identity(set)))
    .flatMap((set) => {
      const start = { StartRecordName: set.Name, StartRecordType: set.Type, StartRecordIdentifier: set.SetIdentifier };
      const { ResourceRecordSets } = context.call(route53, api.listResourceRecordSets, {
        HostedZoneId,
        ...start,
        MaxItems: 1,
      });
      return ResourceRecordSets.filter((found) => identity(found) === identity(set));
    });
  const Changes = [
    ...removals.map((ResourceRecordSet) => ({ Action: "DELETE", ResourceRecordSet })),
    ...after.map((set) => ({ Action: had.has(identity(set)) ? "UPSERT" : "CREATE", ResourceRecordSet: toApi(set) })),
  ];
  if (Changes.length > 0)
    context.call(route53, api.changeResourceRecordSets, { HostedZoneId, ChangeBatch: { Changes } });
}

function records(
  setsOf: (properties: Fields) => Fields[],
  idOf: (context: ResourceContext) => string,
): Omit<ResourceType, "replacedBy"> {
  return {
    legacy: true,
    vital: ["HostedZoneId", "HostedZoneName", "Name", "RecordSets", "ResourceRecords", "Type"],
    attributes: { Id: ({ physicalId }) => physicalId },
    create(context) {
      context.save({ zoneId: zoneOf(context) });
      change(context, [], setsOf(context.properties));
      return idOf(context);
    },
    update: (context, before) => change(context, setsOf(before.properties), setsOf(context.properties)),
    delete(context) {
      tolerating(["NoSuchHostedZone"], () => change(context, setsOf(context.properties), []));
      return undefined;
    },
  };
}

export const recordSet: ResourceType = {
  ...records(
    (properties) => [properties],
    ({ properties }) => requiredText(properties, "Name").replace(/\.$/, ""),
  ),
  properties: SET_PROPERTIES,
  required: ["Name", "Type"],
  replacedBy: ["HostedZoneId", "HostedZoneName", "Name"],
};

export const recordSetGroup: ResourceType = {
  ...records(
    (properties) => entries(properties, "RecordSets"),
    ({ invent, stackName, logicalId }) => invent.name(stackName, logicalId),
  ),
  properties: [...ZONE_PROPERTIES, "RecordSets"],
  replacedBy: ["HostedZoneId", "HostedZoneName"],
};
