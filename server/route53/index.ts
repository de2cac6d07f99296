import type { Service } from "../aws/operation";
import * as operations from "./operations";

export const route53: Service = {
  name: "route53",
  validationCode: "InvalidInput",
  protocol: {
    kind: "rest-xml",
    namespace: "https://route53.amazonaws.com/doc/2013-04-01/",
    pathPrefix: "/2013-04-01",
    listItems: {
      AddTags: "Tag",
      Changes: "Change",
      DelegationSets: "DelegationSet",
      HostedZones: "HostedZone",
      KeySigningKeys: "member",
      NameServers: "NameServer",
      RemoveTagKeys: "Key",
      ResourceIds: "ResourceId",
      ResourceRecords: "ResourceRecord",
      ResourceRecordSets: "ResourceRecordSet",
      ResourceTagSets: "ResourceTagSet",
      Tags: "Tag",
      VPCs: "VPC",
    },
  },
  operations: Object.values(operations),
};
