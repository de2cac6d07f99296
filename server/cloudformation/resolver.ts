import { parseArn } from "../../common/arn";
import { ParameterStore } from "../ssm/parameter-store";
import type { World } from "../world/world";
import { Ledger } from "./ledger";
import type { Revision, Settings, Stack, StackOutput, StackResource } from "./model";
import { attributeOf } from "./resources/catalog";
import { Inventor } from "./resources/invent";
import { placeholderAttribute, placeholderRef } from "./resources/placeholder-values";
import { parametersOf, planOf } from "./revisions";
import { Evaluator, type Scope } from "./template/evaluator";
import type { Plan, PlannedResource } from "./template/plan";
import {
  asText,
  type Fields,
  isFields,
  mapText,
  type Path,
  TemplateError,
  UNKNOWN,
  type Value,
} from "./template/values";

/** Evaluates one revision's template against the resources that its stack has now. */
export class Resolver {
  readonly plan: Plan;
  /** The logical ids whose values are still to come. */
  readonly pending = new Set<string>();
  private readonly ledger: Ledger;
  private readonly values: Map<string, Value>;
  private readonly evaluator: Evaluator;
  /** While set, `NoEcho` parameters count as unknown. */
  private hiding = false;
  private metSecret = false;

  constructor(
    private readonly world: World,
    private readonly stack: Stack,
    readonly revision: Revision,
  ) {
    this.ledger = world.use(Ledger);
    this.plan = planOf(stack, revision);
    this.values = parametersOf(stack, this.plan.template, revision);
    const scope: Scope = {
      conditions: this.plan.conditions,
      parameter: (name) => this.parameter(name),
      resource: (logicalId, attribute) => this.resourceValue(logicalId, attribute),
      importValue: (name, path) => this.importValue(name, path),
      stackOutput: (reference, path) => this.stackOutput(reference, path),
    };
    this.evaluator = new Evaluator(this.plan.template, scope);
  }

  settings(logicalId: string): Settings {
    const { body, needs, deletionPolicy, replacePolicy } = this.plan.resources.get(logicalId) as PlannedResource;
    const path = ["Resources", logicalId, "Properties"];
    const evaluate = (): Fields => {
      const value = this.evaluator.evaluate(body.Properties ?? {}, path) ?? {};
      if (isFields(value)) return value;
      throw new TemplateError("Template error: Properties must be an object", path);
    };
    this.metSecret = false;
    const written = evaluate();
    const needed = needs.flatMap((name) => this.ledger.resource(this.stack.id, name) ?? []);
    const secret = this.metSecret;
    return {
      properties: mapText(written, (text) => this.dereference(text, path)),
      shown: JSON.stringify(secret ? this.starred(evaluate) : written),
      secret: secret || needed.some(({ settings }) => settings.secret),
      metadata: body.Metadata && this.evaluator.evaluate(body.Metadata, ["Resources", logicalId, "Metadata"]),
      stackTags: this.revision.tags,
      needs: needed.map(({ key }) => key),
      deletionPolicy,
      replacePolicy,
    };
  }

  outputs(): StackOutput[] {
    return this.plan.outputs.map((key) => {
      const { Value = "", Description, Export } = this.plan.template.outputs.get(key)?.body ?? {};
      const text = (value: Value | undefined, field: string): string | undefined => {
        const path = ["Outputs", key, field];
        const result = value === undefined ? undefined : this.evaluator.evaluate(value, path);
        if (typeof result !== "object") return result;
        const detail = `The ${field} field of every Outputs member must evaluate to a String, and that of ${key} does not.`;
        throw new TemplateError(`Template format error: ${detail}`, path);
      };
      return {
        OutputKey: key,
        OutputValue: text(Value, "Value") ?? "",
        Description: text(Description, "Description"),
        ExportName: text(isFields(Export) ? Export.Name : undefined, "Export"),
      };
    });
  }

  private starred(evaluate: () => Fields): Fields {
    this.hiding = true;
    try {
      return mapText(evaluate(), (text) => text.replaceAll(UNKNOWN, "****"));
    } finally {
      this.hiding = false;
    }
  }

  private parameter(name: string): Value | undefined {
    if (!this.plan.template.parameters.get(name)?.noEcho) return this.values.get(name);
    this.metSecret = true;
    return this.hiding ? UNKNOWN : this.values.get(name);
  }

  private resourceValue(logicalId: string, attribute: string | undefined): Value {
    if (!this.plan.resources.has(logicalId)) return this.impliedValue(logicalId, attribute);
    const resource: StackResource | undefined = this.ledger.resource(this.stack.id, logicalId);
    if (!resource?.made || this.pending.has(logicalId)) return UNKNOWN;
    return attribute === undefined ? resource.physicalId : attributeOf(this.world, this.stack, resource, attribute);
  }

  /** For a resource that a transform would have added, such as SAM's `ServerlessRestApi`. */
  private impliedValue(logicalId: string, attribute: string | undefined): Value {
    const { id, name, account, region } = this.stack;
    const type = logicalId.endsWith("Role") ? "AWS::IAM::Role" : "AWS::Serverless::Api";
    const invent = new Inventor(`${id}/${logicalId}`);
    const subject = { type, logicalId, stackName: name, account, region, properties: {}, invent };
    return attribute === undefined ? placeholderRef(subject) : placeholderAttribute(subject, attribute);
  }

  private importValue(name: string, path: Path): Value {
    const found = this.ledger.findExport(this.stack, name);
    if (!found) throw new TemplateError(`No export named ${name} found`, path);
    return found.output.OutputValue;
  }

  private stackOutput({ StackName, OutputName, Region, RoleArn }: Fields, path: Path): Value {
    const account = parseArn(asText(RoleArn))?.account ?? this.stack.account;
    const stack = this.ledger.findStack({ account, region: asText(Region ?? this.stack.region) }, asText(StackName));
    const output = stack?.outputs.find(({ OutputKey }) => OutputKey === OutputName);
    if (!output)
      throw new TemplateError(`No output named ${asText(OutputName)} found in stack ${asText(StackName)}`, path);
    return output.OutputValue;
  }

  /** Fills in `{{resolve:ssm:NAME}}`. References to secrets stay as they are written. */
  private dereference(text: string, path: Path): string {
    return text.replace(/\{\{resolve:ssm:([\w./:-]{1,2048})\}\}/g, (_whole, name: string) => {
      const found = this.world.use(ParameterStore).find(this.stack, name);
      if (found) return found.value;
      throw new TemplateError(`Unable to fetch parameters [${name}] from parameter store for this account.`, path);
    });
  }
}
