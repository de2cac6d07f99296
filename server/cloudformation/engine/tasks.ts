import { messageOf } from "../../../common/errors";
import { StorageError } from "../../store/store";
import type { World } from "../../world/world";
import { Ledger } from "../ledger";
import type { StackResource } from "../model";
import { ResourceFailure } from "../resources/resource-type";
import type { Fields } from "../template/values";

/** Runs the steps that take real time, such as signing, outside the engine's transactions. */
export class Tasks {
  private readonly running = new Set<string>();
  private readonly ledger: Ledger;

  constructor(private readonly world: World) {
    this.ledger = world.use(Ledger);
  }

  get isIdle(): boolean {
    return this.running.size === 0;
  }

  isRunning(resourceKey: string): boolean {
    return this.running.has(resourceKey);
  }

  start(resourceKey: string, task: () => Promise<Fields>): void {
    if (this.running.has(resourceKey)) return;
    this.running.add(resourceKey);
    this.run(resourceKey, task).catch((error) => {
      if (!(error instanceof StorageError)) this.world.report(error);
    });
  }

  private async run(key: string, task: () => Promise<Fields>): Promise<void> {
    // The transaction that asked for the task has to end first.
    await Promise.resolve();
    const asked = this.ledger.resources.get(key);
    let outcome: { data?: Fields; failure?: string } = {};
    try {
      if (asked?.work?.wait?.task) outcome = { data: await task() };
    } catch (error) {
      if (!(error instanceof ResourceFailure) && this.world.clock.isRunning) this.world.report(error);
      outcome = { failure: error instanceof ResourceFailure ? messageOf(error) : "Internal Failure" };
    }
    if (!this.world.clock.isRunning) return;
    await this.world.store.transact(() => {
      this.running.delete(key);
      const resource = this.ledger.resources.get(key);
      if (resource) this.finish(resource, outcome.data, resource.pass === asked?.pass ? outcome.failure : undefined);
    });
  }

  private finish(resource: StackResource, data: Fields | undefined, failure: string | undefined): void {
    const work = resource.work && { ...resource.work, failure };
    this.ledger.rouse(this.ledger.resources.put({ ...resource, data: { ...resource.data, ...data }, work }));
  }
}
