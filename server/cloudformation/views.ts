// The stored rows as the API shows them.

import { iamCapability } from "./capabilities";
import type { ChangeSet, ResourceChange, Revision, Stack, StackResource } from "./model";
import type { Template } from "./template/template";

const HIDDEN = "****";

function date(time: number | undefined): Date | undefined {
  return time === undefined ? undefined : new Date(time);
}

function unlessEmpty<T>(items: readonly T[] | undefined): readonly T[] | undefined {
  return items?.length ? items : undefined;
}

/** What a summary and a description of a stack have in common. */
export function stackHeading(stack: Stack): object {
  return {
    StackId: stack.id,
    StackName: stack.name,
    StackStatus: stack.status,
    StackStatusReason: stack.reason,
    CreationTime: date(stack.createdAt),
    LastUpdatedTime: date(stack.updatedAt),
    DeletionTime: date(stack.deletedAt),
    ParentId: stack.parentId,
    RootId: stack.rootId,
    DriftInformation: { StackDriftStatus: "NOT_CHECKED" },
  };
}

/** What was given with a template. */
export function revisionDetails(revision: Revision | undefined): object {
  return {
    Parameters: unlessEmpty(
      revision?.parameters.map(({ key, value, resolved, noEcho }) => ({
        ParameterKey: key,
        ParameterValue: noEcho ? HIDDEN : value,
        ResolvedValue: resolved && noEcho ? HIDDEN : resolved,
      })),
    ),
    Capabilities: unlessEmpty(revision?.capabilities),
    NotificationARNs: revision?.notificationArns ?? [],
    Tags: revision?.tags ?? [],
    RollbackConfiguration: {},
  };
}

export function stackDetails(stack: Stack, revision: Revision | undefined): object {
  return {
    ...stackHeading(stack),
    ...revisionDetails(revision),
    Description: revision?.description,
    RoleARN: revision?.roleArn,
    ChangeSetId: stack.request.changeSetId,
    DisableRollback: stack.onFailure === "DO_NOTHING",
    EnableTerminationProtection: stack.terminationProtection,
    TimeoutInMinutes: stack.timeoutMinutes,
    Outputs: unlessEmpty(stack.outputs),
  };
}

/** Without its time, which the operations name differently. */
export function resourceSummary(resource: StackResource): object {
  return {
    LogicalResourceId: resource.logicalId,
    PhysicalResourceId: resource.physicalId || undefined,
    ResourceType: resource.type,
    ResourceStatus: resource.status,
    ResourceStatusReason: resource.reason,
    DriftInformation: { StackResourceDriftStatus: "NOT_CHECKED" },
  };
}

export function changeSetSummary(stack: Stack, changeSet: ChangeSet): object {
  return {
    StackId: stack.id,
    StackName: stack.name,
    ChangeSetId: changeSet.id,
    ChangeSetName: changeSet.name,
    Description: changeSet.description,
    Status: changeSet.failure ? "FAILED" : "CREATE_COMPLETE",
    StatusReason: changeSet.failure,
    ExecutionStatus: changeSet.execution,
    CreationTime: date(changeSet.createdAt),
    IncludeNestedStacks: false,
  };
}

export function changeDetails({
  action,
  logicalId,
  physicalId,
  type,
  replacement,
  scope,
  properties,
}: ResourceChange): object {
  return {
    Type: "Resource",
    ResourceChange: {
      Action: action,
      LogicalResourceId: logicalId,
      PhysicalResourceId: physicalId,
      ResourceType: type,
      Replacement: replacement,
      Scope: scope,
      Details: properties.map(({ name, replaces, certain }) => ({
        Target: {
          ...(name === "Tags" ? { Attribute: "Tags" } : { Attribute: "Properties", Name: name }),
          RequiresRecreation: replaces ? "Always" : "Never",
        },
        Evaluation: certain ? "Static" : "Dynamic",
        ChangeSource: certain ? "DirectModification" : "ResourceReference",
      })),
    },
  };
}

/** What ValidateTemplate and GetTemplateSummary have in common. */
export function templateOutline(
  template: Template,
): { Parameters: { ParameterKey: string }[] } & Record<string, unknown> {
  const capability = iamCapability(template);
  return {
    Description: template.description,
    Parameters: [...template.parameters].map(([ParameterKey, { declared, noEcho }]) => ({
      ParameterKey,
      DefaultValue: declared.Default,
      NoEcho: noEcho,
      Description: declared.Description,
    })),
    Capabilities: capability && [capability.name],
    CapabilitiesReason:
      capability && `The following resource(s) require capabilities: [${capability.types.join(", ")}]`,
    DeclaredTransforms: unlessEmpty(template.transforms),
  };
}
