import type { StackFinding } from "../model";
import type { ResourceContext } from "./context";
import { explicitName, guessedAttribute, placeholderAttribute, placeholderRef } from "./placeholder-values";
import type { ResourceType } from "./resource-type";

/** The types that run someone's code or wait for someone's signal, and so may hang or fail on AWS. */
const OPAQUE =
  /^Custom::|::MODULE$|^AWS::CloudFormation::(CustomResource|WaitCondition)$|^AWS::Serverless::Application$/;

export function notModelled(
  { logicalId }: Pick<ResourceContext, "logicalId">,
  what: string,
  fix: string,
): StackFinding {
  return {
    code: "NOT_MODELLED",
    domain: logicalId,
    message: `${what} On AWS it may request a certificate, wait or fail, and that does not show here.`,
    fix,
  };
}

/** A placeholder whose values can only be guessed, and which may hide a hang. */
function opaque(why: string, fix: string): ResourceType {
  return {
    replacedBy: [],
    attributes: guessedAttribute,
    create: (context) => guessedAttribute(context, context.type.endsWith("::Certificate") ? "Arn" : "Ref"),
    placeholder: () => `Placeholder: ${why}. On AWS it may wait or fail.`,
    explain: (context) => [
      notModelled(context, `${context.logicalId} (${context.type}) is a placeholder: ${why}.`, fix),
    ],
  };
}

const notRun = opaque(
  "localacm does not run this resource",
  "Test it on AWS. If it makes a certificate, use AWS::CertificateManager::Certificate instead.",
);

/** Takes the place of a modelled type that cannot be judged, such as a certificate whose zone a custom resource finds. */
export const builtOnGuess = opaque(
  "it needs a value that another placeholder made up",
  "To have it simulated, give it that value directly or through a parameter.",
);

/** Stands in for a type that is not modelled: it does nothing, and has stable values of the right shape. */
export function placeholderType(type: string): ResourceType {
  if (OPAQUE.test(type)) return notRun;
  return {
    replacedBy: (name, properties) => explicitName(type, { [name]: properties[name] ?? "" }) !== undefined,
    attributes: placeholderAttribute,
    create: placeholderRef,
    placeholder: () => "Placeholder: localacm does not model this type.",
  };
}
