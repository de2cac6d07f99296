import type { Settings, StackResource } from "../model";
import { drive, type Progress } from "./drive";
import type { Worker } from "./worker";

/** Puts the resources that an update changed back as they were. What it created is left for the clean-up. */
export function revert(worker: Worker): Progress {
  const { ledger, stack } = worker;
  for (const resource of ledger.resourcesOf(stack.id)) {
    if (resource.bornIn === stack.epoch && resource.retired !== "abandoned") {
      ledger.resources.put({ ...resource, retired: "abandoned" });
    }
  }

  const wanted = ({ former, settings }: StackResource): Settings =>
    former?.epoch === stack.epoch ? former.settings : settings;
  const survivors = ledger.resourcesOf(stack.id).filter(({ retired }) => retired !== "abandoned");
  const stored = (key: string): StackResource => ledger.resources.get(key) as StackResource;

  const begin = (resource: StackResource): void => {
    const restored = { ...resource, retired: undefined };
    if (stack.request.skipped?.includes(resource.logicalId)) {
      worker.report(restored, "UPDATE_COMPLETE", "Resource skipped during UpdateRollback");
    } else if (resource.touchedIn === stack.epoch) {
      worker.begin(restored, "UPDATE_IN_PROGRESS", { action: "update", target: wanted(resource) });
    } else if (resource.retired === "replaced") worker.report(restored, "UPDATE_COMPLETE");
    else worker.mark({ ...restored, settings: wanted(resource) });
  };

  return drive(new Map(survivors.map((resource) => [resource.key, wanted(resource).needs])), {
    persistent: true,
    progress: (key) => worker.progress(stored(key)),
    proceed: (key) => worker.proceed(stored(key)),
    begin: (key) => begin(stored(key)),
  });
}
