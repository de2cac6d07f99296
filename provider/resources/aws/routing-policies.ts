// The routing arguments of aws_route53_record. They have no bearing on validation, but must come back as they were given.
import { type Block, block, fields, optional, required, type Schema, type StateOf } from "../../plugin/schema";
import { between, oneOf } from "../../plugin/validation";
import type { Found } from "./define";
import type { RecordSet } from "./route53";

const KINDS = ["cidr", "failover", "geolocation", "geoproximity", "latency", "multivalue_answer", "weighted"];

function rules(kind: string): { conflictsWith: string[]; requiredWith: string[] } {
  const others = KINDS.filter((other) => other !== kind).map((other) => `${other}_routing_policy`);
  return { conflictsWith: others, requiredWith: ["set_identifier"] };
}

function policy<S extends Schema>(kind: string, schema: S): Block<"list", S> {
  return block("list", schema, { ...rules(kind), maxItems: 1 });
}

export const ROUTING_POLICIES = {
  cidr_routing_policy: policy("cidr", fields(["collection_id", "location_name"], required("string"))),
  failover_routing_policy: policy("failover", {
    type: required("string", { validate: oneOf("PRIMARY", "SECONDARY") }),
  }),
  geolocation_routing_policy: policy(
    "geolocation",
    fields(["continent", "country", "subdivision"], optional("string")),
  ),
  geoproximity_routing_policy: policy("geoproximity", {
    ...fields(["aws_region", "local_zone_group"], optional("string")),
    bias: optional("number", { validate: between(-99, 99) }),
    coordinates: block("set", fields(["latitude", "longitude"], required("string"))),
  }),
  latency_routing_policy: policy("latency", { region: required("string") }),
  multivalue_answer_routing_policy: optional("bool", rules("multivalue_answer")),
  weighted_routing_policy: policy("weighted", { weight: required("number") }),
};

type Policies = StateOf<typeof ROUTING_POLICIES>;

export function routingElements(policies: Policies): Partial<RecordSet> {
  const [cidr] = policies.cidr_routing_policy;
  const [place] = policies.geolocation_routing_policy;
  const [near] = policies.geoproximity_routing_policy;
  const point = near?.coordinates[0];
  return {
    Weight: policies.weighted_routing_policy[0]?.weight.toString(),
    Region: policies.latency_routing_policy[0]?.region,
    Failover: policies.failover_routing_policy[0]?.type,
    MultiValueAnswer: policies.multivalue_answer_routing_policy ? "true" : undefined,
    CidrRoutingConfig: cidr && { CollectionId: cidr.collection_id, LocationName: cidr.location_name },
    GeoLocation: place && {
      ContinentCode: place.continent || undefined,
      CountryCode: place.country || undefined,
      SubdivisionCode: place.subdivision || undefined,
    },
    GeoProximityLocation: near && {
      AWSRegion: near.aws_region || undefined,
      LocalZoneGroup: near.local_zone_group || undefined,
      Coordinates: point && { Latitude: point.latitude, Longitude: point.longitude },
      Bias: near.bias?.toString(),
    },
  };
}

export function routingPolicies(set: RecordSet): Found<Policies> {
  const blocks = <From, To>(element: From | undefined, convert: (element: From) => To): To[] =>
    element === undefined ? [] : [convert(element)];
  return {
    weighted_routing_policy: blocks(set.Weight, (weight) => ({ weight: Number(weight) })),
    latency_routing_policy: blocks(set.Region, (region) => ({ region })),
    failover_routing_policy: blocks(set.Failover, (type) => ({ type })),
    multivalue_answer_routing_policy: set.MultiValueAnswer === "true",
    cidr_routing_policy: blocks(set.CidrRoutingConfig, (cidr) => ({
      collection_id: cidr.CollectionId,
      location_name: cidr.LocationName,
    })),
    geolocation_routing_policy: blocks(set.GeoLocation, (place) => ({
      continent: place.ContinentCode,
      country: place.CountryCode,
      subdivision: place.SubdivisionCode,
    })),
    geoproximity_routing_policy: blocks(set.GeoProximityLocation, (near) => ({
      aws_region: near.AWSRegion,
      local_zone_group: near.LocalZoneGroup,
      bias: Number(near.Bias ?? 0),
      coordinates: blocks(near.Coordinates, (point) => ({ latitude: point.Latitude, longitude: point.Longitude })),
    })),
  };
}
