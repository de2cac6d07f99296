import { query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { sortable } from "../../store/table";
import { nextToken, page, stackArn, stackName } from "../inputs";
import { Stacks } from "../stacks";

export const describeStackEvents = query({
  name: "DescribeStackEvents",
  input: structure({ StackName: required(stackName), NextToken: nextToken }),
  resource: stackArn,
  run({ StackName, NextToken }, call) {
    const stacks = call.world.use(Stacks);
    const { id, name } = stacks.require(call, StackName);
    const { items, ...more } = page(
      `DescribeStackEvents ${id}`,
      NextToken,
      (from) => stacks.ledger.events.scan("stack", id, from, true),
      ({ sequence }) => sortable(sequence),
    );
    const StackEvents = items.map((event) => ({
      StackId: id,
      StackName: name,
      EventId: event.id,
      Timestamp: new Date(event.time),
      LogicalResourceId: event.logicalId,
      PhysicalResourceId: event.physicalId,
      ResourceType: event.type,
      ResourceStatus: event.status,
      ResourceStatusReason: event.reason,
      ResourceProperties: event.properties,
      ClientRequestToken: event.token,
    }));
    return { StackEvents, ...more };
  },
});
