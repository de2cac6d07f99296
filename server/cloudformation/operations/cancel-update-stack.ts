import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { stackArn, stackName, token } from "../inputs";
import { Stacks } from "../stacks";

export const cancelUpdateStack = command({
  name: "CancelUpdateStack",
  input: structure({ StackName: required(stackName), ClientRequestToken: token }),
  resource: stackArn,
  run({ StackName, ClientRequestToken }, call) {
    const stacks = call.world.use(Stacks);
    const stack = stacks.require(call, StackName);
    if (stack.status !== "UPDATE_IN_PROGRESS" || stack.request.byParent)
      throw validationError("CancelUpdateStack cannot be called from current stack status");
    stacks.rollBack(call, stack, { token: ClientRequestToken });
  },
});
