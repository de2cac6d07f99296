import { insufficientCapabilities } from "./errors";
import type { Template } from "./template/template";
import { isFields, own } from "./template/values";

/** The types that need a capability, and the property that gives each a name of the user's choosing. */
const IAM_TYPES: Record<string, string> = {
  "AWS::IAM::AccessKey": "",
  "AWS::IAM::Group": "GroupName",
  "AWS::IAM::GroupPolicy": "",
  "AWS::IAM::InstanceProfile": "InstanceProfileName",
  "AWS::IAM::ManagedPolicy": "ManagedPolicyName",
  "AWS::IAM::Policy": "",
  "AWS::IAM::Role": "RoleName",
  "AWS::IAM::RolePolicy": "",
  "AWS::IAM::User": "UserName",
  "AWS::IAM::UserPolicy": "",
  "AWS::IAM::UserToGroupAddition": "",
};

/** What the user has to acknowledge for a template's IAM resources, and the types that ask for it. */
export function iamCapability(template: Template): { name: string; types: string[] } | undefined {
  const resources = [...template.resources.values()].filter(({ type }) => own(IAM_TYPES, type) !== undefined);
  if (resources.length === 0) return undefined;
  const named = resources.some(
    ({ type, body }) => isFields(body.Properties) && own(body.Properties, IAM_TYPES[type] ?? ""),
  );
  return {
    name: named ? "CAPABILITY_NAMED_IAM" : "CAPABILITY_IAM",
    types: [...new Set(resources.map(({ type }) => type))],
  };
}

export function requireCapabilities(template: Template, given: readonly string[]): void {
  const needed = iamCapability(template)?.name;
  if (needed && !given.includes(needed) && !given.includes("CAPABILITY_NAMED_IAM")) {
    throw insufficientCapabilities(`Requires capabilities : [${needed}]`);
  }
}
