import { command } from "../../aws/operation";
import { boolean, required, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { stackArn, stackName, token } from "../inputs";
import { Stacks } from "../stacks";

export const rollbackStack = command({
  name: "RollbackStack",
  input: structure({ StackName: required(stackName), RetainExceptOnCreate: boolean, ClientRequestToken: token }),
  resource: stackArn,
  run({ StackName, RetainExceptOnCreate, ClientRequestToken }, call) {
    const stacks = call.world.use(Stacks);
    const stack = stacks.require(call, StackName);
    if (stack.status !== "CREATE_FAILED" && stack.status !== "UPDATE_FAILED")
      throw validationError("RollbackStack cannot be called from current stack status");
    stacks.rollBack(call, stack, { token: ClientRequestToken, retainExceptOnCreate: RetainExceptOnCreate });
    return { StackId: stack.id };
  },
});
