import { query } from "../../aws/operation";
import { string, structure } from "../../aws/shapes";
import { requireChangeSet } from "../change-sets";
import { stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";

export const getTemplate = query({
  name: "GetTemplate",
  input: structure({ StackName: stackName, ChangeSetName: string({ min: 1, max: 1600 }) }),
  resource: stackArn,
  run({ StackName, ChangeSetName }, call) {
    const stacks = call.world.use(Stacks);
    const { revisionId = "" } = ChangeSetName
      ? requireChangeSet(call, { StackName, ChangeSetName }).changeSet
      : stacks.require(call, StackName ?? "", "with id");
    return {
      TemplateBody: stacks.ledger.revisions.get(revisionId)?.body ?? "",
      StagesAvailable: ["Original", "Processed"],
    };
  },
});
