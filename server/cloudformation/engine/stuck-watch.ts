import { formatFindings } from "../../../common/findings";
import { StorageError } from "../../store/store";
import { StuckLimit } from "../../world/stuck-limit";
import type { World } from "../../world/world";
import { causesOfWait } from "../findings";
import { Ledger } from "../ledger";
import { isBusy, STACK_TYPE, type Stack } from "../model";
import { ResourceFailure } from "../resources/resource-type";
import { Worker } from "./worker";

/** In milliseconds: a wait without a cause is looked at again and again, and Node has no longer timer. */
const [SHORTEST, LONGEST] = [20, 2 ** 31 - 1];

/** `--fail-stuck`: fails the resources of a stack that has stood still for too long. This is real time, not the clock's. */
export class StuckWatch {
  private readonly timeouts = new Map<string, NodeJS.Timeout>();

  constructor(private readonly world: World) {}

  restart({ id, status }: Stack): void {
    clearTimeout(this.timeouts.get(id));
    this.timeouts.delete(id);
    const limit = this.world.use(StuckLimit).current;
    if (limit === undefined || !isBusy(status)) return;
    const ring = (): void => {
      if (!this.world.clock.isRunning || this.world.use(StuckLimit).current === undefined) return;
      this.world.store
        .transact(() => this.giveUp(id))
        .catch((error) => error instanceof StorageError || this.world.report(error));
    };
    this.timeouts.set(id, setTimeout(ring, Math.min(Math.max(limit, SHORTEST), LONGEST)).unref());
  }

  private giveUp(stackId: string): void {
    const ledger = this.world.use(Ledger);
    const stack = ledger.stacks.get(stackId);
    if (!stack) return;
    const worker = new Worker(this.world, stack);
    // A nested stack has a watch of its own, and a wait without a cause is only one of AWS's delays.
    for (const resource of ledger.resourcesOf(stackId)) {
      const findings = resource.work && resource.type !== STACK_TYPE ? causesOfWait(this.world, stack, resource) : [];
      if (findings.length === 0) continue;
      const causes = formatFindings(findings).replace(/\s*\n\s*/g, " ");
      worker.fail(resource, new ResourceFailure(`localacm gave up waiting (--fail-stuck). ${causes}`, findings));
      ledger.stepSoon(stackId);
    }
    this.restart(stack);
  }
}
