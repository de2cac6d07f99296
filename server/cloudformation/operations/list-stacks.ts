import { query } from "../../aws/operation";
import { list, oneOf, structure } from "../../aws/shapes";
import { sortable } from "../../store/table";
import { nextToken, page } from "../inputs";
import { STACK_STATUSES } from "../model";
import { Stacks } from "../stacks";
import { stackHeading } from "../views";

export const listStacks = query({
  name: "ListStacks",
  input: structure({ StackStatusFilter: list(oneOf(STACK_STATUSES)), NextToken: nextToken }),
  run({ StackStatusFilter = [], NextToken }, call) {
    const { ledger } = call.world.use(Stacks);
    const { items, ...more } = page(
      "ListStacks",
      NextToken,
      (from) => ledger.stacksIn(call, from),
      ({ sequence }) => sortable(sequence),
      ({ status }) => StackStatusFilter.length === 0 || StackStatusFilter.includes(status),
    );
    return {
      StackSummaries: items.map((stack) => ({
        ...stackHeading(stack),
        TemplateDescription: ledger.revisionOf(stack)?.description,
      })),
      ...more,
    };
  },
});
