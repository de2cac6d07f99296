import { isDeepStrictEqual } from "node:util";
import { HOUR } from "../../../common/duration";
import { messageOf } from "../../../common/errors";
import { AwsError } from "../../aws/errors";
import type { World } from "../../world/world";
import { causesOfWait, failureFindings, reworded } from "../findings";
import { Ledger } from "../ledger";
import type { ResourceStatus, Stack, StackFinding, StackResource, Work } from "../model";
import { contextOf, typeOf } from "../resources/catalog";
import type { ResourceContext } from "../resources/context";
import { checkProperties } from "../resources/properties";
import { ResourceFailure, type Wait } from "../resources/resource-type";
import { withoutSecrets } from "../revisions";
import { TemplateError } from "../template/values";
import type { Progress } from "./drive";
import { Tasks } from "./tasks";

/** How long CloudFormation waits for a resource: longer where it has a role of its own to assume. */
const PATIENCE = { withUsersKeys: 12 * HOUR, withRole: 36 * HOUR };

/** Takes the resources of one stack through their work, and writes their events. It lasts for one step. */
export class Worker {
  readonly ledger: Ledger;

  constructor(
    readonly world: World,
    readonly stack: Stack,
  ) {
    this.ledger = world.use(Ledger);
  }

  progress(resource: StackResource | undefined): Progress {
    if (resource?.pass !== this.stack.pass) return "idle";
    return resource.work ? "busy" : resource.status.endsWith("_FAILED") ? "failed" : "done";
  }

  /** Stores a resource as dealt with, without an event. */
  mark(resource: StackResource): StackResource {
    return this.ledger.resources.put({ ...resource, pass: this.stack.pass });
  }

  /** Stores a resource with a new status, and tells the stack's events. */
  report(resource: StackResource, status: ResourceStatus, given?: string): StackResource {
    const { logicalId, type, physicalId, work } = resource;
    const { shown, secret } = work?.target ?? resource.settings;
    const hide = (text: string): string => (secret ? this.hide(text) : text);
    const reason = given && hide(given);
    const properties = status.startsWith("DELETE") || shown === "{}" ? undefined : hide(shown);
    this.ledger.addEvent(this.stack, { logicalId, physicalId: hide(physicalId), type, status, reason, properties });
    const updatedAt = this.world.clock.now();
    return this.mark({
      ...resource,
      status,
      reason,
      updatedAt,
      work: status.endsWith("_IN_PROGRESS") ? work : undefined,
    });
  }

  begin(resource: StackResource, status: ResourceStatus, work: Omit<Work, "since">, reason?: string): void {
    const since = this.world.clock.now();
    const wait = { until: since + this.world.lag("stackResource") };
    this.report({ ...resource, work: { since, wait, ...work } }, status, reason);
  }

  /** When the engine has to look at a busy resource even if nothing wakes it. */
  dueTime({ since, wait }: Work): number {
    return Math.min(wait?.until ?? Number.POSITIVE_INFINITY, this.deadline(since));
  }

  proceed(stored: StackResource): void {
    const work = stored.work as Work;
    const now = this.world.clock.now();
    const isLost = work.wait?.task && !this.world.use(Tasks).isRunning(stored.key);
    if (work.wait && now < this.dueTime(work) && !isLost) return;

    let resource = stored;
    try {
      if (work.failure) throw new ResourceFailure(work.failure);
      if (now >= this.deadline(work.since)) throw this.givingUp(resource, "Resource timed out waiting for completion");
      if (!work.started && (work.action === "create" || work.action === "update")) resource = this.start(resource);
    } catch (error) {
      this.fail(resource, error);
      return;
    }
    this.follow(resource);
  }

  /** Ends a resource's work. The findings are kept with the stack, where `explain` finds them after the rollback. */
  fail(resource: StackResource, error: unknown): void {
    const isExpected = [ResourceFailure, TemplateError, AwsError].some((kind) => error instanceof kind);
    if (!isExpected) this.world.report(error);
    const reason = isExpected ? messageOf(error) : "Internal Failure";
    this.report(resource, `${verbOf(resource)}_FAILED`, reason);
    this.remember(failureFindings(resource, error, reason), resource.work?.target?.secret ?? resource.settings.secret);
  }

