import { isGone, type StackResource } from "../model";
import { typeNamed } from "../resources/catalog";
import { reversed } from "../template/graph";
import { drive, type Progress } from "./drive";
import type { Worker } from "./worker";

const CLEAN_UP_ATTEMPTS = 3;

function isRetained({ stack }: Worker, resource: StackResource): boolean {
  const { retired, settings, logicalId } = resource;
  const policy = retired === "replaced" ? settings.replacePolicy : settings.deletionPolicy;
  const isUndoingCreation = retired === "abandoned" || stack.status === "ROLLBACK_IN_PROGRESS";
  if (stack.status === "DELETE_IN_PROGRESS" && stack.request.skipped?.includes(logicalId)) return true;
  if (isUndoingCreation && (policy === "RetainExceptOnCreate" || stack.request.retainExceptOnCreate)) return false;
  return policy === "Retain" || policy === "RetainExceptOnCreate";
}

function beginDeletion(worker: Worker, resource: StackResource): void {
  if (isGone(resource)) worker.mark(resource);
  else if (!resource.physicalId) worker.report(resource, "DELETE_COMPLETE");
  else if (isRetained(worker, resource)) worker.report(resource, "DELETE_SKIPPED");
  else worker.begin(resource, "DELETE_IN_PROGRESS", { action: "delete" });
}

/** Deletes every resource, each after those that need it. What a failed one needs stays. */
export function teardown(worker: Worker): Progress {
  const { ledger, stack } = worker;
  const stored = (key: string): StackResource => ledger.resources.get(key) as StackResource;
  return drive(reversed(new Map(ledger.resourcesOf(stack.id).map(({ key, settings }) => [key, settings.needs]))), {
    persistent: true,
    progress: (key) => worker.progress(stored(key)),
    proceed: (key) => worker.proceed(stored(key)),
    begin: (key) => beginDeletion(worker, stored(key)),
  });
}

/** Deletes what an update or its rollback has retired. What cannot be deleted is given up, and holds nothing back. */
export function cleanUp(worker: Worker): Progress {
  const { ledger, stack, world } = worker;
  const stored = (key: string): StackResource => ledger.resources.get(key) as StackResource;
  const graph = new Map<string, readonly string[]>();
  for (const { key, retired, settings, touchedIn, type, priorNeeds = [] } of ledger.resourcesOf(stack.id)) {
    if (retired) graph.set(key, settings.needs);
    else if (touchedIn === stack.epoch && typeNamed(type).cleanUp) graph.set(key, priorNeeds);
  }

  const proceed = (resource: StackResource): void => {
    const attempt = resource.work?.attempt ?? 1;
    worker.proceed(resource);
    const after = stored(resource.key);
    if (after.status !== "DELETE_FAILED" || attempt === CLEAN_UP_ATTEMPTS) return;
    const wait = { until: world.clock.now() + world.lag("cleanUpRetry") };
    worker.begin(after, "DELETE_IN_PROGRESS", { action: "delete", attempt: attempt + 1, wait });
  };

  return drive(reversed(graph), {
    progress: (key) => (worker.progress(stored(key)) === "failed" ? "done" : worker.progress(stored(key))),
    proceed: (key) => proceed(stored(key)),
    begin: (key) =>
      stored(key).retired
        ? beginDeletion(worker, stored(key))
        : worker.begin(stored(key), "UPDATE_IN_PROGRESS", { action: "cleanUp" }),
  });
}
