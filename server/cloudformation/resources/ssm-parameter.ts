import { ssm } from "../../ssm";
import { deleteParameter, putParameter } from "../../ssm/operations";
import { type ResourceContext, tolerating } from "./context";
import { requiredText, text } from "./properties";
import type { ResourceType } from "./resource-type";

function put(context: ResourceContext, Name: string, Overwrite: boolean): void {
  const { properties } = context;
  const [Type, Value] = [text(properties, "Type"), text(properties, "Value")];
  context.call(ssm, putParameter, { Name, Type, Value, Overwrite });
}

export const ssmParameter: ResourceType = {
  properties: ["AllowedPattern", "DataType", "Description", "Name", "Policies", "Tags", "Tier", "Type", "Value"],
  required: ["Type", "Value"],
  replacedBy: ["Name"],
  attributes: {
    Type: ({ properties }) => requiredText(properties, "Type"),
    Value: ({ properties }) => requiredText(properties, "Value"),
  },
  create(context) {
    const name = text(context.properties, "Name") ?? context.invent.name("CFN", context.logicalId);
    put(context, name, false);
    return name;
  },
  update: (context) => put(context, context.physicalId, true),
  delete(context) {
    tolerating(["ParameterNotFound"], () => context.call(ssm, deleteParameter, { Name: context.physicalId }));
    return undefined;
  },
};
