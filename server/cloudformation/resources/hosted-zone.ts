import { route53 } from "../../route53";
import { bareId } from "../../route53/names";
import * as api from "../../route53/operations";
import type { Tag } from "../model";
import { asText, type Fields, same, type Value } from "../template/values";
import { type ResourceContext, ServiceFailure, tolerating } from "./context";
import { entries, fields, tagChanges, tagsOf, text } from "./properties";
import { ResourceFailure, type ResourceType } from "./resource-type";

const TAGS_PER_CALL = 10;

function changeTags(context: ResourceContext, ResourceId: string, before: readonly Tag[]): void {
  const { added, removed } = tagChanges(before, tagsOf(context.properties, context.stackTags, "HostedZoneTags"));
  while (removed.length > 0) {
    const RemoveTagKeys = removed.splice(0, TAGS_PER_CALL).map(({ Key }) => Key);
    context.call(route53, api.changeTagsForResource, { ResourceId, RemoveTagKeys });
  }
  while (added.length > 0)
    context.call(route53, api.changeTagsForResource, { ResourceId, AddTags: added.splice(0, TAGS_PER_CALL) });
}

function changeVpcs(context: ResourceContext, HostedZoneId: string, before: readonly Fields[]): void {
  const after = entries(context.properties, "VPCs");
  const without = (some: readonly Fields[], others: readonly Fields[]): Fields[] =>
    some.filter((vpc) => !others.some((other) => same(vpc, other)));
  for (const VPC of without(after, before))
    context.call(route53, api.associateVpcWithHostedZone, { HostedZoneId, VPC });
  for (const VPC of without(before, after))
    context.call(route53, api.disassociateVpcFromHostedZone, { HostedZoneId, VPC });
}

function notEmpty(context: ResourceContext, { message }: ServiceFailure): ResourceFailure {
  const { ResourceRecordSets } = context.call(route53, api.listResourceRecordSets, {
    HostedZoneId: context.physicalId,
  });
  const apex = ResourceRecordSets[0]?.Name;
  const left = ResourceRecordSets.filter(({ Name, Type }) => Name !== apex || (Type !== "NS" && Type !== "SOA"));
  const listed = left.slice(0, 3).map(({ Name, Type }) => `${Type} ${Name}`);
  const isValidation = left.some(({ ResourceRecords }) => ResourceRecords?.[0]?.Value.includes("acm-validations.aws"));
  return new ResourceFailure(message, [
    {
      code: "ZONE_NOT_EMPTY",
      domain: asText(context.properties.Name),
      message:
        `The zone still holds ${listed.join(", ")}${left.length > listed.length ? " and more" : ""}.` +
        (isValidation ? " CloudFormation never removes the validation records that it writes." : ""),
      fix: "Delete those records and then the stack again, or give the zone DeletionPolicy: Retain.",
    },
  ]);
}

export const hostedZone: ResourceType = {
  properties: ["HostedZoneConfig", "HostedZoneFeatures", "HostedZoneTags", "Name", "QueryLoggingConfig", "VPCs"],
  required: ["Name"],
  replacedBy: ["Name"],
  vital: ["Name"],
  attributes: { Id: ({ physicalId }) => physicalId, NameServers: ({ data }) => data.NameServers ?? [] },

  create(context) {
    const { properties, resource } = context;
    const vpcs = entries(properties, "VPCs");
    const { HostedZone, DelegationSet } = context.call(route53, api.createHostedZone, {
      Name: text(properties, "Name"),
      CallerReference: resource.key,
      HostedZoneConfig: fields(properties, "HostedZoneConfig"),
      VPC: vpcs[0],
    });
    const id = bareId(HostedZone.Id);
    changeVpcs(context, id, vpcs.slice(0, 1));
    changeTags(context, id, []);
    context.save({ NameServers: (DelegationSet?.NameServers as Value | undefined) ?? [] });
    return id;
  },

  update(context, before) {
    const { physicalId: Id, properties } = context;
    context.call(route53, api.updateHostedZoneComment, {
      Id,
      Comment: text(fields(properties, "HostedZoneConfig"), "Comment"),
    });
    changeVpcs(context, Id, entries(before.properties, "VPCs"));
    changeTags(context, Id, tagsOf(before.properties, before.stackTags, "HostedZoneTags"));
  },

  delete(context) {
    try {
      tolerating(["NoSuchHostedZone"], () => context.call(route53, api.deleteHostedZone, { Id: context.physicalId }));
      return undefined;
    } catch (error) {
      throw error instanceof ServiceFailure && error.code === "HostedZoneNotEmpty" ? notEmpty(context, error) : error;
    }
  },
};
