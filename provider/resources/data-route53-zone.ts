import { canonicalName } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { asArray } from "../../common/xml";
import { DetailedError } from "../plugin/provider";
import { computed, fields, optional, STRING_LIST, STRING_MAP, type StateOf } from "../plugin/schema";
import { awsDataSource } from "./aws/define";
import { during, unless } from "./aws/errors";
import {
  bareId,
  getZone,
  listZones,
  missingZoneAdvice,
  nameServersOf,
  plainName,
  route53Arn,
  type ZoneDetail,
  zoneTags,
} from "./aws/route53";
import type { Aws } from "./aws/scope";
import { hasAllTags } from "./aws/tags";

const schema = {
  ...fields(["zone_id", "name"], optional("string", { computed: true })),
  vpc_id: optional("string"),
  tags: optional(STRING_MAP, { computed: true }),
  private_zone: optional("bool", { default: false }),
  enable_accelerated_recovery: optional("bool", { default: false }),
  ...fields(
    [
      "arn",
      "caller_reference",
      "comment",
      "primary_name_server",
      "linked_service_principal",
      "linked_service_description",
    ],
    computed("string"),
  ),
  name_servers: computed(STRING_LIST),
  resource_record_set_count: computed("number"),
};

type Query = StateOf<typeof schema>;

export const dataRoute53Zone = awsDataSource({
  schema,
  global: true,

  async read(query, aws) {
    const [zone, ...others] = await during("reading Route 53 Hosted Zones", matchingZones(query, aws));
    if (!zone) {
      const advice = query.private_zone || query.vpc_id ? "" : missingZoneAdvice(query.name, query.zone_id, aws);
      throw new DetailedError("no matching Route 53 Hosted Zone found", advice);
    }
    if (others.length > 0) {
      throw new UserError(
        "multiple Route 53 Hosted Zones matched; use additional constraints to reduce matches to a single Route 53 Hosted Zone",
      );
    }
    const { Id, Name, CallerReference, Config, ResourceRecordSetCount } = zone.HostedZone;
    const id = bareId(Id);
    const nameServers = await nameServersOf(zone, aws);
    return {
      id,
      zone_id: id,
      arn: route53Arn(`hostedzone/${id}`, aws),
      name: plainName(Name),
      caller_reference: CallerReference,
      comment: Config?.Comment,
      private_zone: Config?.PrivateZone === "true",
      resource_record_set_count: Number(ResourceRecordSetCount),
      name_servers: nameServers,
      primary_name_server: nameServers[0],
      tags: aws.session.tags.visible(await zoneTags.list(id, aws)),
    };
  },
});

async function matchingZones({ zone_id, name, vpc_id, private_zone, tags }: Query, aws: Aws): Promise<ZoneDetail[]> {
  if (zone_id) return asArray(await unless(["NoSuchHostedZone"], getZone(zone_id, aws)));
  const matches: ZoneDetail[] = [];
  for (const { Id, Name, Config } of await listZones(aws)) {
    if (name && plainName(Name) !== canonicalName(name)) continue;
    if ((Config?.PrivateZone === "true") !== Boolean(private_zone || vpc_id)) continue;
    if (tags && !hasAllTags(await zoneTags.list(Id, aws), tags)) continue;
    const zone = await getZone(Id, aws);
    if (!vpc_id || asArray(zone.VPCs?.VPC).some(({ VPCId }) => VPCId === vpc_id)) matches.push(zone);
  }
  return matches;
}
