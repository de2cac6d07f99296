// A placeholder's schema is the catalogue's, grown until the configuration fits it. The catalogue describes one release
// and misjudges some fields, and a single line that does not fit would stop the whole run.
import type { Body } from "../configuration/syntax";
import type { Attribute, Nesting, Schema } from "../plugin/schema";
import { mapValues, type Type } from "../plugin/values";
import type { Shape } from "./catalogue";

interface DraftBlock {
  readonly nesting: Nesting;
  readonly schema: Draft;
  /** The catalogue says nothing of what is inside. */
  readonly uncharted?: boolean;
  computed?: boolean;
}
type Draft = Record<string, Attribute | DraftBlock>;

export interface Usage {
  /** The type's blocks in the configuration. */
  readonly bodies: readonly Body[];
  /** What is read from its objects. An empty path passes one on whole. */
  readonly paths: readonly (readonly string[])[];
  /** What is read from anything else. */
  readonly loosePaths: readonly (readonly string[])[];
}

export interface GrownSchema {
  readonly schema: Schema;
  /** The paths of the arguments and blocks that are written, and that the catalogue lacks. */
  readonly strangers: readonly (readonly string[])[];
}

const META_ARGUMENTS = new Set([
  "count",
  "for_each",
  "provider",
  "depends_on",
  "lifecycle",
  "provisioner",
  "connection",
]);
/** The provider fills these in on every type that has them. */
const ALWAYS_COMPUTED = ["id", "arn", "region", "tags_all"];
const ANY: Attribute = { type: "dynamic", optional: true };

export function growSchema(shape: Shape | undefined, { bodies, paths, loosePaths }: Usage): GrownSchema {
  const draft = draftOf(shape ?? { computed: { id: "string", arn: "string" } });
  const strangers: string[][] = [];
  for (const { attributes, blocks } of bodies) {
    const own = {
      attributes: attributes.filter(({ name }) => !META_ARGUMENTS.has(name)),
      blocks: blocks.filter(({ type }) => !META_ARGUMENTS.has(type)),
    };
    fit(draft, own, shape && ((path) => strangers.push(path)));
  }
  for (const name of ALWAYS_COMPUTED) expose(draft, [name], false);
  for (const path of paths) expose(draft, path, true);
  if (paths.some((path) => path.length === 0)) for (const path of loosePaths) expose(draft, path, !shape);
  return { schema: finish(draft), strangers };
}

/** Nothing is required: what one release requires, the next makes optional. */
function draftOf(shape: Shape): Draft {
  // Without a prototype, so that no name that a user writes is found by accident.
  return Object.assign(
    Object.create(null),
    mapValues(shape.arguments ?? {}, (type) => ({ type, optional: true })),
    mapValues(shape.computed ?? {}, (type) => ({ type, computed: true })),
    mapValues(shape.blocks ?? {}, ([nesting, inner]) => ({ nesting, schema: draftOf(inner) })),
  );
}

type Report = ((path: string[]) => void) | undefined;

function fit(draft: Draft, body: Body, report: Report): void {
  for (const { name, orBlocks } of body.attributes) {
    const field = draft[name];
    if (!field) {
      report?.([name]);
      draft[name] = ANY;
    } else if ("type" in field) {
      if (!field.optional) report?.([name]);
      draft[name] = { ...field, optional: true };
    } else if (orBlocks) {
      for (const inner of orBlocks) fit(field.schema, inner, below(report, name));
    } else {
      // The bindings show an attribute of object type as a single block.
      if (field.nesting !== "single") report?.([name]);
      draft[name] = ANY;
    }
  }
  for (const block of body.blocks) {
    if (block.type !== "dynamic") fitBlock(draft, block.type, block, report);
    else {
      for (const content of block.blocks) fitBlock(draft, block.labels[0] ?? "", content, report);
    }
  }
}

function fitBlock(draft: Draft, name: string, body: Body, report: Report): void {
  const field = draft[name];
  if (field && "nesting" in field) {
    fit(field.schema, body, field.uncharted ? undefined : below(report, name));
    return;
  }
  const members = field?.optional ? objectMembers(field.type) : undefined;
  // Terraform itself accepts blocks for a collection of objects, as long as their names fit.
  if (members && fitsAsItIs(members, body)) return;
  // The bindings cut deeply nested blocks down to one dynamic attribute.
  if (!members && field?.type !== "dynamic") report?.([name]);
  const schema = draftOf({ arguments: members });
  draft[name] = { nesting: "list", schema, uncharted: !members };
  fit(schema, body, members && below(report, name));
}

function objectMembers(type: Type): Readonly<Record<string, Type>> | undefined {
  const element = type[0] === "list" || type[0] === "set" ? (type[1] as Type) : "string";
  return typeof element !== "string" && element[0] === "object" ? element[1] : undefined;
}

function fitsAsItIs(members: Readonly<Record<string, Type>>, body: Body): boolean {
  let fits = true;
  fit(draftOf({ arguments: members }), body, () => {
    fits = false;
  });
  return fits;
}

function below(report: Report, name: string): Report {
  return report && ((path) => report([name, ...path]));
}

/** Makes sure that there is a value at `path`. The catalogue does not say which arguments the provider fills in. */
function expose(draft: Draft, [name, ...rest]: readonly string[], addMissing: boolean): void {
  if (name === undefined || (META_ARGUMENTS.has(name) && !draft[name])) return;
  const field = draft[name];
  if (field && "nesting" in field) {
    if (rest.length > 0 && field.nesting !== "single") field.computed = true;
    expose(field.schema, rest, addMissing);
  } else if (field) {
    // Tags are read to be passed on, and must follow the configuration.
    if (field.type !== "dynamic" && name !== "tags") draft[name] = { ...field, computed: true };
  } else if (addMissing) {
    const nest = (type: Type, member: string): Type => ["list", ["object", { [member]: type }]];
    draft[name] = { type: rest.reduceRight(nest, "string"), computed: true };
  }
}

/** Terraform refuses a set of blocks with a dynamic attribute at any depth. */
function finish(draft: Draft): Schema {
  return mapValues(draft, (field) => {
    if ("type" in field) return field;
    const isList = field.nesting === "set" && holdsDynamic(field);
    return { ...field, nesting: isList ? "list" : field.nesting, schema: finish(field.schema) };
  });
}

function holdsDynamic(field: Attribute | DraftBlock): boolean {
  return "type" in field
    ? JSON.stringify(field.type).includes('"dynamic"')
    : Object.values(field.schema).some(holdsDynamic);
}
