import { explainStack } from "../findings";
import { Ledger } from "../ledger";
import { isBusy, type Revision, type Stack } from "../model";
import { Stacks } from "../stacks";
import { asText, own, same, TemplateError } from "../template/values";
import { storedTemplate } from "../template-source";
import type { ResourceContext } from "./context";
import { notModelled } from "./placeholder";
import { guessedAttribute } from "./placeholder-values";
import { fields, number, requiredText, tagsOf } from "./properties";
import { ResourceFailure, type ResourceType, type Wait } from "./resource-type";

/** AWS's limit for a stack and all that it nests. */
const MAX_FAMILY_RESOURCES = 2500;
const MAX_DEPTH = 20;

/** Absent where the template is not in this backend's S3, so that the resource is a placeholder. */
function childOf({ world, physicalId }: ResourceContext): Stack | undefined {
  return world.use(Ledger).stacks.get(physicalId);
}

function deploy(context: ResourceContext, child: Stack, body: string): void {
  const { world, stack, properties, stackTags } = context;
  const stacks = world.use(Stacks);
  const { ledger } = stacks;
  const parent = ledger.revisionOf(stack) as Revision;
  const revision = stacks.propose(child, {
    body,
    Parameters: Object.entries(fields(properties, "Parameters")).map(([ParameterKey, value]) => {
      if (typeof value === "string") return { ParameterKey, ParameterValue: value };
      throw new ResourceFailure(
        "Value of property Parameters must be an object with String (or simple type) properties",
      );
    }),
    Tags: tagsOf(properties, stackTags),
    Capabilities: parent.capabilities,
    RoleARN: parent.roleArn,
  });
  const family = [
    ledger.stacks.get(child.rootId as string) ?? stack,
    ...ledger.stacks.find("root", child.rootId as string),
  ];
  const others = family
    .filter(({ id }) => id !== child.id)
    .map((member) => ledger.revisionOf(member)?.resourceCount ?? 0);
  if (others.reduce((sum, count) => sum + count, revision.resourceCount) > MAX_FAMILY_RESOURCES) {
    throw new ResourceFailure(
      `A stack and its nested stacks may not have more than ${MAX_FAMILY_RESOURCES} resources.`,
    );
  }
  if (!stacks.wouldChange(child, revision)) {
    ledger.pruneRevisions(child);
    return;
  }
  // A failed creation is left for the parent's rollback to delete.
  const stays = child.status === "REVIEW_IN_PROGRESS" || stack.onFailure === "DO_NOTHING";
  stacks.deploy(context, child, revision, stays ? "DO_NOTHING" : "ROLLBACK", { byParent: true });
}

function failure(context: ResourceContext, child: Stack, verb: string): ResourceFailure {
  const detail = child.reason ? `: ${child.reason}` : `. Currently in ${child.status}`;
  const findings = explainStack(context.world, child).map((finding) => ({ logicalId: child.name, ...finding }));
  return new ResourceFailure(`Embedded stack ${child.id} was not successfully ${verb}${detail}`, findings);
}

function isHeld({ status, mayCleanUp }: Stack): boolean {
  return status.endsWith("_CLEANUP_IN_PROGRESS") && !mayCleanUp;
}

/** Lets a nested stack finish an update of its own, which its parent can no longer take back. */
function release({ world }: ResourceContext, child: Stack): Wait {
  const ledger = world.use(Ledger);
  ledger.amend(child.id, { mayCleanUp: true });
  ledger.stepSoon(child.id);
  return { subject: child.id };
}

/** Refuses a nesting that would not end: too deep, or the same template with the same parameters as further up. */
function checkNesting({ world, stack, properties }: ResourceContext): void {
  const ledger = world.use(Ledger);
  let depth = 0;
  for (let id: string | undefined = stack.id; id; id = ledger.stacks.get(id)?.parentId) {
    if (++depth > MAX_DEPTH) throw new ResourceFailure(`Stacks are nested more than ${MAX_DEPTH} deep.`);
    if (same(ledger.resources.first("physicalId", id)?.settings.properties, properties)) {
      throw new ResourceFailure(`The template ${asText(properties.TemplateURL)} nests itself without end.`);
    }
  }
}

