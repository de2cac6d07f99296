import type { Evaluator } from "./evaluator";
import { MAX_EXPANDED_CHARACTERS, MAX_NODES } from "./limits";
import { LOOP_PREFIX } from "./template";
import {
  asText,
  type Fields,
  formatError,
  holdsUnknown,
  isFields,
  isList,
  type Path,
  spell,
  type Value,
} from "./values";

type Bindings = ReadonlyMap<string, string>;

/** `${Name}` gives a loop's item, and `&{Name}` its letters and digits. */
function fill(text: string, bindings: Bindings): string {
  return text.replace(/([$&])\{(\w+)\}/g, (whole, sign: string, name: string) => {
    const item = bindings.get(name);
    return item === undefined ? whole : sign === "&" ? item.replace(/[^A-Za-z0-9]/g, "") : item;
  });
}

/** Writes out each `Fn::ForEach` of the language extensions. */
export function expandLoops(root: Fields, evaluator: Evaluator): Value {
  let [nodes, characters] = [0, 0];
  const count = (text: string, path: Path): string => {
    characters += text.length;
    if (++nodes <= MAX_NODES && characters <= MAX_EXPANDED_CHARACTERS) return text;
    throw formatError(`${spell(path.slice(0, 2))} Fn::ForEach makes the template too large.`, path);
  };

  const expand = (value: Value, bindings: Bindings, path: Path, inSub = false): Value => {
    if (typeof value === "string") return count(inSub ? fill(value, bindings) : value, path);
    count("", path);
    if (isList(value))
      return value.map((item, index) => expand(item, bindings, [...path, index], inSub && index === 0));
    const item = typeof value.Ref === "string" ? bindings.get(value.Ref) : undefined;
    if (item !== undefined) return count(item, path);
    const fields = new Map<string, Value>();
    addFields(fields, value, bindings, path);
    return Object.fromEntries(fields);
  };

  const addFields = (fields: Map<string, Value>, source: Fields, bindings: Bindings, outer: Path): void => {
    for (const [key, value] of Object.entries(source)) {
      const path = [...outer, key];
      if (!key.startsWith(LOOP_PREFIX)) {
        const name = count(fill(key, bindings), path);
        if (fields.has(name)) throw formatError(`Duplicate key '${name}' from Fn::ForEach in ${spell(outer)}`, path);
        fields.set(name, expand(value, bindings, path, key === "Fn::Sub"));
        continue;
      }
      const [identifier, collection = "", body] = isList(value) && value.length === 3 ? value : [];
      const items = evaluator.evaluate(expand(collection, bindings, path), [...path, 1]);
      if (typeof identifier !== "string" || !isFields(body) || !isList(items) || holdsUnknown(items)) {
        throw formatError(`${spell(path)} Fn::ForEach requires an identifier, a list of strings and an object.`, path);
      }
      for (const item of items) {
        addFields(fields, body, new Map([...bindings, [identifier, count(asText(item), path)]]), [...path, 2]);
      }
    }
  };

  return expand(root, new Map(), []);
}
