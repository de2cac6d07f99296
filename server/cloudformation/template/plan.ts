import { Evaluator, type Scope } from "./evaluator";
import { cyclic, dependencyOrder } from "./graph";
import { expandLoops } from "./loops";
import { LANGUAGE_EXTENSIONS, type Resource, readTemplate, type Template } from "./template";
import { asText, formatError, isFields, isList, type Path, TemplateError, UNKNOWN, type Value } from "./values";

const DELETION_POLICIES = ["Delete", "Retain", "RetainExceptOnCreate", "Snapshot"] as const;
export type DeletionPolicy = (typeof DELETION_POLICIES)[number];

export interface PlannedResource extends Resource {
  /** `DependsOn`, and every resource that a live branch refers to. */
  readonly needs: readonly string[];
  readonly deletionPolicy: DeletionPolicy;
  readonly replacePolicy: DeletionPolicy;
}

/** What a template comes to with one set of parameters. */
export interface Plan {
  /** With its loops written out. */
  readonly template: Template;
  readonly conditions: { readonly [name: string]: boolean };
  /** Those whose condition holds, each after all that it needs. */
  readonly resources: ReadonlyMap<string, PlannedResource>;
  readonly outputs: readonly string[];
  /** The exports that it imports, and where. */
  readonly imports: ReadonlyMap<string, Path>;
  /** The transforms and macros that are not run, and where each is named. */
  readonly macros: ReadonlyMap<string, Path>;
}

/** What is known of resource types. */
export interface Catalog {
  exists(type: string): boolean;
  hasAttribute(type: string, attribute: string): boolean;
}

export const PSEUDO_PARAMETERS = [
  "AWS::AccountId",
  "AWS::NotificationARNs",
  "AWS::Partition",
  "AWS::Region",
  "AWS::StackId",
  "AWS::StackName",
  "AWS::URLSuffix",
] as const;

/** Follows the references of a template, to learn what needs what and to refuse those that lead nowhere. */
class Survey {
  readonly evaluator: Evaluator;
  readonly imports = new Map<string, Path>();
  readonly macros = new Map<string, Path>();
  private found: { name: string; path: Path }[] = [];

  constructor(
    private readonly template: Template,
    private readonly catalog: Catalog,
    scope: Pick<Scope, "parameter" | "dryRun">,
  ) {
    this.evaluator = new Evaluator(template, {
      ...scope,
      resource: (name, attribute, path) => this.note(name, attribute, path),
      importValue: (name, path) => {
        this.imports.set(name, path);
        return UNKNOWN;
      },
      stackOutput: () => UNKNOWN,
      macro: (name, path) => this.macros.set(name, path),
    });
  }

  private note(name: string, attribute: string | undefined, path: Path): Value {
    const type = this.template.resources.get(name)?.type;
    if (path[0] === "Conditions" || path[0] === "Rules") {
      const detail = `Cannot reference resources in the ${path[0]} block of the template`;
      throw formatError(`Unresolved dependencies [${name}]. ${detail}`, path);
    }
    if (attribute !== undefined && !type && !this.template.incomplete) {
      throw new TemplateError(`Template error: instance of Fn::GetAtt references undefined resource ${name}`, path);
    }
    if (attribute !== undefined && type && attribute !== UNKNOWN && !this.catalog.hasAttribute(type, attribute)) {
      const detail = `resource ${name} does not support attribute type ${attribute} in Fn::GetAtt`;
      throw new TemplateError(`Template error: ${detail}`, path);
    }
    // Otherwise it may be one that a transform would add.
    if (type || !this.template.incomplete) this.found.push({ name, path });
    return UNKNOWN;
  }

  /** The resources that an entry of Resources or Outputs refers to, which must all be among `live`. */
  references(section: "Resources" | "Outputs", id: string, live: ReadonlyMap<string, unknown>): typeof this.found {
    this.found = [];
    const resource = section === "Resources" ? this.template.resources.get(id) : undefined;
    for (const name of resource?.dependsOn ?? []) this.note(name, undefined, [section, id, "DependsOn"]);
    const body = (resource ?? this.template.outputs.get(id))?.body ?? {};
    for (const [key, value] of Object.entries(body)) this.evaluator.evaluate(value, [section, id, key]);
    const missing = this.found.filter(({ name }) => !live.has(name));
    if (missing[0]) {
      const names = [...new Set(missing.map(({ name }) => name))].join(", ");
      const detail = `Unresolved resource dependencies [${names}] in the ${section} block of the template`;
      throw formatError(detail, missing[0].path);
    }
    return this.found;
  }
}

function refuseCycles(graph: ReadonlyMap<string, readonly string[]>): void {
  const names = cyclic(graph);
  if (!names[0]) return;
  throw new TemplateError(`Circular dependency between resources: [${names.join(", ")}]`, ["Resources", names[0]]);
}

