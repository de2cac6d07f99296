import { query } from "../../aws/operation";
import { string, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { PAGE_SIZE, stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";
import { resourceSummary } from "../views";

export const describeStackResources = query({
  name: "DescribeStackResources",
  input: structure({ StackName: stackName, LogicalResourceId: string(), PhysicalResourceId: string() }),
  resource: stackArn,
  run({ StackName, LogicalResourceId, PhysicalResourceId }, call) {
    if ((StackName === undefined) === (PhysicalResourceId === undefined))
      throw validationError("Exactly one of StackName and PhysicalResourceId must be specified.");
    const stacks = call.world.use(Stacks);
    const { ledger } = stacks;
    const holders = ledger.resources.find("physicalId", PhysicalResourceId ?? "");
    const nameOrId = StackName ?? holders.find(({ stackId }) => ledger.findStack(call, stackId))?.stackId;
    if (nameOrId === undefined) throw validationError(`Stack for ${PhysicalResourceId} does not exist`);
    const { id, name } = stacks.require(call, nameOrId, "with id");
    const StackResources = ledger
      .resourcesOf(id)
      .filter(({ retired, logicalId }) => !retired && logicalId === (LogicalResourceId ?? logicalId))
      .slice(0, PAGE_SIZE)
      .map((resource) => ({
        StackId: id,
        StackName: name,
        ...resourceSummary(resource),
        Timestamp: new Date(resource.updatedAt),
      }));
    return { StackResources };
  },
});
