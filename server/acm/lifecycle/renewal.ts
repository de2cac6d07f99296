import { DAY } from "../../../common/duration";
import { Resolver } from "../../world/dns/resolver";
import type { World } from "../../world/world";
import {
  type Issued,
  isEligibleForRenewal,
  isPending,
  isRenewing,
  mapChanged,
  type Obstacle,
  type Renewal,
  type Validation,
} from "../certificate";
import { askForApproval, mailDomain } from "../validation/mail";
import { simulatedFailure } from "../validation/review";
import { issue } from "./issue";
import type { Pass } from "./pass";
import { authorityObstacle } from "./private-authority";

const PRIVATE_RENEWAL_DAYS = 60;
/** From here on, a name that ACM could not prove by itself is the owner's to prove. */
const HELP_DAYS = 45;

export function renewalStart(world: World, { type, body }: Issued): number {
  return body.notAfter - (type === "PRIVATE" ? PRIVATE_RENEWAL_DAYS : world.rules.publicRenewalDays) * DAY;
}

export function startRenewal(certificate: Issued, now: number, isRequested?: boolean): Issued {
  const validations = certificate.validations.map(
    ({ domain, method, validationDomain }): Validation => ({
      domain,
      method,
      validationDomain,
      status: "PENDING_VALIDATION",
    }),
  );
  return {
    ...certificate,
    renewal: { status: "PENDING_AUTO_RENEWAL", startedAt: now, updatedAt: now, validations, isRequested },
  };
}

/** Starts a renewal that is due, and takes one that is under way as far as it can go now. */
export function progressRenewal(pass: Pass, given: Issued): Issued {
  const { world, now } = pass;
  const isEligible = isEligibleForRenewal(given);
  const isDue = isEligible && !isRenewing(given) && pass.reached(renewalStart(world, given));
  const certificate = isDue ? startRenewal(given, now) : given;
  if (!isRenewing(certificate) || !(isEligible || certificate.renewal.isRequested)) return certificate;
  const { renewal } = certificate;
  if (!pass.reached(renewal.startedAt + world.lag("renewal"))) return certificate;

  const needsHelp = renewal.isRequested || pass.reached(certificate.body.notAfter - HELP_DAYS * DAY);
  const validations = mapChanged(pass.proveByDns(certificate.account, renewal.validations), (validation) =>
    validation.method === "EMAIL" && isPending(validation)
      ? proveOrAsk(pass, certificate, validation, needsHelp)
      : validation,
  );
  const isProved = pass.allProved(certificate, validations);
  const obstacle =
    simulatedFailure(world, certificate.names) ?? (isProved ? lastObstacle(pass, certificate) : undefined);
  if (isProved && !obstacle) {
    const renewed: Renewal = { status: "SUCCESS", startedAt: renewal.startedAt, updatedAt: now, validations };
    return issue(world, { ...certificate, renewal: renewed });
  }
  // Trouble with a private CA leaves the status as it is, as was seen on AWS.
  const awaitsOwner = certificate.type !== "PRIVATE" && (obstacle || (needsHelp && validations.some(isPending)));
  const status = awaitsOwner ? "PENDING_VALIDATION" : "PENDING_AUTO_RENEWAL";
  const isSame =
    status === renewal.status && validations === renewal.validations && obstacle?.reason === renewal.obstacle?.reason;
  return isSame
    ? certificate
    : { ...certificate, renewal: { ...renewal, status, validations, obstacle, updatedAt: now } };
}

function lastObstacle(pass: Pass, certificate: Issued): Obstacle | undefined {
  return certificate.type === "PRIVATE" ? authorityObstacle(pass.world, certificate) : pass.caaObstacle(certificate);
}

function proveOrAsk(pass: Pass, certificate: Issued, validation: Validation, needsHelp: boolean): Validation {
  if (pass.world.rules.renewsOverHttps && servesCertificate(pass, certificate, validation.domain)) {
    return { ...validation, status: "SUCCESS" };
  }
  return needsHelp && !validation.mail
    ? { ...validation, mail: askForApproval(pass.world, certificate, validation) }
    : validation;
}

/** The HTTPS check of 2018: whether the name, with or without `www`, leads to a resource that uses the certificate. */
function servesCertificate(pass: Pass, { users }: Issued, domain: string): boolean {
  const bare = mailDomain({ domain });
  const reached = [bare, `www.${bare}`].flatMap((host) =>
    pass.world
      .use(Resolver)
      .resolve(host, "A")
      .steps.map((step) => step.name),
  );
  for (const name of reached) pass.lookedUp.add(name);
  return users.some(
    ({ dnsName }) => dnsName && (reached.includes(dnsName) || reached.includes(`dualstack.${dnsName}`)),
  );
}
