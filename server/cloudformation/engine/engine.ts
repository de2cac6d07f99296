import type { World } from "../../world/world";
import { Ledger, STEP } from "../ledger";
import { isBusy, type Stack } from "../model";
import { watchSubjects } from "../resources/catalog";
import { forgetPlan } from "../revisions";
import { creationDeadline, PHASES } from "./phases";
import { StuckWatch } from "./stuck-watch";
import { Worker } from "./worker";

/** Moves stacks on. It runs only when a stack's timer is due, which a change or a deadline brings about. */
export class Engine {
  private readonly ledger: Ledger;
  private readonly stuck: StuckWatch;

  constructor(private readonly world: World) {
    this.ledger = world.use(Ledger);
    this.stuck = world.use(StuckWatch);
    world.clock.on(STEP, (stackId) => this.step(stackId));
    watchSubjects(world, (subject) => this.ledger.wake(subject));
  }

  /** After a restart, takes up again what ran in real time: tasks, and the watch of `--fail-stuck`. Needs a transaction. */
  resume(): void {
    for (const { id } of this.ledger.stacks.find("busy", "")) this.ledger.stepSoon(id);
  }

  /** Cancels what a stack has under way, ahead of a deletion or a rollback. */
  interrupt(stack: Stack): void {
    new Worker(this.world, stack).cancelAll(stack.status === "UPDATE_IN_PROGRESS");
  }

  private step(stackId: string): void {
    const before = this.ledger.stacks.get(stackId);
    if (!before) return;
    const worker = new Worker(this.world, before);
    PHASES[before.status]?.(worker);

    const stack = this.ledger.stack(stackId);
    this.stuck.restart(stack);
    if (!isBusy(stack.status)) {
      for (const revision of this.ledger.revisions.find("stack", stackId)) forgetPlan(revision);
      return;
    }
    const dueTimes = this.ledger.resourcesOf(stackId).flatMap(({ work }) => (work ? worker.dueTime(work) : []));
    this.world.clock.scheduleBy(STEP, stackId, Math.min(creationDeadline(stack), ...dueTimes));
  }
}
