import { query } from "../../aws/operation";
import { required, string, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";
import { resourceSummary } from "../views";

export const describeStackResource = query({
  name: "DescribeStackResource",
  input: structure({ StackName: required(stackName), LogicalResourceId: required(string()) }),
  resource: stackArn,
  run({ StackName, LogicalResourceId }, call) {
    const { ledger } = call.world.use(Stacks);
    const stack = ledger.findStack(call, StackName);
    if (!stack) throw validationError(`Stack '${StackName}' does not exist`);
    const resource = ledger.resource(stack.id, LogicalResourceId);
    if (!resource) throw validationError(`Resource ${LogicalResourceId} does not exist for stack ${StackName}`);
    return {
      StackResourceDetail: {
        StackId: stack.id,
        StackName: stack.name,
        ...resourceSummary(resource),
        LastUpdatedTimestamp: new Date(resource.updatedAt),
        Metadata: JSON.stringify(resource.settings.metadata ?? {}),
      },
    };
  },
});
