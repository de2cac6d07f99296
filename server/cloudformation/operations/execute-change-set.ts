import { command } from "../../aws/operation";
import { boolean, structure } from "../../aws/shapes";
import { requireChangeSet } from "../change-sets";
import { invalidChangeSetStatus } from "../errors";
import { changeSetByName, stackArn, token } from "../inputs";
import type { Revision } from "../model";
import { Stacks } from "../stacks";

export const executeChangeSet = command({
  name: "ExecuteChangeSet",
  input: structure({
    ...changeSetByName,
    DisableRollback: boolean,
    RetainExceptOnCreate: boolean,
    ClientRequestToken: token,
  }),
  resource: stackArn,
  run(input, call) {
    const { stack, changeSet } = requireChangeSet(call, input);
    const { id, execution, failure, revisionId } = changeSet;
    if (input.ClientRequestToken && stack.request.token === input.ClientRequestToken) return {};
    if (execution !== "AVAILABLE") {
      const state = failure ? "status of [FAILED]" : `execution status of [${execution}]`;
      throw invalidChangeSetStatus(`ChangeSet [${id}] cannot be executed in its current ${state}`);
    }
    const stacks = call.world.use(Stacks);
    if (stack.status !== "REVIEW_IN_PROGRESS") stacks.requireUpdatable(stack);
    stacks.ledger.changeSets.put({ ...changeSet, execution: "EXECUTE_IN_PROGRESS" });
    const onFailure = changeSet.onFailure ?? (input.DisableRollback ? "DO_NOTHING" : "ROLLBACK");
    stacks.deploy(call, stack, stacks.ledger.revisions.get(revisionId) as Revision, onFailure, {
      token: input.ClientRequestToken,
      changeSetId: id,
      retainExceptOnCreate: input.RetainExceptOnCreate,
    });
    return {};
  },
});
