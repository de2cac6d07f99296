// The stored rows. All progress is in them, so a stack goes on from where it stood after a restart.

import type { Finding } from "../../common/findings";
import type { Caller } from "../aws/operation";
import type { DeletionPolicy } from "./template/plan";
import type { Fields, Path, Value } from "./template/values";

export const STACK_STATUSES = [
  "CREATE_IN_PROGRESS",
  "CREATE_FAILED",
  "CREATE_COMPLETE",
  "ROLLBACK_IN_PROGRESS",
  "ROLLBACK_FAILED",
  "ROLLBACK_COMPLETE",
  "DELETE_IN_PROGRESS",
  "DELETE_FAILED",
  "DELETE_COMPLETE",
  "UPDATE_IN_PROGRESS",
  "UPDATE_COMPLETE_CLEANUP_IN_PROGRESS",
  "UPDATE_COMPLETE",
  "UPDATE_FAILED",
  "UPDATE_ROLLBACK_IN_PROGRESS",
  "UPDATE_ROLLBACK_FAILED",
  "UPDATE_ROLLBACK_COMPLETE_CLEANUP_IN_PROGRESS",
  "UPDATE_ROLLBACK_COMPLETE",
  "REVIEW_IN_PROGRESS",
  "IMPORT_IN_PROGRESS",
  "IMPORT_COMPLETE",
  "IMPORT_ROLLBACK_IN_PROGRESS",
  "IMPORT_ROLLBACK_FAILED",
  "IMPORT_ROLLBACK_COMPLETE",
] as const;
export type StackStatus = (typeof STACK_STATUSES)[number];

export type ResourceStatus =
  `${"CREATE" | "UPDATE" | "DELETE"}_${"IN_PROGRESS" | "FAILED" | "COMPLETE"}` | "DELETE_SKIPPED";

export const ON_FAILURE = ["DO_NOTHING", "ROLLBACK", "DELETE"] as const;
export type OnFailure = (typeof ON_FAILURE)[number];

export const STACK_TYPE = "AWS::CloudFormation::Stack";

export interface Tag {
  readonly Key: string;
  readonly Value: string;
}

/** A finding, and the part of the template that it is about. */
export interface StackFinding extends Finding {
  readonly logicalId?: string;
  readonly path?: Path;
}

export interface StackOutput {
  readonly OutputKey: string;
  readonly OutputValue: string;
  readonly Description?: string;
  readonly ExportName?: string;
}

/** What tells one stack from another, and what its template can learn of it. */
export interface StackIdentity {
  readonly id: string;
  readonly name: string;
  readonly account: string;
  readonly region: string;
}

export interface Stack extends StackIdentity {
  readonly sequence: number;
  readonly status: StackStatus;
  readonly reason?: string;
  readonly createdAt: number;
  readonly updatedAt?: number;
  readonly deletedAt?: number;
  /** Absent until a stack under review has its first change set executed. */
  readonly revisionId?: string;
  readonly outputs: readonly StackOutput[];
  /** The last state that was sound, for as long as an update may have to go back to it. */
  readonly previous?: { readonly revisionId: string; readonly outputs: readonly StackOutput[] };
  /** The exports that it keeps from changing. */
  readonly imports: readonly string[];
  /** Counts the sound states. What a resource did in the present epoch can still be rolled back. */
  readonly epoch: number;
  /** Counts the changes of status. A resource that bears the present number has been dealt with in this status. */
  readonly pass: number;
  readonly request: StackRequest;
  readonly onFailure: OnFailure;
  readonly timeoutMinutes?: number;
  readonly terminationProtection: boolean;
  readonly parentId?: string;
  readonly rootId?: string;
  /** Set on a nested stack once its parent's update can no longer be rolled back. */
  readonly mayCleanUp?: boolean;
  /** Why the last operation failed. They are kept because a rollback removes the evidence. */
  readonly failures: readonly StackFinding[];
}

/** The call that started the operation under way, or the last one. */
export interface StackRequest {
  readonly at: number;
  readonly caller: Caller;
  readonly token?: string;
  readonly changeSetId?: string;
  /** Logical ids to pass over: `RetainResources` or `ResourcesToSkip`. */
  readonly skipped?: readonly string[];
  readonly retainExceptOnCreate?: boolean;
  /** Whether it is a step of the parent stack's operation. */
  readonly byParent?: boolean;
}

export interface BoundParameter {
  readonly key: string;
  readonly value: string;
  /** What SSM held under that name. */
  readonly resolved?: string;
  readonly noEcho: boolean;
}

