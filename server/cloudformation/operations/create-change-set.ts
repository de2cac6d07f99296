import { randomUUID } from "node:crypto";
import { regionalArn } from "../../../common/arn";
import { command } from "../../aws/operation";
import { boolean, oneOf, required, string, structure } from "../../aws/shapes";
import { findChangeSet } from "../change-sets";
import { foresee } from "../changes";
import { alreadyExists, validationError } from "../errors";
import { NAME_PATTERN, proposal, stackArn, stackName } from "../inputs";
import { ON_FAILURE } from "../model";
import { Stacks, USER_INITIATED } from "../stacks";
import { nextTemplate } from "../template-source";

const NEW_NAME = /^[a-zA-Z][-a-zA-Z0-9]{0,127}$/;
/** `aws cloudformation deploy` takes its names from the time. AWS is too slow for two to meet, and we are not. */
const NAMED_BY_THE_SECOND = /^awscli-cloudformation-package-deploy-\d+$/;
const NO_CHANGES =
  "The submitted information didn't contain changes. Submit different information to create a change set.";

export const createChangeSet = command({
  name: "CreateChangeSet",
  input: structure({
    ...proposal,
    StackName: required(stackName),
    ChangeSetName: required(string({ min: 1, max: 128, pattern: NAME_PATTERN })),
    ChangeSetType: oneOf(["CREATE", "UPDATE", "IMPORT"]),
    UsePreviousTemplate: boolean,
    Description: string({ min: 1, max: 1024 }),
    OnStackFailure: oneOf(ON_FAILURE),
    ClientToken: string({ min: 1, max: 128 }),
  }),
  resource: stackArn,
  run(input, call) {
    const { StackName, ChangeSetName: name, ChangeSetType = "UPDATE", ClientToken } = input;
    if (ChangeSetType === "IMPORT")
      throw validationError("Change sets of the type IMPORT are not modelled by localacm.");
    const { world } = call;
    const stacks = world.use(Stacks);
    const { ledger } = stacks;
    if (ChangeSetType === "CREATE" && !ledger.findStack(call, StackName)) {
      if (!NEW_NAME.test(StackName))
        throw validationError(`Stack name ${StackName} must satisfy the pattern ${NAME_PATTERN}`);
      ledger.setStatus(stacks.open(call, StackName).id, "REVIEW_IN_PROGRESS", USER_INITIATED);
    }
    const stack = stacks.require(call, StackName);
    const isNew = stack.status === "REVIEW_IN_PROGRESS";
    if (ChangeSetType === "UPDATE" && isNew) throw validationError(`Stack [${StackName}] does not exist`);
    if (ChangeSetType === "CREATE" && !isNew)
      throw validationError(
        `Stack [${StackName}] already exists and cannot be created again with the changeSet [${name}].`,
      );
    const namesake = findChangeSet(call, input)?.changeSet;
    if (namesake && ClientToken && namesake.clientToken === ClientToken) return { Id: namesake.id, StackId: stack.id };
    if (namesake?.execution.startsWith("EXECUTE")) ledger.changeSets.delete(namesake.id);
    else if (namesake && !NAMED_BY_THE_SECOND.test(name)) throw alreadyExists(`ChangeSet [${name}] already exists`);

    const revision = stacks.propose(stack, { ...input, body: nextTemplate(world, stack, input) });
    const changes = foresee(world, stack, revision);
    const { id } = ledger.changeSets.put({
      id: regionalArn("cloudformation", call, `changeSet/${name}/${randomUUID()}`),
      name,
      stackId: stack.id,
      sequence: world.nextSequence(),
      revisionId: revision.id,
      description: input.Description,
      createdAt: ledger.nextTime(stack.id),
      failure: changes ? undefined : NO_CHANGES,
      execution: changes ? "AVAILABLE" : "UNAVAILABLE",
      changes: changes ?? [],
      onFailure: input.OnStackFailure,
      clientToken: ClientToken,
    });
    return { Id: id, StackId: stack.id };
  },
});
