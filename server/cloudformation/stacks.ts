import { randomUUID } from "node:crypto";
import { regionalArn } from "../../common/arn";
import type { Call } from "../aws/operation";
import type { World } from "../world/world";
import { foresee } from "./changes";
import { Engine } from "./engine/engine";
import { alreadyExists, cannotBeUpdated, validationError } from "./errors";
import { brokenExport } from "./exports";
import { Ledger } from "./ledger";
import { isBusy, type OnFailure, type Revision, type Stack, type StackRequest, type StackStatus } from "./model";
import { type Proposal, prepareRevision } from "./revisions";

export const USER_INITIATED = "User Initiated";

const UPDATABLE: readonly StackStatus[] = [
  "CREATE_COMPLETE",
  "CREATE_FAILED",
  "UPDATE_COMPLETE",
  "UPDATE_FAILED",
  "UPDATE_ROLLBACK_COMPLETE",
];

export type RequestOptions = Omit<StackRequest, "at" | "caller">;

/** Starts operations on stacks. The engine takes each from there. All need a transaction, but the look-ups. */
export class Stacks {
  readonly ledger: Ledger;
  private readonly engine: Engine;

  constructor(private readonly world: World) {
    this.ledger = world.use(Ledger);
    this.engine = world.use(Engine);
  }

  /** AWS words the absence of a stack in two ways, and clients compare both for equality. */
  require(call: Call, nameOrId: string, wording: "with id" | "bracketed" = "bracketed"): Stack {
    const stack = this.ledger.findStack(call, nameOrId);
    if (stack) return stack;
    throw validationError(`Stack ${wording === "with id" ? `with id ${nameOrId}` : `[${nameOrId}]`} does not exist`);
  }

  /** Stores an empty stack, which has no event yet. */
  open(call: Call, name: string, details: Partial<Stack> = {}): Stack {
    if (this.ledger.findStack(call, name)) throw alreadyExists(`Stack [${name}] already exists`);
    return this.ledger.stacks.put({
      id: regionalArn("cloudformation", call, `stack/${name}/${randomUUID()}`),
      name,
      account: call.account,
      region: call.region,
      sequence: this.world.nextSequence(),
      status: "REVIEW_IN_PROGRESS",
      createdAt: this.world.clock.now(),
      outputs: [],
      imports: [],
      epoch: 0,
      pass: 0,
      request: this.request(call, {}),
      onFailure: "ROLLBACK",
      terminationProtection: false,
      failures: [],
      ...details,
    });
  }

  /** Checks and stores a revision for a stack that is able to take one. */
  propose(stack: Stack, proposal: Proposal): Revision {
    if (stack.status !== "REVIEW_IN_PROGRESS") this.requireUpdatable(stack);
    return this.ledger.revisions.put(prepareRevision(this.world, stack, proposal, this.ledger.revisionOf(stack)));
  }

  requireUpdatable(stack: Stack): void {
    if (!UPDATABLE.includes(stack.status)) throw cannotBeUpdated(stack);
  }

  wouldChange(stack: Stack, revision: Revision): boolean {
    return foresee(this.world, stack, revision) !== undefined;
  }

  /** Starts the creation or the update that brings a stack to a revision. */
  deploy(call: Call, stack: Stack, revision: Revision, onFailure: OnFailure, options: RequestOptions): void {
    const creating = stack.status === "REVIEW_IN_PROGRESS";
    if (stack.status.endsWith("_FAILED") && onFailure !== "DO_NOTHING") {
      throw validationError(
        `This stack is currently in a non-terminal [${stack.status}] state. To update the stack from this state, ` +
          "please use the disable-rollback parameter with update-stack API. To rollback to the last known good state, " +
          "use the rollback-stack API",
      );
    }
    for (const { id } of this.ledger.changeSets.find("stack", stack.id)) {
      if (id !== options.changeSetId) this.ledger.changeSets.delete(id);
    }
    const wasSound = stack.revisionId !== undefined && !stack.status.endsWith("_FAILED");
    this.ledger.setStatus(stack.id, creating ? "CREATE_IN_PROGRESS" : "UPDATE_IN_PROGRESS", USER_INITIATED, {
      revisionId: revision.id,
      previous: wasSound ? { revisionId: stack.revisionId as string, outputs: stack.outputs } : stack.previous,
      imports: [...new Set([...stack.imports, ...revision.imports])],
      updatedAt: creating && !options.changeSetId ? undefined : this.world.clock.now(),
      request: this.request(call, options),
      onFailure,
      mayCleanUp: false,
      failures: [],
    });
  }

  delete(call: Call, stack: Stack, options: RequestOptions): void {
    const { id, name, status } = stack;
    if (status === "DELETE_COMPLETE" || status === "DELETE_IN_PROGRESS") return;
    if (stack.terminationProtection) {
      throw validationError(`Stack [${name}] cannot be deleted while TerminationProtection is enabled`);
    }
    if (isBusy(status) && status !== "CREATE_IN_PROGRESS") {
      throw validationError(`Stack [${id}] cannot be deleted while in status ${status}`);
    }
    const request = this.request(call, options);
    const broken = brokenExport(this.ledger, stack, []);
    if (!broken) {
      this.engine.interrupt(this.ledger.amend(id, { request }));
      this.ledger.setStatus(id, "DELETE_IN_PROGRESS", USER_INITIATED, { failures: [], deletedAt: request.at });
      return;
    }
    this.ledger.setStatus(id, "DELETE_IN_PROGRESS", USER_INITIATED, { request });
    const reason = `Delete canceled. Cannot delete export ${broken.name} as it is in use by ${broken.importers}.`;
    this.ledger.setStatus(id, status, reason);
  }

  /** Goes back to the last sound state, from an update that is under way or that has stopped. */
  rollBack(call: Call, stack: Stack, options: RequestOptions): void {
    this.engine.interrupt(this.ledger.amend(stack.id, { request: this.request(call, options) }));
    const status = stack.previous ? "UPDATE_ROLLBACK_IN_PROGRESS" : "ROLLBACK_IN_PROGRESS";
    this.ledger.setStatus(stack.id, status, USER_INITIATED);
  }

  private request({ caller }: Call, options: RequestOptions): StackRequest {
    return { ...options, at: this.world.clock.now(), caller };
  }
}
