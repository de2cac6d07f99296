import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { sortable } from "../../store/table";
import { nextToken, page, stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";
import { stackDetails } from "../views";

export const describeStacks = query({
  name: "DescribeStacks",
  input: structure({ StackName: stackName, NextToken: nextToken }),
  resource: stackArn,
  run({ StackName, NextToken }, call) {
    const stacks = call.world.use(Stacks);
    const { ledger } = stacks;
    const { items, ...more } =
      StackName === undefined
        ? page(
            "DescribeStacks",
            NextToken,
            (from) => ledger.stacksIn(call, from),
            ({ sequence }) => sortable(sequence),
            ({ status }) => status !== "DELETE_COMPLETE",
          )
        : { items: [stacks.require(call, StackName, "with id")] };
    return { Stacks: items.map((stack) => stackDetails(stack, ledger.revisionOf(stack))), ...more };
  },
});
