// Plans as Terraform's plugin SDK v2 does, since that is what configurations written for hashicorp/aws rely on.
import { type Attribute, type Block, type Field, isBlock, type Schema } from "./schema";
import {
  equalItems,
  equalValues,
  isEmpty,
  isObject,
  mapValues,
  type Type,
  UNKNOWN,
  type Value,
  type Values,
} from "./values";

/** The object that `config` asks for. Whatever is as good as unchanged keeps its prior value. */
export function planObject(schema: Schema, prior: Values | null, config: Values): Values {
  return mapValues(schema, (field, name) => {
    const [before, configured] = [prior ? (prior[name] ?? null) : undefined, config[name] ?? null];
    const wanted = isBlock(field) ? planBlock(field, before, configured) : planAttribute(field, before, configured);
    return before !== undefined && isEquivalent(field, before, wanted) ? before : wanted;
  });
}

/** `before` is undefined when the enclosing object is new. */
function planAttribute(attribute: Attribute, before: Value | undefined, configured: Value): Value {
  if (attribute.writeOnly) return null;
  if (attribute.computed && (configured === null || configured === "")) return before === undefined ? UNKNOWN : before;
  if (configured === null) return attribute.default ?? null;
  return typeof configured === "string" && attribute.normalize ? attribute.normalize(configured) : configured;
}

function planBlock(field: Block, before: Value | undefined, configured: Value): Value {
  const planItem = (item: Value, priorItem: Value | undefined): Value =>
    isObject(item) ? planObject(field.schema, isObject(priorItem) ? priorItem : null, item) : item;
  if (field.computed && isEmpty(configured)) return before === undefined ? UNKNOWN : before;
  if (!Array.isArray(configured)) return planItem(configured, before);
  const priorItems = Array.isArray(before) ? before : [];
  if (field.nesting === "list") return configured.map((item, index) => planItem(item, priorItems[index]));
  // The members of a set have no identity: one either is unchanged or is new.
  return configured.map(
    (item) => priorItems.find((old) => sameObject(field.schema, old, planItem(item, old))) ?? planItem(item, null),
  );
}

/** Whether moving from one value to the other is no change. */
export function isEquivalent(field: Field, a: Value, b: Value): boolean {
  if (!isBlock(field)) return (isEmpty(a) && isEmpty(b)) || equalValues(a, b, field.type);
  if (!Array.isArray(a) || !Array.isArray(b)) return sameObject(field.schema, a, b);
  return equalItems(a, b, field.nesting === "list", (x, y) => sameObject(field.schema, x, y));
}

function sameObject(schema: Schema, a: Value, b: Value): boolean {
  if (!isObject(a) || !isObject(b)) return isEmpty(a) && isEmpty(b);
  return Object.entries(schema).every(([name, field]) => isEquivalent(field, a[name] ?? null, b[name] ?? null));
}

/** The top-level fields whose change forces replacement. */
export function replacedFields(schema: Schema, prior: Values, planned: Values): string[] {
  return Object.entries(schema).flatMap(([name, field]) =>
    forcesNew(field, prior[name] ?? null, planned[name] ?? null) ? name : [],
  );
}

function forcesNew(field: Field, before: Value, after: Value): boolean {
  if (isEquivalent(field, before, after)) return false;
  if (field.forceNew || !isBlock(field)) return Boolean(field.forceNew);
  const [old, current] = [[before].flat(), [after].flat()];
  return Array.from({ length: Math.max(old.length, current.length) }).some((_, index) => {
    const [a, b] = [old[index], current[index]];
    return replacedFields(field.schema, isObject(a) ? a : {}, isObject(b) ? b : {}).length > 0;
  });
}

/**
 * The state to store, given what was planned or stored before and what the provider has found since. Terraform tells
 * null from empty, so a value that is as good as unchanged keeps its earlier spelling.
 */
export function settle(schema: Schema, earlier: Values, found: Values): Values {
  return mapValues(schema, (field, name) => {
    const [before, now] = [earlier[name] ?? null, found[name] ?? null];
    if (isBlock(field)) return before !== null && isEquivalent(field, before, now) ? before : now;
    if (field.computed && (before === null || before === UNKNOWN)) {
      return now ?? (field.optional ? null : emptyValue(field.type));
    }
    return isEquivalent(field, before, now) ? before : now;
  });
}

/** SDK v2 stores an unset string, number or bool as "", 0 or false, once the provider has looked for it. */
export function withZeroes(schema: Schema, state: Values, found: Values): Values {
  return mapValues(schema, (field, name) => {
    const wasSought = name in found && found[name] !== null;
    return (
      state[name] ?? (wasSought && !isBlock(field) && typeof field.type === "string" ? emptyValue(field.type) : null)
    );
  });
}

function emptyValue(type: Type): Value {
  if (typeof type === "string") return { string: "", number: 0, bool: false, dynamic: null }[type];
  return { list: [], set: [], map: {}, object: null, tuple: null }[type[0]];
}
