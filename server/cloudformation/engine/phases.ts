// What the engine does to a stack in each status, and the status that follows.

import { MINUTE } from "../../../common/duration";
import { checkExports } from "../exports";
import { templateFinding } from "../findings";
import type { Revision, Stack, StackOutput, StackStatus } from "../model";
import { Resolver } from "../resolver";
import { TemplateError } from "../template/values";
import { apply } from "./apply";
import { preflight } from "./preflight";
import { revert } from "./revert";
import { cleanUp, teardown } from "./teardown";
import type { Worker } from "./worker";

const TIMED_OUT = "Stack creation time exceeded the specified timeout. ";

export function creationDeadline({ status, request, timeoutMinutes }: Stack): number {
  return status === "CREATE_IN_PROGRESS" && timeoutMinutes
    ? request.at + timeoutMinutes * MINUTE
    : Number.POSITIVE_INFINITY;
}

/** `The following resource(s) failed to create: [A, B]. `, for each thing that failed in this status. */
function casualties({ ledger, stack }: Worker): string {
  const resources = ledger.resourcesOf(stack.id).filter(({ pass }) => pass === stack.pass);
  return ["create", "update", "delete"]
    .map((verb) => {
      const failed = resources.filter(({ status }) => status === `${verb.toUpperCase()}_FAILED`);
      const names = failed.map(({ logicalId }) => logicalId).join(", ");
      return names && `The following resource(s) failed to ${verb}: [${names}]. `;
    })
    .join("");
}

function transformNotice({ macros }: Revision): string | undefined {
  const names = macros.map(({ name }) => name).join(", ");
  return names ? `localacm did not run these transforms, so what they add is missing: [${names}]` : undefined;
}

function deploy(worker: Worker): void {
  const { world, ledger, stack } = worker;
  if (world.clock.now() >= creationDeadline(stack)) {
    worker.cancelAll(true);
    abort(worker, TIMED_OUT);
    return;
  }
  const revision = ledger.revisionOf(stack) as Revision;
  const resolver = new Resolver(world, stack, revision);
  try {
    if (ledger.resourcesOf(stack.id).every(({ pass }) => pass !== stack.pass)) preflight(world, stack, revision);
    const progress = apply(worker, resolver);
    if (progress === "busy") return;
    if (progress === "failed") {
      worker.cancelAll(false);
      abort(worker, casualties(worker));
      return;
    }
    const outputs = resolver.outputs();
    checkExports(ledger, stack, outputs);
    succeed(worker, resolver, outputs);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    worker.remember([templateFinding(stack, error)], true);
    abort(worker, worker.hide(error.message));
  }
}

function succeed({ ledger, stack }: Worker, { plan, revision }: Resolver, outputs: StackOutput[]): void {
  if (stack.status === "CREATE_IN_PROGRESS") {
    ledger.setStatus(stack.id, "CREATE_COMPLETE", transformNotice(revision), { outputs, epoch: stack.epoch + 1 });
    return;
  }
  for (const resource of ledger.resourcesOf(stack.id)) {
    if (resource.retired || plan.resources.has(resource.logicalId)) continue;
    ledger.resources.put({ ...resource, retired: "removed" });
  }
  ledger.setStatus(stack.id, "UPDATE_COMPLETE_CLEANUP_IN_PROGRESS", undefined, { outputs });
}

function abort({ ledger, stack }: Worker, reason: string): void {
  const sentence = reason.replace(/\.? ?$/, ". ");
  if (stack.status === "UPDATE_IN_PROGRESS") {
    ledger.setStatus(
      stack.id,
      stack.onFailure === "DO_NOTHING" ? "UPDATE_FAILED" : "UPDATE_ROLLBACK_IN_PROGRESS",
      reason,
    );
  } else if (stack.onFailure === "ROLLBACK") {
    ledger.setStatus(stack.id, "ROLLBACK_IN_PROGRESS", `${sentence}Rollback requested by user.`);
  } else if (stack.onFailure === "DELETE") {
    ledger.setStatus(stack.id, "DELETE_IN_PROGRESS", `${sentence}Delete requested by user.`);
  } else ledger.setStatus(stack.id, "CREATE_FAILED", reason);
}

function remove(worker: Worker): void {
  const { world, ledger, stack } = worker;
  const progress = teardown(worker);
  const verb = stack.status === "ROLLBACK_IN_PROGRESS" ? "ROLLBACK" : "DELETE";
  if (progress === "failed") ledger.setStatus(stack.id, `${verb}_FAILED`, casualties(worker));
  if (progress !== "done") return;
  const deletedAt = stack.deletedAt ?? world.clock.now();
  ledger.setStatus(stack.id, `${verb}_COMPLETE`, undefined, {
    outputs: [],
    imports: [],
    previous: undefined,
    deletedAt,
  });
}

function rollBackUpdate(worker: Worker): void {
  const { ledger, stack } = worker;
  const progress = revert(worker);
  if (progress === "failed") ledger.setStatus(stack.id, "UPDATE_ROLLBACK_FAILED", casualties(worker));
  if (progress === "done") {
    ledger.setStatus(stack.id, "UPDATE_ROLLBACK_COMPLETE_CLEANUP_IN_PROGRESS", undefined, stack.previous);
  }
}

function finishUpdate(worker: Worker): void {
  const { ledger, stack } = worker;
  // A nested stack keeps its old resources for as long as its parent may want them back.
  if (stack.request.byParent && !stack.mayCleanUp) return;
  if (cleanUp(worker) === "busy") return;

  const retired = ledger.resourcesOf(stack.id).filter((resource) => resource.retired);
  for (const { key } of retired) ledger.resources.delete(key);
  const revision = ledger.revisionOf(stack) as Revision;
  const reason = retired.some(({ status }) => status === "DELETE_FAILED")
    ? "Update successful. One or more resources could not be deleted."
    : transformNotice(revision);
  const status =
    stack.status === "UPDATE_COMPLETE_CLEANUP_IN_PROGRESS" ? "UPDATE_COMPLETE" : "UPDATE_ROLLBACK_COMPLETE";
  ledger.setStatus(stack.id, status, reason, {
    epoch: stack.epoch + 1,
    previous: undefined,
    imports: revision.imports,
  });
}

export const PHASES: { readonly [Status in StackStatus]?: (worker: Worker) => void } = {
  CREATE_IN_PROGRESS: deploy,
  UPDATE_IN_PROGRESS: deploy,
  ROLLBACK_IN_PROGRESS: remove,
  DELETE_IN_PROGRESS: remove,
  UPDATE_ROLLBACK_IN_PROGRESS: rollBackUpdate,
  UPDATE_COMPLETE_CLEANUP_IN_PROGRESS: finishUpdate,
  UPDATE_ROLLBACK_COMPLETE_CLEANUP_IN_PROGRESS: finishUpdate,
};