/** A template with all that was given with it. It belongs to a stack or to one of its change sets. */
export interface Revision {
  readonly id: string;
  readonly stackId: string;
  readonly body: string;
  readonly description?: string;
  readonly parameters: readonly BoundParameter[];
  readonly tags: readonly Tag[];
  readonly capabilities: readonly string[];
  readonly notificationArns: readonly string[];
  readonly roleArn?: string;
  readonly imports: readonly string[];
  readonly macros: readonly { readonly name: string; readonly path: Path }[];
  readonly resourceCount: number;
}

/** What a revision asks of one resource. */
export interface Settings {
  readonly properties: Fields;
  /** The properties as events show them: in JSON, and without secrets. */
  readonly shown: string;
  /** Whether a `NoEcho` value went into it, or into a resource that it needs. */
  readonly secret: boolean;
  readonly metadata?: Value;
  readonly stackTags: readonly Tag[];
  /** The keys of the resources that it needs. */
  readonly needs: readonly string[];
  readonly deletionPolicy: DeletionPolicy;
  readonly replacePolicy: DeletionPolicy;
}

/** What is being done to a resource. */
export interface Work {
  readonly action: "create" | "update" | "delete" | "cleanUp";
  readonly since: number;
  /** Whether the service has been asked, so that only waiting is left. */
  readonly started?: boolean;
  /** What an update is to bring about. */
  readonly target?: Settings;
  readonly attempt?: number;
  /** Until this is taken away, or its time has come, there is no use in looking again. */
  readonly wait?: { readonly subject?: string; readonly until?: number; readonly task?: boolean };
  /** Why its task failed. */
  readonly failure?: string;
}

/** One physical resource. During a replacement, a logical id has two. */
export interface StackResource {
  /** Unique, and the seed of the ids that are made up for it. */
  readonly key: string;
  readonly stackId: string;
  readonly logicalId: string;
  readonly type: string;
  readonly status: ResourceStatus;
  readonly reason?: string;
  readonly updatedAt: number;
  /** Empty until the service has given one. */
  readonly physicalId: string;
  /** Its type's own notes. */
  readonly data: Fields;
  readonly settings: Settings;
  /** The settings that it had when that epoch began. */
  readonly former?: { readonly epoch: number; readonly settings: Settings };
  /** What it needed before its last update or rollback. What that left to clean up may still need the same. */
  readonly priorNeeds?: readonly string[];
  /** The epochs of its creation and of its last update in place. */
  readonly bornIn: number;
  readonly touchedIn?: number;
  /** Whether its creation has completed. */
  readonly made?: boolean;
  readonly pass: number;
  /** Why it is no longer the resource of its logical id, and waits to be cleaned up. */
  readonly retired?: "replaced" | "removed" | "abandoned";
  readonly work?: Work;
}

export interface StackEvent {
  readonly sequence: number;
  readonly id: string;
  readonly stackId: string;
  readonly time: number;
  readonly logicalId: string;
  readonly physicalId: string;
  readonly type: string;
  readonly status: StackStatus | ResourceStatus;
  readonly reason?: string;
  readonly properties?: string;
  readonly token?: string;
}

export interface ResourceChange {
  readonly action: "Add" | "Modify" | "Remove";
  readonly logicalId: string;
  readonly physicalId?: string;
  readonly type: string;
  readonly replacement?: "True" | "False" | "Conditional";
  readonly scope: readonly string[];
  readonly properties: readonly { readonly name: string; readonly replaces: boolean; readonly certain: boolean }[];
}

export interface ChangeSet {
  readonly id: string;
  readonly name: string;
  readonly stackId: string;
  readonly sequence: number;
  readonly revisionId: string;
  readonly description?: string;
  readonly createdAt: number;
  readonly failure?: string;
  readonly execution: "UNAVAILABLE" | "AVAILABLE" | "EXECUTE_IN_PROGRESS" | "EXECUTE_COMPLETE" | "EXECUTE_FAILED";
  readonly changes: readonly ResourceChange[];
  readonly onFailure?: OnFailure;
  readonly clientToken?: string;
}

/** Whether the engine has work to do on a stack in this status. */
export function isBusy(status: StackStatus): boolean {
  return status.endsWith("_IN_PROGRESS") && status !== "REVIEW_IN_PROGRESS";
}

export function isGone({ status }: StackResource): boolean {
  return status === "DELETE_COMPLETE" || status === "DELETE_SKIPPED";
}
