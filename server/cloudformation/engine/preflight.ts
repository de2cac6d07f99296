import { DnsData } from "../../world/dns/zones";
import type { World } from "../../world/world";
import { checkExports } from "../exports";
import { Ledger } from "../ledger";
import type { Revision, Stack } from "../model";
import { Resolver } from "../resolver";
import { parameterValue } from "../template/parameters";
import { asText, guessIn, TemplateError } from "../template/values";

/** What AWS checks after it has accepted a request, and before it touches a resource. */
export function preflight(world: World, stack: Stack, revision: Revision): void {
  const ledger = world.use(Ledger);
  const resolver = new Resolver(world, stack, revision);
  for (const { key, value, resolved = value } of revision.parameters) {
    const parameter = resolver.plan.template.parameters.get(key);
    if (parameter?.itemType !== "AWS::Route53::HostedZone::Id") continue;
    for (const id of [parameterValue(parameter, resolved)].flat()) {
      if (guessIn(id) || world.use(DnsData).zones.get(asText(id))?.account === stack.account) continue;
      const detail = `parameter value ${asText(id)} for parameter name ${key} does not exist`;
      throw new TemplateError(`Parameter validation failed: ${detail}`, ["Parameters", key]);
    }
  }
  const missing = revision.imports.find((name) => !ledger.findExport(stack, name));
  if (missing !== undefined)
    throw new TemplateError(`No export named ${missing} found`, resolver.plan.imports.get(missing));

  for (const logicalId of resolver.plan.resources.keys()) resolver.pending.add(logicalId);
  checkExports(ledger, stack, resolver.outputs());
}