export const nestedStack: ResourceType = {
  properties: ["NotificationARNs", "Parameters", "Tags", "TemplateURL", "TimeoutInMinutes"],
  required: ["TemplateURL"],
  replacedBy: [],

  attributes(context, name) {
    const child = childOf(context);
    if (!child) return guessedAttribute(context, name);
    const outputs = Object.fromEntries(
      child.outputs.map((output) => [`Outputs.${output.OutputKey}`, output.OutputValue]),
    );
    const value = own(outputs, name);
    if (value !== undefined) return value;
    throw new TemplateError(`Output '${name.replace(/^Outputs\./, "")}' not found in stack '${child.id}'`);
  },

  create(context) {
    const { world, stack, properties, invent, logicalId, region, account } = context;
    const name = invent.name(stack.name, logicalId, 128);
    const body = storedTemplate(world, requiredText(properties, "TemplateURL"));
    if (body === undefined) return `arn:aws:cloudformation:${region}:${account}:stack/${name}/${invent.uuid()}`;
    checkNesting(context);
    const timeoutMinutes = number(properties, "TimeoutInMinutes");
    const child = world
      .use(Stacks)
      .open(context, name, { parentId: stack.id, rootId: stack.rootId ?? stack.id, timeoutMinutes });
    deploy(context, child, body);
    return child.id;
  },

  update(context) {
    const child = childOf(context);
    if (!child) return;
    if (context.stack.status === "UPDATE_ROLLBACK_IN_PROGRESS") return;
    const body = storedTemplate(context.world, requiredText(context.properties, "TemplateURL"));
    if (body === undefined) throw new ResourceFailure("S3 error: The specified key does not exist.");
    deploy(context, child, body);
  },

  settle(context) {
    const child = childOf(context);
    if (!child) return undefined;
    const isUndoing = context.stack.status === "UPDATE_ROLLBACK_IN_PROGRESS";
    const isAhead = child.previous && (!child.status.startsWith("UPDATE_ROLLBACK") || child.status.endsWith("_FAILED"));
    if (isUndoing && isAhead && context.data.undoneIn !== String(context.stack.pass)) {
      context.save({ undoneIn: String(context.stack.pass) });
      context.world.use(Stacks).rollBack(context, child, { byParent: true });
      return { subject: child.id };
    }
    if (isBusy(child.status) && !isHeld(child)) return { subject: child.id };
    const wasRolledBack = child.status === "UPDATE_ROLLBACK_COMPLETE_CLEANUP_IN_PROGRESS" && !isUndoing;
    if (child.status.endsWith("_FAILED") || wasRolledBack)
      throw failure(context, child, context.resource.made ? "updated" : "created");
    return undefined;
  },

  cleanUp(context) {
    const child = childOf(context);
    return child && isBusy(child.status) ? release(context, child) : undefined;
  },

  delete(context) {
    const child = childOf(context);
    if (!child || child.status === "DELETE_COMPLETE") return undefined;
    if (isBusy(child.status) && child.status !== "CREATE_IN_PROGRESS") return release(context, child);
    const attempt = `${context.stack.pass} ${context.resource.work?.attempt}`;
    if (context.data.deletedIn === attempt) throw failure(context, child, "deleted");
    context.save({ deletedIn: attempt });
    context.world.use(Stacks).delete(context, child, { byParent: true });
    return { subject: child.id, until: context.world.clock.now() };
  },

  explain(context) {
    const child = childOf(context);
    if (child) return explainStack(context.world, child).map((finding) => ({ logicalId: child.name, ...finding }));
    const what = `The template of the nested stack ${context.logicalId} is not in localacm's S3, so it was not deployed.`;
    return [notModelled(context, what, "Upload it there, with aws cloudformation package or aws s3 cp.")];
  },

  placeholder: (context) =>
    childOf(context) ? undefined : "Placeholder: the template is not in localacm's S3. On AWS it may wait or fail.",
};
