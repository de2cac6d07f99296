import type { Finding } from "../common/findings";
import { Certificates } from "./acm/certificates";
import { explainCertificate } from "./acm/explain";
import type { World } from "./world/world";

/** The findings for an ARN or a domain, or `undefined` if it names nothing. */
export async function explain(world: World, subject: string): Promise<Finding[] | undefined> {
  const certificates = world.use(Certificates);
  const byArn = certificates.get(subject);
  const found = byArn ? [byArn] : certificates.named(subject);
  return found.length > 0 ? found.flatMap((certificate) => explainCertificate(world, certificate)) : undefined;
}
