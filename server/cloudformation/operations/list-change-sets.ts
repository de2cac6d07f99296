import { query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";
import { changeSetSummary } from "../views";

export const listChangeSets = query({
  name: "ListChangeSets",
  input: structure({ StackName: required(stackName) }),
  resource: stackArn,
  run({ StackName }, call) {
    const stacks = call.world.use(Stacks);
    const stack = stacks.require(call, StackName);
    const open = stacks.ledger.changeSets
      .find("stack", stack.id)
      .filter(({ execution }) => execution !== "EXECUTE_COMPLETE");
    return { Summaries: open.map((changeSet) => changeSetSummary(stack, changeSet)) };
  },
});
