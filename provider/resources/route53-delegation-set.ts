import { asArray } from "../../common/xml";
import { computed, optional, STRING_LIST } from "../plugin/schema";
import { lengthBetween } from "../plugin/validation";
import { awsResource } from "./aws/define";
import { during, unless } from "./aws/errors";
import { bareId, type DelegationSet, route53Arn } from "./aws/route53";
import { uniqueToken } from "./aws/wire-values";

type Reply = { DelegationSet: DelegationSet };

const pathOf = (id: string): string => `/delegationset/${encodeURIComponent(id)}`;

export const route53DelegationSet = awsResource({
  schema: {
    reference_name: optional("string", { forceNew: true, validate: lengthBetween(0, 128) }),
    arn: computed("string"),
    name_servers: computed(STRING_LIST),
  },
  global: true,
  import: (id) => ({ id: bareId(id) }),

  async create({ reference_name }, aws) {
    const CallerReference = [reference_name, uniqueToken()].filter(Boolean).join("-");
    const { DelegationSet } = await during(
      "creating Route53 Reusable Delegation Set",
      aws.route53<Reply>("CreateReusableDelegationSet", "POST /delegationset", { CallerReference }),
    );
    return { id: bareId(DelegationSet.Id ?? "") };
  },

  async read({ id }, aws) {
    const reply = await during(
      `reading Route53 Reusable Delegation Set (${id})`,
      unless(["NoSuchDelegationSet"], aws.route53<Reply>("GetReusableDelegationSet", `GET ${pathOf(id)}`)),
    );
    if (!reply) return undefined;
    return {
      arn: route53Arn(`delegationset/${id}`, aws),
      name_servers: asArray(reply.DelegationSet.NameServers.NameServer),
    };
  },

  async delete({ id }, aws) {
    await during(
      `deleting Route53 Reusable Delegation Set (${id})`,
      unless(["NoSuchDelegationSet"], aws.route53("DeleteReusableDelegationSet", `DELETE ${pathOf(id)}`)),
    );
  },
});
