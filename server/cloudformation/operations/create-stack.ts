import { command } from "../../aws/operation";
import { boolean, integer, oneOf, required, string, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { NAME_PATTERN, proposal, stackArn, token } from "../inputs";
import { ON_FAILURE } from "../model";
import { Stacks } from "../stacks";
import { givenTemplate } from "../template-source";

export const createStack = command({
  name: "CreateStack",
  input: structure({
    ...proposal,
    StackName: required(string({ max: 128, pattern: NAME_PATTERN })),
    TimeoutInMinutes: integer({ min: 1 }),
    DisableRollback: boolean,
    OnFailure: oneOf(ON_FAILURE),
    EnableTerminationProtection: boolean,
    RetainExceptOnCreate: boolean,
    ClientRequestToken: token,
  }),
  resource: stackArn,
  run(input, call) {
    const { StackName, DisableRollback, OnFailure, ClientRequestToken } = input;
    if (DisableRollback && OnFailure)
      throw validationError("Either DisableRollback or OnFailure can be specified, not both.");
    const stacks = call.world.use(Stacks);
    const repeated = stacks.ledger.findStack(call, StackName);
    if (ClientRequestToken && repeated?.request.token === ClientRequestToken) return { StackId: repeated.id };

    const body = givenTemplate(call.world, input);
    const stack = stacks.open(call, StackName, {
      timeoutMinutes: input.TimeoutInMinutes,
      terminationProtection: input.EnableTerminationProtection ?? false,
    });
    const onFailure = OnFailure ?? (DisableRollback ? "DO_NOTHING" : "ROLLBACK");
    const options = { token: ClientRequestToken, retainExceptOnCreate: input.RetainExceptOnCreate };
    stacks.deploy(call, stack, stacks.propose(stack, { ...input, body }), onFailure, options);
    return { StackId: stack.id };
  },
});
