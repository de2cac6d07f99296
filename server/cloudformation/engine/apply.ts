import { randomUUID } from "node:crypto";
import { changeOf } from "../changes";
import type { Settings, StackResource } from "../model";
import type { Resolver } from "../resolver";
import { ResourceFailure } from "../resources/resource-type";
import type { PlannedResource } from "../template/plan";
import { drive, type Progress } from "./drive";
import type { Worker } from "./worker";

const REPLACING = "Requested update requires the creation of a new physical resource; hence creating one.";

/** Creates, updates and replaces resources until they are as the revision has them. It deletes none. */
export function apply(worker: Worker, resolver: Resolver): Progress {
  const current = (logicalId: string): StackResource | undefined => worker.ledger.resource(worker.stack.id, logicalId);
  return drive(new Map([...resolver.plan.resources].map(([logicalId, { needs }]) => [logicalId, needs])), {
    progress: (logicalId) => worker.progress(current(logicalId)),
    proceed: (logicalId) => worker.proceed(current(logicalId) as StackResource),
    begin: (logicalId) => begin(worker, resolver, logicalId, current(logicalId)),
  });
}

function begin(worker: Worker, resolver: Resolver, logicalId: string, found: StackResource | undefined): void {
  const { ledger, stack } = worker;
  const planned = resolver.plan.resources.get(logicalId) as PlannedResource;
  const fresh = (settings: Settings): StackResource => ({
    key: randomUUID(),
    stackId: stack.id,
    logicalId,
    type: planned.type,
    status: "CREATE_IN_PROGRESS",
    updatedAt: 0,
    physicalId: "",
    data: {},
    settings,
    bornIn: stack.epoch,
    pass: stack.pass,
  });
  // What a failed creation left behind is made anew.
  if (found && !found.made) ledger.resources.put({ ...found, retired: "abandoned" });
  const existing = found?.made ? found : undefined;

  let settings: Settings;
  try {
    settings = resolver.settings(logicalId);
  } catch (error) {
    const secret = resolver.revision.parameters.some(({ noEcho }) => noEcho);
    const { deletionPolicy, replacePolicy } = planned;
    const empty = { properties: {}, shown: "{}", secret, stackTags: [], needs: [], deletionPolicy, replacePolicy };
    worker.fail(existing ? updating(existing, stack.epoch) : fresh(empty), error);
    return;
  }
  if (!existing) {
    worker.begin(fresh(settings), "CREATE_IN_PROGRESS", { action: "create" });
    return;
  }

  const change = changeOf(existing, settings);
  if (!change && !existing.status.endsWith("_FAILED")) {
    const moved = existing.settings.needs.join() !== settings.needs.join();
    worker.mark(moved ? { ...keepingFormer(existing, stack.epoch), settings } : existing);
  } else if (change?.replacement !== "True") {
    worker.begin(updating(existing, stack.epoch), "UPDATE_IN_PROGRESS", { action: "update", target: settings });
  } else if (stack.onFailure === "DO_NOTHING") {
    const failure = new ResourceFailure("Replacement type updates not supported on stack with disable-rollback.");
    worker.fail(updating(existing, stack.epoch), failure);
  } else {
    worker.ledger.resources.put({ ...existing, retired: "replaced" });
    worker.begin(fresh(settings), "UPDATE_IN_PROGRESS", { action: "create" }, REPLACING);
  }
}

/** Notes the settings to go back to: those of the last sound state, however many updates have failed since. */
function keepingFormer(resource: StackResource, epoch: number): StackResource {
  return resource.former?.epoch === epoch ? resource : { ...resource, former: { epoch, settings: resource.settings } };
}

function updating(resource: StackResource, epoch: number): StackResource {
  return { ...keepingFormer(resource, epoch), status: "UPDATE_IN_PROGRESS", touchedIn: epoch };
}
