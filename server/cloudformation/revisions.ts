import { randomUUID } from "node:crypto";
import { partitionOf } from "../../common/arn";
import { ParameterStore } from "../ssm/parameter-store";
import type { World } from "../world/world";
import { requireCapabilities } from "./capabilities";
import { RefusedTemplate, validationError } from "./errors";
import type { BoundParameter, Revision, StackIdentity, Tag } from "./model";
import { catalog } from "./resources/catalog";
import { readDocument } from "./template/document";
import { bindParameters, parameterValue } from "./template/parameters";
import { checkTemplate, type Plan, type PSEUDO_PARAMETERS, planTemplate } from "./template/plan";
import { readTemplate, type Template } from "./template/template";
import { TemplateError, type Value } from "./template/values";

/** What CreateStack, UpdateStack and CreateChangeSet have in common. What is left out stays as it was. */
export interface Proposal {
  readonly body: string;
  readonly Parameters?: readonly { ParameterKey?: string; ParameterValue?: string; UsePreviousValue?: boolean }[];
  readonly Tags?: readonly Tag[];
  readonly Capabilities?: readonly string[];
  readonly NotificationARNs?: readonly string[];
  readonly RoleARN?: string;
}

/** A revision is never changed, so its plan is worked out once and kept until its stack comes to rest. */
const plans = new WeakMap<Revision, Plan>();

function refusingFaults<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof TemplateError ? new RefusedTemplate(error) : error;
  }
}

/** A template that is sound as far as can be told without parameters. */
export function soundTemplate(body: string): Template {
  return refusingFaults(() => {
    const template = readTemplate(readDocument(body).root);
    checkTemplate(template, catalog);
    return template;
  });
}

/** The values of a revision's parameters and pseudo parameters. */
export function parametersOf(
  stack: StackIdentity,
  template: Template,
  { parameters, notificationArns }: Pick<Revision, "parameters" | "notificationArns">,
): Map<string, Value> {
  const partition = partitionOf(stack.region);
  const pseudo: Record<(typeof PSEUDO_PARAMETERS)[number], Value> = {
    "AWS::AccountId": stack.account,
    "AWS::NotificationARNs": notificationArns,
    "AWS::Partition": partition,
    "AWS::Region": stack.region,
    "AWS::StackId": stack.id,
    "AWS::StackName": stack.name,
    "AWS::URLSuffix": partition === "aws-cn" ? "amazonaws.com.cn" : "amazonaws.com",
  };
  const values = new Map(Object.entries(pseudo));
  for (const { key, value, resolved } of parameters) {
    const declared = template.parameters.get(key);
    if (declared) values.set(key, parameterValue(declared, resolved ?? value));
  }
  return values;
}

export function planOf(stack: StackIdentity, revision: Revision): Plan {
  let plan = plans.get(revision);
  if (!plan) {
    const template = readTemplate(readDocument(revision.body).root);
    const values = parametersOf(stack, template, revision);
    plan = planTemplate(template, catalog, (name) => values.get(name));
    plans.set(revision, plan);
  }
  return plan;
}

export function forgetPlan(revision: Revision): void {
  plans.delete(revision);
}

/** Checks all that AWS checks before it answers. It stores nothing. */
export function prepareRevision(world: World, stack: StackIdentity, proposal: Proposal, last?: Revision): Revision {
  return refusingFaults(() => {
    const template = readTemplate(readDocument(proposal.body).root);
    const parameters = bind(world, stack, template, givenParameters(proposal, last));
    const notificationArns = proposal.NotificationARNs ?? last?.notificationArns ?? [];
    const values = parametersOf(stack, template, { parameters, notificationArns });
    const plan = hidingSecrets(parameters, () => planTemplate(template, catalog, (name) => values.get(name)));
    requireCapabilities(plan.template, proposal.Capabilities ?? []);
    const revision: Revision = {
      id: randomUUID(),
      stackId: stack.id,
      body: proposal.body,
      description: template.description,
      parameters,
      tags: proposal.Tags ?? last?.tags ?? [],
      capabilities: proposal.Capabilities ?? [],
      notificationArns,
      roleArn: proposal.RoleARN ?? last?.roleArn,
      imports: [...plan.imports.keys()],
      macros: [...plan.macros].map(([name, path]) => ({ name, path })),
      resourceCount: plan.resources.size,
    };
    plans.set(revision, plan);
    return revision;
  });
}

/** The text with each `NoEcho` value starred out, in any case: services write names in lower case. */
export function withoutSecrets(text: string, parameters: readonly BoundParameter[]): string {
  const secrets = parameters.flatMap(({ noEcho, value, resolved = value }) =>
    noEcho ? [resolved, ...resolved.split(",")] : [],
  );
  // The longest first, or the rest of one that starts with another would show.
  return [...new Set(secrets.map((secret) => secret.trim()))]
    .filter((secret) => secret !== "")
    .sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replace(new RegExp(secret.replace(/\W/g, "\\$&"), "gi"), "****"), text);
}

function hidingSecrets<T>(parameters: readonly BoundParameter[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    // Only the faults found in evaluating can quote a value.
    if (!(error instanceof TemplateError && error.message.startsWith("Template error: "))) throw error;
    throw new TemplateError(withoutSecrets(error.message, parameters), error.path);
  }
}

function givenParameters({ Parameters = [] }: Proposal, last: Revision | undefined): Map<string, string> {
  const given = new Map<string, string>();
  for (const { ParameterKey: key = "", ParameterValue, UsePreviousValue } of Parameters) {
    const invalid = (detail: string): Error => validationError(`Invalid input for parameter key ${key}. ${detail}`);
    if (UsePreviousValue && ParameterValue) {
      throw invalid("Cannot specify usePreviousValue as true and non empty value for a parameter");
    }
    const value = UsePreviousValue ? last?.parameters.find((bound) => bound.key === key)?.value : ParameterValue;
    if (value !== undefined) given.set(key, value);
    else if (UsePreviousValue) {
      throw invalid("Cannot specify usePreviousValue as true for a parameter key not in the previous template");
    } else throw invalid("Need to specify either usePreviousValue as true or a value for the parameter");
  }
  return given;
}

function bind(world: World, stack: StackIdentity, template: Template, given: Map<string, string>): BoundParameter[] {
  const missing: BoundParameter[] = [];
  const bound = [...bindParameters(template.parameters, given)].map(([key, value]) => {
    const { fromStore, noEcho = false } = template.parameters.get(key) ?? {};
    const resolved = fromStore ? world.use(ParameterStore).find(stack, value)?.value : undefined;
    if (fromStore && resolved === undefined) missing.push({ key, value, noEcho });
    return { key, value, resolved, noEcho };
  });
  if (!missing[0]) return bound;
  const names = missing.map(({ value }) => value).join(", ");
  const message = `Unable to fetch parameters [${names}] from parameter store for this account.`;
  throw new TemplateError(message, ["Parameters", missing[0].key]);
}
