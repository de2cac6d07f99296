import { command } from "../../aws/operation";
import { boolean, required, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { proposal, stackArn, stackName, token } from "../inputs";
import { Stacks } from "../stacks";
import { nextTemplate } from "../template-source";

export const updateStack = command({
  name: "UpdateStack",
  input: structure({
    ...proposal,
    StackName: required(stackName),
    UsePreviousTemplate: boolean,
    DisableRollback: boolean,
    RetainExceptOnCreate: boolean,
    ClientRequestToken: token,
  }),
  resource: stackArn,
  run(input, call) {
    const stacks = call.world.use(Stacks);
    const stack = stacks.require(call, input.StackName);
    if (input.ClientRequestToken && stack.request.token === input.ClientRequestToken) return { StackId: stack.id };
    stacks.requireUpdatable(stack);
    const revision = stacks.propose(stack, { ...input, body: nextTemplate(call.world, stack, input) });
    if (!stacks.wouldChange(stack, revision)) throw validationError("No updates are to be performed.");
    const options = { token: input.ClientRequestToken, retainExceptOnCreate: input.RetainExceptOnCreate };
    stacks.deploy(call, stack, revision, input.DisableRollback ? "DO_NOTHING" : "ROLLBACK", options);
    return { StackId: stack.id };
  },
});
