import { selfAndAncestors, withoutWildcard } from "../../../common/domain-names";
import type { Finding } from "../../../common/findings";
import { type Caa, parseCaa } from "../../world/dns/record-values";
import { type Lookup, Resolver } from "../../world/dns/resolver";
import type { World } from "../../world/world";
import type { Obstacle } from "../certificate";
import { byCommand, whereAnswered } from "./dns-findings";

const AMAZON_CAS = ["amazon.com", "amazontrust.com", "awstrust.com", "amazonaws.com"];
const KNOWN_TAGS = ["issue", "issuewild", "iodef", "issuemail", "contactemail", "contactphone"];
const CRITICAL = 128;

/** Climbs from a name to the first CAA records, through CNAMEs, and says whether they forbid Amazon (RFC 8659). */
export function checkCaa(world: World, domain: string, onLookup?: (name: string) => void): Obstacle | undefined {
  const resolver = world.use(Resolver);
  for (const name of selfAndAncestors(withoutWildcard(domain))) {
    const { steps, values } = resolver.resolve(name, "CAA");
    for (const step of steps) onLookup?.(step.name);
    const records = values.flatMap((value) => parseCaa(value) ?? []);
    if (records.length === 0) continue;
    const tag = domain.startsWith("*.") && records.some((record) => record.tag === "issuewild") ? "issuewild" : "issue";
    const unknown = records.find((record) => record.flags & CRITICAL && !KNOWN_TAGS.includes(record.tag));
    if (!unknown && allowsAmazon(records.filter((record) => record.tag === tag))) return undefined;
    const holder = steps.at(-1) as Lookup;
    const via = holder.name === name ? "" : `, reached by a CNAME from ${name},`;
    const problem = unknown
      ? `have the critical tag ${unknown.tag}, which no CA knows`
      : `name no Amazon CA under ${tag}`;
    const mended = unknown
      ? values.filter((value) => parseCaa(value)?.tag !== unknown.tag)
      : [...values, `0 ${tag} "amazon.com"`];
    const command = mended.length > 0 ? byCommand(holder, "CAA", mended) : ".";
    const finding: Finding = {
      code: "CAA_FORBIDS",
      domain,
      message: `The CAA records of ${holder.name}${via} ${problem}: ${values.join(", ")}.`,
      fix: `${unknown ? "Remove that value from" : `Add 0 ${tag} "amazon.com" to`} the CAA record of ${holder.name}, ${whereAnswered(holder)}${command}`,
    };
    return { reason: "CAA_ERROR", finding };
  }
  return undefined;
}

function allowsAmazon(records: readonly Caa[]): boolean {
  return (
    records.length === 0 ||
    records.some(({ value }) => AMAZON_CAS.includes(value.replace(/;.*/, "").trim().toLowerCase()))
  );
}
