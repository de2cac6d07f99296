import { randomUUID } from "node:crypto";
import { DAY } from "../../common/duration";
import { sortable, type Table } from "../store/table";
import type { World } from "../world/world";
import {
  type ChangeSet,
  isBusy,
  type Revision,
  STACK_TYPE,
  type Stack,
  type StackEvent,
  type StackIdentity,
  type StackOutput,
  type StackResource,
  type StackStatus,
} from "./model";

/** The one timer of a stack: the engine looks at the stack when it is due. */
export const STEP = "cloudformation:step";

const FORGET = "cloudformation:forget";
const DELETED_STACK_LIFE = 90 * DAY;

type Place = Pick<StackIdentity, "account" | "region">;

function within({ account, region }: Place, name = ""): string {
  return `${account} ${region} ${name}`;
}

/** CloudFormation's tables, and the look-ups and writes that keep them in step. */
export class Ledger {
  readonly stacks: Table<Stack>;
  readonly revisions: Table<Revision>;
  readonly resources: Table<StackResource>;
  readonly events: Table<StackEvent>;
  readonly changeSets: Table<ChangeSet>;

  constructor(private readonly world: World) {
    const { store } = world;
    world.clock.on(FORGET, (stackId) => this.forget(stackId));
    const order = ({ sequence }: { sequence: number }): string => sortable(sequence);
    this.stacks = store.table<Stack>({
      name: "stacks",
      key: ({ id }) => id,
      order,
      indexes: {
        place: (stack) => within(stack),
        name: (stack) => (stack.status === "DELETE_COMPLETE" ? undefined : within(stack, stack.name)),
        bareName: ({ name, status }) => (status === "DELETE_COMPLETE" ? undefined : name),
        export: (stack) => stack.outputs.flatMap(({ ExportName }) => (ExportName ? within(stack, ExportName) : [])),
        import: (stack) => stack.imports.map((name) => within(stack, name)),
        root: ({ rootId, status }) => (status === "DELETE_COMPLETE" ? undefined : rootId),
        busy: ({ status }) => (isBusy(status) ? "" : undefined),
      },
    });
    this.revisions = store.table<Revision>({
      name: "stackRevisions",
      key: ({ id }) => id,
      indexes: { stack: ({ stackId }) => stackId },
    });
    this.resources = store.table<StackResource>({
      name: "stackResources",
      key: ({ key }) => key,
      order: ({ logicalId, key }) => `${logicalId} ${key}`,
      indexes: {
        stack: ({ stackId }) => stackId,
        current: ({ stackId, logicalId, retired }) => (retired ? undefined : `${logicalId} ${stackId}`),
        physicalId: ({ physicalId }) => physicalId || undefined,
        awaited: ({ work }) => work?.wait?.subject,
      },
    });
    this.events = store.table<StackEvent>({
      name: "stackEvents",
      key: ({ id }) => id,
      order,
      indexes: { stack: ({ stackId }) => stackId },
    });
    this.changeSets = store.table<ChangeSet>({
      name: "changeSets",
      key: ({ id }) => id,
      order,
      indexes: { stack: ({ stackId }) => stackId },
    });
  }

  /** By name or id. A deleted stack is found by its id alone. */
  findStack(place: Place, nameOrId: string): Stack | undefined {
    const stack = this.stacks.get(nameOrId) ?? this.stacks.first("name", within(place, nameOrId));
    return stack && within(stack) === within(place) ? stack : undefined;
  }

  /** Newest first, from the order `from` on. */
  stacksIn(place: Place, from?: string): Iterable<Stack> {
    return this.stacks.scan("place", within(place), from, true);
  }

  stack(id: string): Stack {
    const stack = this.stacks.get(id);
    if (!stack) throw new Error(`The stack ${id} is not stored.`);
    return stack;
  }

  revisionOf({ revisionId }: Stack): Revision | undefined {
    return revisionId === undefined ? undefined : this.revisions.get(revisionId);
  }

  resource(stackId: string, logicalId: string): StackResource | undefined {
    return this.resources.first("current", `${logicalId} ${stackId}`);
  }

