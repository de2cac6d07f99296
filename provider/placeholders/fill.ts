import { isBlock, type Schema } from "../plugin/schema";
import { isObject, mapValues, type Type, type Value, type Values } from "../plugin/values";
import { inventString, type Subject } from "./strings";

/** Configurations index these by zone, and most regions have three. */
const ITEMS_IN_PLURAL = 3;

/** Invents a value for each computed field that has none, at any depth. Values that exist stay as they are. */
export function fill(schema: Schema, values: Values, subject: Subject): Values {
  return mapValues(schema, (field, name) => {
    const value = values[name] ?? null;
    if (!isBlock(field)) return value === null && field.computed ? invent(field.type, name, subject) : value;
    const fillItem = (item: Value, index: number): Value =>
      isObject(item) ? fill(field.schema, item, within(subject, name, index)) : item;
    if (field.nesting === "single") return fillItem(value, 0);
    const items = Array.isArray(value) ? value : [];
    return (items.length === 0 && field.computed ? [{}] : items).map(fillItem);
  });
}

function invent(type: Type, name: string, subject: Subject): Value {
  if (type === "string") return inventString(name, subject);
  if (typeof type === "string") return { number: 0, bool: false, dynamic: null }[type];
  if (type[0] === "object") return mapValues(type[1], (member, memberName) => invent(member, memberName, subject));
  if (type[0] === "map") return {};
  if (type[0] === "tuple") return null;
  // Not empty, or `identity[0].oidc[0].issuer` would fail.
  const length = type[1] === "string" && name === "ids" ? ITEMS_IN_PLURAL : 1;
  return Array.from({ length }, (_, index) => invent(type[1], name, within(subject, name, index)));
}

function within(subject: Subject, name: string, index: number): Subject {
  return { ...subject, seed: `${subject.seed} ${name} ${index}` };
}
