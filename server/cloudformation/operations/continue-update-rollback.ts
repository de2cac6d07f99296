import { command } from "../../aws/operation";
import { list, required, string, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { stackArn, stackName, token } from "../inputs";
import { Stacks } from "../stacks";

export const continueUpdateRollback = command({
  name: "ContinueUpdateRollback",
  input: structure({ StackName: required(stackName), ResourcesToSkip: list(string()), ClientRequestToken: token }),
  resource: stackArn,
  run({ StackName, ResourcesToSkip, ClientRequestToken }, call) {
    const stacks = call.world.use(Stacks);
    const stack = stacks.require(call, StackName);
    if (stack.status !== "UPDATE_ROLLBACK_FAILED")
      throw validationError("ContinueUpdateRollback cannot be called from current stack status");
    stacks.rollBack(call, stack, { token: ClientRequestToken, skipped: ResourcesToSkip });
    return {};
  },
});
