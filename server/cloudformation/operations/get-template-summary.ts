import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { stackArn, stackName, templateSource } from "../inputs";
import { soundTemplate } from "../revisions";
import { Stacks } from "../stacks";
import { givenTemplate } from "../template-source";
import { templateOutline } from "../views";

export const getTemplateSummary = query({
  name: "GetTemplateSummary",
  input: structure({ ...templateSource, StackName: stackName }),
  resource: stackArn,
  run(input, call) {
    const stacks = call.world.use(Stacks);
    const stack = input.StackName === undefined ? undefined : stacks.require(call, input.StackName, "with id");
    const body = stack ? stacks.ledger.revisionOf(stack)?.body : givenTemplate(call.world, input);
    if (body === undefined) throw validationError("GetTemplateSummary cannot be called on REVIEW_IN_PROGRESS stacks.");
    const template = soundTemplate(body);
    const outline = templateOutline(template);
    return {
      ...outline,
      Parameters: outline.Parameters.map((parameter) => {
        const { type, allowedValues } = template.parameters.get(parameter.ParameterKey) ?? {};
        return { ...parameter, ParameterType: type, ParameterConstraints: { AllowedValues: allowedValues } };
      }),
      ResourceTypes: [...new Set([...template.resources.values()].map(({ type }) => type))],
      Version: "2010-09-09",
      Metadata: template.root.Metadata && JSON.stringify(template.root.Metadata),
    };
  },
});