/** Finds the faults that a template has whatever its parameters are. */
export function checkTemplate(template: Template, catalog: Catalog): void {
  const strangers = [...template.resources].filter(([, { type }]) => !catalog.exists(type));
  if (strangers[0]) {
    const types = [...new Set(strangers.map(([, { type }]) => type))].join(", ");
    throw formatError(`Unrecognized resource types: [${types}]`, ["Resources", strangers[0][0], "Type"]);
  }
  const isParameter = (name: string): boolean =>
    template.parameters.has(name) || PSEUDO_PARAMETERS.some((pseudo) => pseudo === name);
  const survey = new Survey(template, catalog, {
    parameter: (name) => (isParameter(name) ? UNKNOWN : undefined),
    dryRun: true,
  });
  for (const name of template.conditions.keys()) survey.evaluator.condition(name, ["Conditions", name]);

  const certain = new Map<string, string[]>();
  for (const [section, entries] of [
    ["Resources", template.resources],
    ["Outputs", template.outputs],
  ] as const) {
    for (const [id, { condition }] of entries) {
      if (condition !== undefined) survey.evaluator.condition(condition, [section, id, "Condition"]);
      const found = survey.references(section, id, template.resources).filter(({ path }) => !path.includes("Fn::If"));
      if (section === "Resources") certain.set(id, [...new Set(found.map(({ name }) => name))]);
    }
  }
  refuseCycles(certain);
}

/** `parameter` gives the values of the parameters and pseudo parameters. */
export function planTemplate(written: Template, catalog: Catalog, parameter: Scope["parameter"]): Plan {
  const template = written.transforms.includes(LANGUAGE_EXTENSIONS)
    ? readTemplate(expandLoops(written.root, new Survey(written, catalog, { parameter }).evaluator))
    : written;
  checkTemplate(template, catalog);
  const survey = new Survey(template, catalog, { parameter });
  const { evaluator } = survey;
  checkRules(template, evaluator);

  const holds = (name: string | undefined): boolean =>
    name === undefined || evaluator.condition(name, ["Conditions", name]) !== false;
  const conditions = Object.fromEntries([...template.conditions.keys()].map((name) => [name, holds(name)]));
  const live = new Map([...template.resources].filter(([, { condition }]) => holds(condition)));
  const graph = new Map<string, string[]>();
  for (const id of live.keys()) {
    graph.set(id, [...new Set(survey.references("Resources", id, live).map(({ name }) => name))]);
  }
  refuseCycles(graph);
  const outputs = [...template.outputs].filter(([, { condition }]) => holds(condition)).map(([id]) => id);
  for (const id of outputs) survey.references("Outputs", id, live);

  const resources = new Map<string, PlannedResource>();
  for (const id of dependencyOrder(graph)) {
    const resource = live.get(id) as Resource;
    const policy = (key: string): DeletionPolicy => {
      const path = ["Resources", id, key];
      const value = evaluator.evaluate(resource.body[key] ?? "Delete", path) ?? "Delete";
      const known = DELETION_POLICIES.find((name) => name === value);
      if (known) return known;
      throw formatError(`Unrecognized ${key} ${JSON.stringify(value)} for resource ${id}`, path);
    };
    const policies = { deletionPolicy: policy("DeletionPolicy"), replacePolicy: policy("UpdateReplacePolicy") };
    resources.set(id, { ...resource, ...policies, needs: graph.get(id) ?? [] });
  }

  const macros = new Map(survey.macros);
  for (const name of template.transforms) if (name !== LANGUAGE_EXTENSIONS) macros.set(name, ["Transform"]);
  for (const [section, value] of Object.entries(template.root)) {
    const macro = isFields(value) ? value["Fn::Transform"] : undefined;
    if (isFields(macro)) macros.set(asText(macro.Name), [section, "Fn::Transform"]);
  }
  return { template, conditions, resources, outputs, imports: survey.imports, macros };
}

function checkRules(template: Template, evaluator: Evaluator): void {
  for (const [name, { RuleCondition = "true", Assertions }] of template.rules) {
    if (!isList(Assertions)) throw formatError(`Rule ${name} must have a list of Assertions.`, ["Rules", name]);
    if (!evaluator.truth(RuleCondition, ["Rules", name, "RuleCondition"])) continue;
    for (const [index, assertion] of Assertions.entries()) {
      const path = ["Rules", name, "Assertions", index];
      const { Assert = "", AssertDescription = `rule ${name}` } = isFields(assertion) ? assertion : {};
      if (evaluator.truth(Assert, [...path, "Assert"]) === false) {
        throw new TemplateError(`Parameter validation failed: assertion error: ${asText(AssertDescription)}`, path);
      }
    }
  }
}
