import { command } from "../../aws/operation";
import { boolean, required, structure } from "../../aws/shapes";
import { stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";

export const updateTerminationProtection = command({
  name: "UpdateTerminationProtection",
  input: structure({ StackName: required(stackName), EnableTerminationProtection: required(boolean) }),
  resource: stackArn,
  run({ StackName, EnableTerminationProtection }, call) {
    const stacks = call.world.use(Stacks);
    const { id } = stacks.require(call, StackName);
    stacks.ledger.amend(id, { terminationProtection: EnableTerminationProtection });
    return { StackId: id };
  },
});
