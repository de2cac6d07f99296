import type { StackFinding } from "../model";
import type { ResourceContext } from "./context";
import { explicitName, placeholderAttribute, placeholderRef } from "./placeholder-values";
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

/** Stands in for a type that is not modelled: it does nothing, and has stable values of the right shape. */
export function placeholderType(type: string): ResourceType {
  const opaque = OPAQUE.test(type);
  return {
    replacedBy: (name, properties) => explicitName(type, { [name]: properties[name] ?? "" }) !== undefined,
    attributes: placeholderAttribute,
    create: placeholderRef,
    placeholder: () =>
      opaque
        ? "Placeholder: localacm does not run this resource. On AWS it may wait or fail."
        : "Placeholder: localacm does not model this type.",
    explain: (context) =>
      opaque
        ? [
            notModelled(
              context,
              `${context.logicalId} (${type}) is a placeholder and was not run.`,
              "Test it on AWS. If it makes a certificate, use AWS::CertificateManager::Certificate instead.",
            ),
          ]
        : [],
  };
}
