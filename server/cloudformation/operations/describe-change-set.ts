import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { requireChangeSet } from "../change-sets";
import { changeSetByName, stackArn } from "../inputs";
import { Ledger } from "../ledger";
import { changeDetails, changeSetSummary, revisionDetails } from "../views";

export const describeChangeSet = query({
  name: "DescribeChangeSet",
  input: structure({ ...changeSetByName }),
  resource: stackArn,
  run(input, call) {
    const { stack, changeSet } = requireChangeSet(call, input);
    return {
      ...changeSetSummary(stack, changeSet),
      ...revisionDetails(call.world.use(Ledger).revisions.get(changeSet.revisionId)),
      OnStackFailure: changeSet.onFailure,
      Changes: changeSet.changes.map(changeDetails),
    };
  },
});
