import { boolean, integer, list, oneOf, required, string, structure, type ValueOf } from "../aws/shapes";
import { RECORD_TYPES } from "../world/dns/record-values";
import type { RecordSet } from "../world/dns/zones";
import { invalidInput } from "./errors";
import { bareId, readName, wireName } from "./names";

export const recordType = oneOf(RECORD_TYPES);

export const resourceRecordSet = structure({
  Name: required(string({ max: 1024 })),
  Type: required(recordType),
  SetIdentifier: string({ min: 1, max: 128 }),
  TTL: integer({ min: 0, max: 2_147_483_647 }),
  ResourceRecords: list(structure({ Value: required(string({ max: 4000 })) }), { min: 1 }),
  AliasTarget: structure({
    HostedZoneId: required(string({ max: 64 })),
    DNSName: required(string({ max: 1024 })),
    EvaluateTargetHealth: required(boolean),
  }),
  Weight: integer({ min: 0, max: 255 }),
  Region: string({ min: 1, max: 64 }),
  Failover: oneOf(["PRIMARY", "SECONDARY"]),
  GeoLocation: structure({ ContinentCode: string(), CountryCode: string(), SubdivisionCode: string() }),
  GeoProximityLocation: structure({
    AWSRegion: string(),
    LocalZoneGroup: string(),
    Coordinates: structure({ Latitude: required(string()), Longitude: required(string()) }),
    Bias: integer({ min: -99, max: 99 }),
  }),
  CidrRoutingConfig: structure({ CollectionId: required(string()), LocationName: required(string()) }),
  MultiValueAnswer: boolean,
  HealthCheckId: string({ max: 64 }),
});

export type ResourceRecordSet = ValueOf<typeof resourceRecordSet>;

/** The stored form of a set in a change. */
export function readRecordSet(zoneId: string, action: string, given: ResourceRecordSet): RecordSet {
  const { Name, Type, SetIdentifier, TTL, ResourceRecords, AliasTarget, ...routing } = given;
  const refuse = (expected: string, found: string): Error =>
    invalidInput(
      `Invalid request: ${expected}${found} in Change with [Action=${action}, Name=${Name}, Type=${Type}, SetIdentifier=${SetIdentifier ?? null}]`,
    );
  const oneKind =
    "Expected exactly one of [AliasTarget, all of [TTL, and ResourceRecords], or TrafficPolicyInstanceId]";
  if (AliasTarget && (TTL !== undefined || ResourceRecords)) throw refuse(oneKind, ", but found more than one");
  if (!AliasTarget && (TTL === undefined || !ResourceRecords)) throw refuse(oneKind, ", but found none");
  const policies = Object.keys(routing).filter((name) => name !== "HealthCheckId").length;
  if (policies > 0 && !SetIdentifier) throw refuse("Missing field 'SetIdentifier'", "");
  if (SetIdentifier && policies !== 1) {
    const onePolicy =
      "Expected exactly one of [Weight, Region, Failover, GeoLocation, MultiValueAnswer, GeoProximityLocation, or CidrRoutingConfig]";
    throw refuse(onePolicy, `, but found ${policies === 0 ? "none" : "more than one"}`);
  }
  return {
    zoneId,
    name: readName(Name),
    type: Type,
    setIdentifier: SetIdentifier,
    ttl: TTL,
    values: ResourceRecords?.map((record) => record.Value) ?? [],
    alias: AliasTarget && {
      HostedZoneId: bareId(AliasTarget.HostedZoneId),
      DNSName: wireName(readName(AliasTarget.DNSName)),
      EvaluateTargetHealth: AliasTarget.EvaluateTargetHealth,
    },
    routing: Object.keys(routing).length > 0 ? routing : undefined,
  };
}

export function describeRecordSet(set: RecordSet): ResourceRecordSet {
  return {
    Name: wireName(set.name),
    Type: set.type as ResourceRecordSet["Type"],
    SetIdentifier: set.setIdentifier,
    ...set.routing,
    TTL: set.ttl,
    ResourceRecords: set.alias ? undefined : set.values.map((Value) => ({ Value })),
    AliasTarget: set.alias,
  };
}
