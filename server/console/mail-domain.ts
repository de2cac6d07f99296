import { canonicalName, selfAndAncestors } from "../../common/domain-names";
import { mailDomain } from "../acm/validation/mail";
import { Resolver } from "../world/dns/resolver";
import type { World } from "../world/world";

/**
 * Where the console has a name's mail sent: the nearest domain at or above it with an MX record, else the name itself.
 * The API does no such look-up, so the page passes the answer as `ValidationDomain`.
 */
export function consoleMailDomain(world: World, name: string): { domain: string; hasMx: boolean } {
  const own = mailDomain({ domain: canonicalName(name) });
  const found = selfAndAncestors(own).find(
    (domain) => domain.includes(".") && world.use(Resolver).resolve(domain, "MX").values.length > 0,
  );
  return { domain: found ?? own, hasMx: found !== undefined };
}
