import { command } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { findChangeSet } from "../change-sets";
import { invalidChangeSetStatus } from "../errors";
import { changeSetByName, stackArn } from "../inputs";
import { Ledger } from "../ledger";

/** It succeeds where there is none, which the CDK relies on. */
export const deleteChangeSet = command({
  name: "DeleteChangeSet",
  input: structure({ ...changeSetByName }),
  resource: stackArn,
  run(input, call) {
    const found = findChangeSet(call, input);
    if (!found) return {};
    if (found.changeSet.execution === "EXECUTE_IN_PROGRESS")
      throw invalidChangeSetStatus("Cannot delete ChangeSet in execution status EXECUTE_IN_PROGRESS");
    const ledger = call.world.use(Ledger);
    ledger.changeSets.delete(found.changeSet.id);
    ledger.pruneRevisions(found.stack);
    return {};
  },
});