  /** Retired ones too. */
  resourcesOf(stackId: string): StackResource[] {
    return this.resources.find("stack", stackId);
  }

  findExport(place: Place, name: string): { stack: Stack; output: StackOutput } | undefined {
    const stack = this.stacks.first("export", within(place, name));
    const output = stack?.outputs.find(({ ExportName }) => ExportName === name);
    return stack && output && { stack, output };
  }

  importersOf(place: Place, name: string): Stack[] {
    return this.stacks.find("import", within(place, name));
  }

  amend(stackId: string, change: Partial<Stack>): Stack {
    return this.stacks.put({ ...this.stack(stackId), ...change });
  }

  /** Moves a stack to a status, tells its events, and has the engine go on from there. */
  setStatus(stackId: string, status: StackStatus, reason?: string, change: Partial<Stack> = {}): Stack {
    const stack = this.amend(stackId, { ...change, status, reason, pass: this.stack(stackId).pass + 1 });
    this.addEvent(stack, { logicalId: stack.name, physicalId: stackId, type: STACK_TYPE, status, reason });
    if (isBusy(status)) this.stepSoon(stackId);
    else this.closeOperation(stack);
    this.wake(stackId);
    return stack;
  }

  addEvent(stack: Stack, event: Omit<StackEvent, "sequence" | "id" | "stackId" | "time" | "token">): void {
    const [sequence, time] = [this.world.nextSequence(), this.nextTime(stack.id, stack.parentId, event.physicalId)];
    this.events.put({ ...event, sequence, id: randomUUID(), stackId: stack.id, time, token: stack.request.token });
  }

  /** Now, or just after the last event of these stacks: clients order events by time, and a step takes none. */
  nextTime(...stackIds: (string | undefined)[]): number {
    const latest = stackIds.map((id = "") => this.events.scan("stack", id, undefined, true).next().value?.time ?? 0);
    return Math.max(this.world.clock.now(), Math.max(...latest) + 1);
  }

  stepSoon(stackId: string): void {
    this.world.clock.scheduleBy(STEP, stackId, this.world.clock.now());
  }

  /** Something has happened to the thing with this ARN, so the resources that wait for it look again. */
  wake(subject: string): void {
    for (const resource of this.resources.find("awaited", subject)) this.rouse(resource);
  }

  rouse(resource: StackResource): void {
    if (!resource.work) return;
    this.resources.put({ ...resource, work: { ...resource.work, wait: undefined } });
    this.stepSoon(resource.stackId);
  }

  /** Drops the templates that neither the stack nor a change set refers to any more. */
  pruneRevisions(stack: Stack): void {
    const kept = new Set([stack.revisionId, stack.previous?.revisionId]);
    for (const { revisionId } of this.changeSets.find("stack", stack.id)) kept.add(revisionId);
    for (const { id } of this.revisions.find("stack", stack.id)) if (!kept.has(id)) this.revisions.delete(id);
  }

  private closeOperation(stack: Stack): void {
    this.world.clock.cancel(STEP, stack.id);
    const succeeded = stack.status === "CREATE_COMPLETE" || stack.status === "UPDATE_COMPLETE";
    for (const changeSet of this.changeSets.find("stack", stack.id)) {
      if (stack.status === "DELETE_COMPLETE") this.changeSets.delete(changeSet.id);
      else if (changeSet.execution === "EXECUTE_IN_PROGRESS") {
        this.changeSets.put({ ...changeSet, execution: succeeded ? "EXECUTE_COMPLETE" : "EXECUTE_FAILED" });
      }
    }
    this.pruneRevisions(stack);
    const { clock } = this.world;
    if (stack.status === "DELETE_COMPLETE") clock.schedule(FORGET, stack.id, clock.now() + DELETED_STACK_LIFE);
  }

  private forget(stackId: string): void {
    for (const { id } of this.events.find("stack", stackId).reverse()) this.events.delete(id);
    for (const { id } of this.revisions.find("stack", stackId)) this.revisions.delete(id);
    for (const { key } of this.resourcesOf(stackId)) this.resources.delete(key);
    this.stacks.delete(stackId);
  }
}
