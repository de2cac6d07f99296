import type { World } from "../world/world";
import { validationError } from "./errors";
import { Ledger } from "./ledger";
import type { ResourceChange, Revision, Settings, Stack, StackResource } from "./model";
import { Resolver } from "./resolver";
import { typeNamed } from "./resources/catalog";
import { isReplacedBy } from "./resources/resource-type";
import { holdsUnknown, own, same, TemplateError } from "./template/values";

/** How a resource would have to change to have these settings; nothing if it has them already. */
export function changeOf(resource: StackResource, wanted: Settings): ResourceChange | undefined {
  const type = typeNamed(resource.type);
  const [before, after] = [resource.settings.properties, wanted.properties];
  const properties = Object.keys({ ...before, ...after })
    .filter((name) => !same(own(before, name), own(after, name)))
    .map((name) => ({
      name,
      replaces: isReplacedBy(type, name, before) || isReplacedBy(type, name, after),
      certain: !holdsUnknown(own(after, name)),
    }));
  const differs = (key: keyof Settings): boolean =>
    JSON.stringify(resource.settings[key]) !== JSON.stringify(wanted[key]);
  const taggable = type.properties?.some((name) => name.endsWith("Tags")) ?? true;
  const scope = Object.entries({
    Properties: properties.some(({ name }) => name !== "Tags"),
    Metadata: !same(resource.settings.metadata, wanted.metadata),
    Tags: properties.some(({ name }) => name === "Tags") || (taggable && differs("stackTags")),
    DeletionPolicy: differs("deletionPolicy"),
    UpdateReplacePolicy: differs("replacePolicy"),
  }).flatMap(([name, changed]) => (changed ? [name] : []));
  if (scope.length === 0) return undefined;

  const replacing = properties.filter(({ replaces }) => replaces);
  const replacement = replacing.some(({ certain }) => certain)
    ? "True"
    : replacing.length > 0
      ? "Conditional"
      : "False";
  const { logicalId, physicalId } = resource;
  return { action: "Modify", logicalId, physicalId, type: resource.type, replacement, scope, properties };
}

/** What a revision would do to a stack. `undefined` where it would do nothing at all, not even to the outputs. */
export function foresee(world: World, stack: Stack, revision: Revision): ResourceChange[] | undefined {
  const ledger = world.use(Ledger);
  const resolver = new Resolver(world, stack, revision);
  const existing = new Map(ledger.resourcesOf(stack.id).flatMap((row) => (row.retired ? [] : [[row.logicalId, row]])));
  const retyped = [...resolver.plan.resources].filter(([id, { type }]) => (existing.get(id)?.type ?? type) !== type);
  if (retyped.length > 0) {
    throw validationError(
      "Update of resource type is not permitted. The new template modifies resource type of the following resources: " +
        `[${retyped.map(([id]) => id).join(", ")}]`,
    );
  }

  const changes: ResourceChange[] = [];
  for (const [logicalId, { type }] of resolver.plan.resources) {
    const resource = existing.get(logicalId);
    const bare = { logicalId, type, scope: [], properties: [] };
    const change: ResourceChange | undefined = resource?.made
      ? orElse(() => changeOf(resource, resolver.settings(logicalId)), {
          ...bare,
          action: "Modify",
          physicalId: resource.physicalId,
          replacement: "Conditional",
        })
      : { ...bare, action: "Add" };
    if (change) changes.push(change);
    if (change && change.replacement !== "False") resolver.pending.add(logicalId);
  }
  for (const { logicalId, physicalId, type } of existing.values()) {
    if (resolver.plan.resources.has(logicalId)) continue;
    changes.push({ action: "Remove", logicalId, physicalId, type, scope: [], properties: [] });
  }

  const last = ledger.revisionOf(stack);
  const summary = ({ tags, notificationArns }: Revision, outputs: unknown): string =>
    JSON.stringify([tags, notificationArns, outputs]);
  const unchanged =
    last !== undefined &&
    changes.length === 0 &&
    !stack.status.endsWith("_FAILED") &&
    orElse(() => summary(last, stack.outputs) === summary(revision, resolver.outputs()), false);
  return unchanged ? undefined : changes;
}

/** A value that cannot be worked out counts as a change, and fails when the change is made, as on AWS. */
function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof TemplateError) return fallback;
    throw error;
  }
}
