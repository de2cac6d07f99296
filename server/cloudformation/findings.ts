import type { World } from "../world/world";
import { brokenExport } from "./exports";
import { Ledger } from "./ledger";
import { isGone, type Stack, type StackFinding, type StackResource } from "./model";
import { contextOf, typeOf } from "./resources/catalog";
import { notModelled } from "./resources/placeholder";
import { ResourceFailure } from "./resources/resource-type";
import { withoutSecrets } from "./revisions";
import { TemplateError } from "./template/values";

/** Gives a resource's finding its place in the template. One from a nested stack is placed at the resource that nests it. */
function placed({ logicalId }: StackResource, finding: StackFinding): StackFinding {
  const inner = finding.path && finding.logicalId === undefined ? ["Properties", ...finding.path] : [];
  const name = finding.logicalId === undefined ? logicalId : `${logicalId}/${finding.logicalId}`;
  return { ...finding, logicalId: name, path: ["Resources", logicalId, ...inner] };
}

function explainResource(world: World, stack: Stack, resource: StackResource): StackFinding[] {
  if (!resource.physicalId || isGone(resource)) return [];
  const findings = typeOf(resource).explain?.(contextOf(world, stack, resource)) ?? [];
  return findings.map((finding) => placed(resource, finding));
}

export function causesOfWait(world: World, stack: Stack, resource: StackResource): StackFinding[] {
  return explainResource(world, stack, resource).filter(({ code }) => code !== "NOT_MODELLED");
}

/** The findings that come with a resource's failure, or else one that gives its reason. */
export function failureFindings(resource: StackResource, error: unknown, reason: string): StackFinding[] {
  const { logicalId, type } = resource;
  if (error instanceof ResourceFailure && error.findings.length > 0) {
    return error.findings.map((finding) => placed(resource, finding));
  }
  const finding = placed(resource, {
    code: "RESOURCE_FAILED",
    domain: logicalId,
    message: `${logicalId} (${type}) failed: ${reason}`,
    fix: `Change ${logicalId} in the template, or what it refers to.`,
    path: error instanceof ResourceFailure ? error.path : undefined,
  });
  return [error instanceof TemplateError ? { ...finding, path: error.path } : finding];
}

export function templateFinding({ name }: Stack, { message, path }: TemplateError): StackFinding {
  const fixes: [RegExp, string, string][] = [
    [/^No export/, "EXPORT_MISSING", "Deploy the stack that exports it first, in the same account and region."],
    [
      /as it is in use/,
      "EXPORT_IN_USE",
      "Take the import out of those stacks first, or pass the value through SSM instead.",
    ],
    [
      /^Parameter validation/,
      "ZONE_MISSING",
      "Give the bare id of a hosted zone in this account. --zone NAME=ID makes one.",
    ],
  ];
  const [, code = "STACK_FAILED", fix = "Change the template."] =
    fixes.find(([pattern]) => pattern.test(message)) ?? [];
  return { code, domain: name, message, fix, path };
}

/** Why a stack waits or has failed, what will go wrong with it, and what about it was not simulated. */
export function explainStack(world: World, stack: Stack): StackFinding[] {
  const ledger = world.use(Ledger);
  const revision = ledger.revisionOf(stack);
  const findings = [...stack.failures];
  for (const resource of ledger.resourcesOf(stack.id)) {
    // Why a resource failed is among the stack's failures already.
    if (resource.retired || resource.status.endsWith("_FAILED")) continue;
    const hide = (text: string): string => withoutSecrets(text, revision?.parameters ?? []);
    const own = explainResource(world, stack, resource);
    findings.push(...(resource.settings.secret ? own.map((finding) => reworded(finding, hide)) : own));
  }
  const blocking = stack.reason?.startsWith("Delete canceled") ? brokenExport(ledger, stack, []) : undefined;
  if (blocking) {
    findings.push(templateFinding(stack, new TemplateError(stack.reason ?? "", ["Outputs", blocking.key])));
  }
  for (const { name, path } of stack.status === "DELETE_COMPLETE" ? [] : (revision?.macros ?? [])) {
    const fix = "Deploy the processed template instead: aws cloudformation get-template --template-stage Processed.";
    findings.push({ ...notModelled({ logicalId: name }, `The transform ${name} was not run.`, fix), path });
  }
  const distinct = findings.map(
    (finding) => [`${finding.logicalId} ${finding.code} ${finding.domain}`, finding] as const,
  );
  return [...new Map(distinct).values()];
}

export function reworded(finding: StackFinding, change: (text: string) => string): StackFinding {
  return { ...finding, domain: change(finding.domain), message: change(finding.message), fix: change(finding.fix) };
}
