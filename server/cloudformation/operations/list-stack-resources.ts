import { query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { nextToken, page, stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";
import { resourceSummary } from "../views";

export const listStackResources = query({
  name: "ListStackResources",
  input: structure({ StackName: required(stackName), NextToken: nextToken }),
  resource: stackArn,
  run({ StackName, NextToken }, call) {
    const stacks = call.world.use(Stacks);
    const { id } = stacks.require(call, StackName, "with id");
    const { items, ...more } = page(
      `ListStackResources ${id}`,
      NextToken,
      (from) => stacks.ledger.resources.scan("stack", id, from),
      ({ logicalId }) => logicalId,
      ({ retired }) => !retired,
    );
    return {
      StackResourceSummaries: items.map((resource) => ({
        ...resourceSummary(resource),
        LastUpdatedTimestamp: new Date(resource.updatedAt),
      })),
      ...more,
    };
  },
});
