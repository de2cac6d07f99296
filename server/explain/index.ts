import type { Finding } from "../../common/findings";
import { Certificates } from "../acm/certificates";
import { explainCertificate } from "../acm/explain";
import type { World } from "../world/world";

/** The findings for an ARN, a domain or a stack's name, or `undefined` if it names nothing. */
export async function explain(world: World, subject: string): Promise<Finding[] | undefined> {
  const certificates = world.use(Certificates);
  const byArn = certificates.get(subject);
  const found = byArn ? [byArn] : certificates.named(subject);
  if (found.length > 0) return found.flatMap((certificate) => explainCertificate(world, certificate));
  if (!world.store.holds("stacks")) return undefined;
  return (await import("../cloudformation/explain")).explainStacks(world, subject);
}
