import { isWithin, withoutWildcard } from "../../../common/domain-names";
import { Faults } from "../../aws/faults";
import type { World } from "../../world/world";
import type { FailureReason, Obstacle } from "../certificate";
import { splitAtSuffix } from "./public-suffixes";

const AMAZON_DOMAINS = [
  "amazonaws.com",
  "cloudfront.net",
  "elasticbeanstalk.com",
  "amazon.com",
  "awsapps.com",
  "on.aws",
];
const EXAMPLE_DOMAINS = ["example.com", "example.net", "example.org"];

/** What AWS would hold against a name before it offers any validation. */
export function reviewName(world: World, domain: string): Obstacle | undefined {
  const name = withoutWildcard(domain);
  const parsed = splitAtSuffix(name);
  if (!parsed.isIcann || !parsed.domain) {
    const message = parsed.isIcann
      ? `${name} is a public suffix, which nobody can own.`
      : `.${parsed.publicSuffix} is not a public top-level domain.`;
    return obstacle(
      "INVALID_PUBLIC_DOMAIN",
      domain,
      message,
      "Use a name under a public domain, or request a private certificate.",
    );
  }
  const reason = "ADDITIONAL_VERIFICATION_REQUIRED";
  const amazons = AMAZON_DOMAINS.find((owned) => isWithin(name, owned));
  if (amazons)
    return obstacle(
      reason,
      domain,
      `${amazons} belongs to Amazon.`,
      "Use a domain of your own, and point it at the AWS name.",
    );
  if (world.settings.strict && EXAMPLE_DOMAINS.includes(parsed.domain)) {
    return obstacle(
      reason,
      domain,
      `AWS does not issue for ${parsed.domain}.`,
      "Use another domain, or run without --strict.",
    );
  }
  return undefined;
}

/** The first failure that `POST faults` has set for one of these names. */
export function simulatedFailure(world: World, names: readonly string[]): Obstacle | undefined {
  const faults = world.use(Faults);
  for (const domain of names) {
    const reason = faults.failureReason(domain) ?? faults.failureReason(withoutWildcard(domain));
    if (reason)
      return obstacle(
        reason as FailureReason,
        domain,
        "A simulated fault is set for this name.",
        "Clear it with DELETE /_localacm/faults.",
      );
  }
  return undefined;
}

/** An obstacle whose finding has AWS's reason as its code. */
export function obstacle(reason: FailureReason, domain: string, message: string, fix: string): Obstacle {
  return { reason, finding: { code: reason, domain, message, fix } };
}
