import { command } from "../../aws/operation";
import { list, oneOf, required, string, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { stackArn, stackName, token } from "../inputs";
import { Stacks } from "../stacks";

export const deleteStack = command({
  name: "DeleteStack",
  input: structure({
    StackName: required(stackName),
    RetainResources: list(string()),
    DeletionMode: oneOf(["STANDARD", "FORCE_DELETE_STACK"]),
    ClientRequestToken: token,
  }),
  resource: stackArn,
  run({ StackName, RetainResources = [], DeletionMode, ClientRequestToken }, call) {
    const stacks = call.world.use(Stacks);
    const stack = stacks.ledger.findStack(call, StackName);
    if (!stack) return;
    const force = DeletionMode === "FORCE_DELETE_STACK";
    if ((force || RetainResources.length > 0) && stack.status !== "DELETE_FAILED") {
      const option = force ? "DeletionMode FORCE_DELETE_STACK" : "which resources to retain";
      throw validationError(
        `Invalid operation on stack [${stack.id}]. When you delete a stack, specify ${option} only when the stack is in the DELETE_FAILED state.`,
      );
    }
    const resources = stacks.ledger.resourcesOf(stack.id);
    const stranger = RetainResources.find((name) => !resources.some(({ logicalId }) => logicalId === name));
    if (stranger) throw validationError(`The specified resources to retain must be in a valid state: [${stranger}]`);
    const failed = resources
      .filter(({ status }) => force && status === "DELETE_FAILED")
      .map(({ logicalId }) => logicalId);
    stacks.delete(call, stack, { token: ClientRequestToken, skipped: [...RetainResources, ...failed] });
  },
});
