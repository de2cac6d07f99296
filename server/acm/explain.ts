import type { Finding } from "../../common/findings";
import { shellWord } from "../../common/text";
import { isoSeconds } from "../world/events";
import type { World } from "../world/world";
import { DEFAULT_EXPIRY_DAYS } from "./account-configurations";
import {
  type Certificate,
  daysLeft,
  type Issued,
  isEligibleForRenewal,
  isIssued,
  isPending,
  isRenewing,
  type Validation,
} from "./certificate";
import { authorityObstacle } from "./lifecycle/private-authority";
import { renewalStart } from "./lifecycle/renewal";
import { Refusals } from "./refusals";
import { checkCaa } from "./validation/caa";
import { checkDns } from "./validation/dns-check";
import { explainDnsCheck } from "./validation/dns-findings";
import { addressees, mailDomain } from "./validation/mail";
import { splitAtSuffix } from "./validation/public-suffixes";
import { simulatedFailure } from "./validation/review";

/** All that is wrong with a certificate, or is going to be. Empty when nothing is. */
export function explainCertificate(world: World, certificate: Certificate): Finding[] {
  const refusal = world.use(Refusals).last(certificate.arn);
  // What was just refused is the likeliest reason for asking.
  return [...(refusal ? [refusal] : []), ...byStatus(world, certificate)];
}

function byStatus(world: World, certificate: Certificate): Finding[] {
  const { status, validations, failure, domainName = "" } = certificate;
  const unproved = validations.filter((validation) => validation.status !== "SUCCESS");
  if (status === "PENDING_VALIDATION") {
    // Until review there is no record to write and no mail to approve.
    if (!certificate.isReviewed) return [];
    return [
      ...unproved.flatMap((validation) => unprovedName(world, certificate, validation)),
      ...caaFindings(world, certificate),
    ];
  }
  if (failure) return [{ ...failure.finding, fix: `${failure.finding.fix} ${REQUEST_AGAIN}` }];
  if (status === "VALIDATION_TIMED_OUT") {
    const message = `Not validated within 72 hours: ${unproved.map(({ domain }) => domain).join(", ")}.`;
    const causes = unproved.flatMap((validation) =>
      validation.method === "DNS" ? recordFindings(world, certificate, validation) : [],
    );
    return [...causes, { code: status, domain: domainName, message, fix: REQUEST_AGAIN }];
  }
  return isIssued(certificate) ? lookAhead(world, certificate) : afterLife(world, certificate as Issued);
}

const REQUEST_AGAIN = "This request is over for good: delete it and request a new certificate.";

function unprovedName(world: World, certificate: Certificate, validation: Validation): Finding[] {
  if (validation.method === "DNS") return recordFindings(world, certificate, validation);
  if (!validation.mail) return [];
  const { domain, mail } = validation;
  const isReached = addressees(world, validation).reached.length > 0;
  const sentTo = mailDomain(validation);
  const apex = splitAtSuffix(sentTo).domain ?? sentTo;
  const lost = isReached ? "" : ` None of it arrives, as ${sentTo} has no MX record.`;
  const missed = apex === sentTo ? "" : ` Nothing was sent to ${apex}.`;
  const resend =
    apex === sentTo
      ? "ResendValidationEmail sends it again."
      : `To have it sent to ${apex}, give that as the ValidationDomain, in the request or to ResendValidationEmail.`;
  const act = isReached
    ? `To approve it: localacm mail approve ${shellWord(domain)}`
    : `Give ${sentTo} an MX record first.`;
  return [
    {
      code: "AWAITING_EMAIL",
      domain,
      message: `Nobody has approved the mail sent to ${mail.recipients.join(", ")}. Its links last 72 hours.${lost}${missed}`,
      fix: `${resend} ${act}`,
    },
  ];
}

function recordFindings(world: World, { account }: Certificate, { domain }: Validation): Finding[] {
  const check = checkDns(world, account, domain);
  return check.passes || world.settings.autoIssue ? [] : [explainDnsCheck(world, account, check)];
}

function caaFindings(world: World, { type, names }: Certificate): Finding[] {
  return type === "AMAZON_ISSUED" && !world.settings.autoIssue
    ? names.flatMap((name) => checkCaa(world, name)?.finding ?? [])
    : [];
}

/** What stands between an issued certificate and its next renewal. */
function lookAhead(world: World, certificate: Issued): Finding[] {
  const { type, migration, body } = certificate;
  const isEligible = isEligibleForRenewal(certificate) || (isRenewing(certificate) && certificate.renewal.isRequested);
  const isNearEnd =
    type === "IMPORTED"
      ? daysLeft(body, world.clock.now()) <= DEFAULT_EXPIRY_DAYS
      : world.clock.now() >= renewalStart(world, certificate);
  const pending = isRenewing(certificate)
    ? certificate.renewal.validations.filter(isPending)
    : certificate.validations.filter(({ method }) => method === "DNS");
  const obstacle = type === "IMPORTED" ? undefined : simulatedFailure(world, certificate.names);
  const blockers = [
    ...pending.flatMap((validation) => unprovedName(world, certificate, validation)),
    ...caaFindings(world, certificate),
    ...[obstacle, type === "PRIVATE" && isEligible ? authorityObstacle(world, certificate) : undefined].flatMap(
      (found) => found?.finding ?? [],
    ),
  ];
  const consequence = `Until this is put right the certificate is not renewed, and it expires at ${isoSeconds(body.notAfter)}.`;
  const migrating = migration?.status === "PENDING_DOMAIN_VALIDATION" ? migration.validations.filter(isPending) : [];
  return [
    ...(isNearEnd && !isEligible ? [notRenewable(certificate, "expires")] : []),
    ...blockers.map((finding) => ({ ...finding, message: `${finding.message} ${consequence}` })),
    ...migrating.flatMap((validation) => recordFindings(world, certificate, validation)),
  ];
}

function afterLife(world: World, certificate: Issued): Finding[] {
  const { status, domainName = "", revocation, renewal, body, type } = certificate;
  const fix =
    type === "IMPORTED"
      ? "Re-import a valid certificate under the same ARN."
      : "Request a new certificate, and move its users to it.";
  if (revocation)
    return [
      {
        code: status,
        domain: domainName,
        message: `It was revoked at ${isoSeconds(revocation.at)} (${revocation.reason}).`,
        fix,
      },
    ];
  const expired = { code: status, domain: domainName, message: `It expired at ${isoSeconds(body.notAfter)}.`, fix };
  if (renewal?.status !== "FAILED") return [{ ...notRenewable(certificate, "expired"), fix }, expired];
  const unproved = renewal.validations.filter((validation) => validation.status === "FAILED");
  const causes = [
    ...unproved.flatMap((validation) => unprovedName(world, certificate, validation)),
    ...(renewal.obstacle ? [renewal.obstacle.finding] : []),
  ];
  return [...causes.map((cause) => (cause.code === "AWAITING_EMAIL" ? { ...cause, fix } : cause)), expired];
}

function notRenewable({ type, domainName = "", body }: Issued, ends: "expires" | "expired"): Finding {
  const isImport = type === "IMPORTED";
  const cause = isImport
    ? "ACM never renews an imported certificate"
    : "ACM renews only a certificate that is in use, or was exported since it was last issued";
  return {
    code: "NOT_RENEWABLE",
    domain: domainName,
    message: `${cause}. This one ${ends} at ${isoSeconds(body.notAfter)}.`,
    fix: isImport
      ? "Re-import a newer certificate under the same ARN."
      : "Attach it to a load balancer or another service, or export it.",
  };
}
