import { UserError } from "../../common/errors";
import { computed, fields, optional } from "../plugin/schema";
import { awsDataSource } from "./aws/define";
import { partitionOf, REGION_DESCRIPTIONS } from "./aws/regions";
import { checkRegion } from "./aws/session";

export const dataRegion = awsDataSource({
  schema: {
    ...fields(["region", "name", "endpoint"], optional("string", { computed: true })),
    description: computed("string"),
  },
  // Its `region` is what it looks up, and so may lie in any partition.
  global: true,

  async read({ region, name, endpoint }, aws) {
    const named = new Set([region, name, endpoint && (endpoint.split(".")[1] ?? endpoint)].filter(Boolean));
    if (named.size > 1) {
      throw new UserError("multiple Regions matched; use additional constraints to reduce matches to a single Region");
    }
    const id = [...named][0] ?? aws.region;
    checkRegion(id, aws.session.checksRegions);
    return {
      id,
      region: id,
      name: id,
      endpoint: `ec2.${id}.${partitionOf(id).dnsSuffix}`,
      description: REGION_DESCRIPTIONS[id] ?? id,
    };
  },
});