  /** A failure that carries the causes of the wait. */
  givingUp(resource: StackResource, reason: string): ResourceFailure {
    return new ResourceFailure(reason, causesOfWait(this.world, this.stack, resource));
  }

  /** Stops all that is under way. Where `withCauses`, the causes of the waits are kept. */
  cancelAll(withCauses: boolean): void {
    for (const resource of this.ledger.resourcesOf(this.stack.id)) {
      if (!resource.work) continue;
      if (withCauses) this.remember(causesOfWait(this.world, this.stack, resource), resource.settings.secret);
      const verb = verbOf(resource);
      this.report(resource, `${verb}_FAILED`, `Resource ${verb === "CREATE" ? "creation" : "update"} cancelled`);
    }
  }

  remember(findings: readonly StackFinding[], secret: boolean): void {
    const kept = secret ? findings.map((finding) => reworded(finding, (text) => this.hide(text))) : findings;
    this.ledger.amend(this.stack.id, { failures: [...this.ledger.stack(this.stack.id).failures, ...kept] });
  }

  hide(text: string): string {
    const revisions = this.ledger.revisions.find("stack", this.stack.id);
    return withoutSecrets(
      text,
      revisions.flatMap(({ parameters }) => parameters),
    );
  }

  private deadline(since: number): number {
    return since + (this.ledger.revisionOf(this.stack)?.roleArn ? PATIENCE.withRole : PATIENCE.withUsersKeys);
  }

  /** Asks the service, all or nothing. */
  private start(resource: StackResource): StackResource {
    const work = resource.work as Work;
    const type = typeOf(resource);
    const settings = work.target ?? resource.settings;
    const context = contextOf(this.world, this.stack, resource, settings);
    const isUndone =
      this.stack.status === "UPDATE_ROLLBACK_IN_PROGRESS" && isDeepStrictEqual(settings, resource.settings);
    checkProperties(type, settings.properties);
    this.world.store.attempt(() => {
      if (work.action === "create") context.physicalId = type.create(context);
      else if (!isUndone) type.update?.(context, resource.settings);
    });
    const started = { ...work, started: true, target: undefined };
    return this.absorb({ ...resource, settings, priorNeeds: resource.settings.needs, work: started }, context);
  }

  /** Sees whether the service is done, and if not, what to wait for. */
  private follow(stored: StackResource): void {
    const { action } = stored.work as Work;
    const type = typeOf(stored);
    const context = contextOf(this.world, this.stack, stored);
    let wait: Wait | undefined;
    try {
      wait = (action === "delete" ? type.delete : action === "cleanUp" ? type.cleanUp : type.settle)?.(context);
    } catch (error) {
      this.fail(this.absorb(stored, context), error);
      return;
    }
    const resource = this.absorb(stored, context);
    if (!wait) {
      const reason = action === "delete" ? undefined : type.placeholder?.(context);
      this.report({ ...resource, made: resource.made || action === "create" }, `${verbOf(resource)}_COMPLETE`, reason);
      return;
    }
    const { subject, until, task } = wait;
    this.mark({ ...resource, work: { ...(resource.work as Work), wait: { subject, until, task: task && true } } });
    if (task) this.world.use(Tasks).start(resource.key, task);
  }

  /** Takes over what a type has left in its context. */
  private absorb(before: StackResource, { physicalId, data, notes }: ResourceContext): StackResource {
    let resource = { ...before, physicalId, data };
    const reasons = physicalId && !before.physicalId ? ["Resource creation Initiated", ...notes] : notes;
    for (const reason of reasons) resource = this.report(resource, resource.status, reason);
    return resource;
  }
}

function verbOf({ status }: StackResource): "CREATE" | "UPDATE" | "DELETE" {
  return status.startsWith("CREATE") ? "CREATE" : status.startsWith("UPDATE") ? "UPDATE" : "DELETE";
}
