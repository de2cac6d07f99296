import { canonicalName } from "../../common/domain-names";
import { MINUTE } from "../../common/duration";
import { asArray } from "../../common/xml";
import { block, computed, optional, required, STRING_LIST } from "../plugin/schema";
import { lengthBetween, notEmpty } from "../plugin/validation";
import { awsResource, type State } from "./aws/define";
import { during, unless } from "./aws/errors";
import {
  bareId,
  batches,
  type Changed,
  changeRecords,
  changeVpc,
  getZone,
  type HostedZone,
  listRecordSets,
  nameServersOf,
  plainName,
  type RecordChange,
  route53Arn,
  synchronized,
  vpcElement,
  zonePath,
  zoneTags,
} from "./aws/route53";
import type { Aws } from "./aws/scope";
import { uniqueToken } from "./aws/wire-values";

const schema = {
  name: required("string", { forceNew: true, normalize: canonicalName, validate: lengthBetween(1, 1024) }),
  comment: optional("string", { default: "Managed by Terraform", validate: lengthBetween(0, 256) }),
  force_destroy: optional("bool", { default: false }),
  delegation_set_id: optional("string", { forceNew: true, conflictsWith: ["vpc"], validate: lengthBetween(0, 32) }),
  enable_accelerated_recovery: optional("bool", { computed: true }),
  vpc: block(
    "set",
    { vpc_id: required("string", { validate: notEmpty }), vpc_region: optional("string", { computed: true }) },
    { conflictsWith: ["delegation_set_id"] },
  ),
  zone_id: computed("string"),
  arn: computed("string"),
  name_servers: computed(STRING_LIST),
  primary_name_server: computed("string"),
};

type Zone = State<typeof schema>;

export const route53Zone = awsResource({
  schema,
  global: true,
  tags: zoneTags,
  timeouts: { create: 30 * MINUTE, update: 30 * MINUTE, delete: 30 * MINUTE },
  import: (id) => ({ id: bareId(id) }),

  async create(state, aws) {
    const [firstVpc, ...otherVpcs] = state.vpc;
    const created = await during(
      `creating Route53 Hosted Zone (${state.name})`,
      aws.route53<Changed & { HostedZone: HostedZone }>("CreateHostedZone", "POST /hostedzone", {
        Name: state.name,
        VPC: firstVpc && vpcElement(firstVpc, aws),
        CallerReference: uniqueToken(),
        HostedZoneConfig: { Comment: state.comment ?? "" },
        DelegationSetId: state.delegation_set_id || undefined,
      }),
    );
    const id = bareId(created.HostedZone.Id);
    aws.call.keep({ id, zone_id: id });
    await sync(id, created, aws);
    await during(`setting Route53 Hosted Zone (${id}) tags`, zoneTags.change(id, {}, state.tags_all, aws));
    await changeVpcs("Associate", id, otherVpcs, aws);
    return {};
  },

  async read({ id, enable_accelerated_recovery }, aws) {
    const zone = await during(`reading Route53 Hosted Zone (${id})`, unless(["NoSuchHostedZone"], getZone(id, aws)));
    if (!zone) return undefined;
    const nameServers = await during(`reading Route53 Hosted Zone (${id}) name servers`, nameServersOf(zone, aws));
    return {
      zone_id: id,
      arn: route53Arn(`hostedzone/${id}`, aws),
      name: plainName(zone.HostedZone.Name),
      comment: zone.HostedZone.Config?.Comment,
      delegation_set_id: bareId(zone.DelegationSet?.Id ?? ""),
      enable_accelerated_recovery: enable_accelerated_recovery ?? false,
      name_servers: nameServers.toSorted(),
      primary_name_server: nameServers[0],
      vpc: asArray(zone.VPCs?.VPC).map(({ VPCId, VPCRegion }) => ({ vpc_id: VPCId, vpc_region: VPCRegion })),
    };
  },

  async update({ id, comment, vpc }, { prior, changed }, aws) {
    if (changed("comment")) {
      await during(
        `updating Route53 Hosted Zone (${id}) comment`,
        aws.route53("UpdateHostedZoneComment", `POST ${zonePath(id)}`, { Comment: comment ?? "" }),
      );
    }
    const without = (vpcs: Zone["vpc"], others: Zone["vpc"]): Zone["vpc"] =>
      vpcs.filter(({ vpc_id }) => !others.some((other) => other.vpc_id === vpc_id));
    // Added first, since a private zone cannot be left with none.
    await changeVpcs("Associate", id, without(vpc, prior.vpc), aws);
    await changeVpcs("Disassociate", id, without(prior.vpc, vpc), aws);
  },

  async delete(state, aws) {
    const remove = async (): Promise<Changed> => {
      if (state.force_destroy) await deleteRecords(state, aws);
      return aws.route53("DeleteHostedZone", `DELETE ${zonePath(state.id)}`);
    };
    const deleted = await during(`deleting Route53 Hosted Zone (${state.id})`, unless(["NoSuchHostedZone"], remove()));
    if (deleted) await sync(state.id, deleted, aws);
  },
});

function sync(id: string, change: Changed, aws: Aws): Promise<void> {
  return during(`waiting for Route 53 Hosted Zone (${id}) synchronize`, synchronized(change, aws));
}

async function changeVpcs(
  action: "Associate" | "Disassociate",
  id: string,
  vpcs: Zone["vpc"],
  aws: Aws,
): Promise<void> {
  for (const vpc of vpcs) {
    const activity = `${action === "Associate" ? "associating" : "disassociating"} Route53 Hosted Zone (${id}) and VPC (${vpc.vpc_id})`;
    await sync(id, await during(activity, changeVpc(action, id, vpc, aws)), aws);
  }
}

async function deleteRecords({ id, name }: Zone, aws: Aws): Promise<void> {
  const changes: RecordChange[] = [];
  for await (const set of listRecordSets(id, {}, aws)) {
    const needed = plainName(set.Name) === name && (set.Type === "NS" || set.Type === "SOA");
    if (!needed) changes.push({ Action: "DELETE", ResourceRecordSet: set });
  }
  for (const batch of batches(changes, 100))
    await sync(id, await changeRecords(id, "Deleted by Terraform", batch, aws), aws);
}
