import { randomUUID } from "node:crypto";
import { withoutWildcard } from "../../../common/domain-names";
import { HOUR } from "../../../common/duration";
import { Resolver } from "../../world/dns/resolver";
import { Mailbox } from "../../world/mailbox";
import type { World } from "../../world/world";
import { type Certificate, isRenewing, type Validation } from "../certificate";

export const VALIDATION_TIME = 72 * HOUR;
export const MAIL_SENDER = "no-reply@certificates.amazon.com";
const SYSTEM_MAILBOXES = ["admin", "administrator", "hostmaster", "postmaster", "webmaster"];
const MAX_WHOIS_CONTACTS = 3;

/** Where a name's mail goes: the validation domain if one was given, else the name less `www.` or `*.`. */
export function mailDomain({ domain, validationDomain }: Pick<Validation, "domain" | "validationDomain">): string {
  const name = withoutWildcard(validationDomain ?? domain);
  return name === withoutWildcard(domain) && /^www\..*\./.test(name) ? name.slice(4) : name;
}

/** The addresses that ACM writes to, and those of them at which mail arrives. */
export function addressees(world: World, validation: Validation): { recipients: string[]; reached: string[] } {
  const domain = mailDomain(validation);
  const contacts = world.rules.mailsWhoisContacts
    ? world.use(Mailbox).contacts(validation.domain).slice(0, MAX_WHOIS_CONTACTS)
    : [];
  const recipients = [...new Set([...contacts, ...SYSTEM_MAILBOXES.map((mailbox) => `${mailbox}@${domain}`)])];
  const takesMail = !world.settings.strict || world.use(Resolver).resolve(domain, "MX").values.length > 0;
  return { recipients, reached: takesMail ? recipients : contacts };
}

/** Mails the approval links for one name. Links that were sent before stay good for their own 72 hours. */
export function askForApproval(
  world: World,
  certificate: Certificate,
  validation: Validation,
): NonNullable<Validation["mail"]> {
  const { recipients, reached } = addressees(world, validation);
  const { domain } = validation;
  const challenge = validation.mail?.challenge ?? randomUUID();
  const text = [
    `Someone has asked Amazon to ${certificate.body ? "renew" : "issue"} a certificate for ${domain}.`,
    "",
    `Domain: ${domain}`,
    `AWS account ID: ${certificate.account}`,
    `AWS Region name: ${certificate.region}`,
    `Certificate ARN: ${certificate.arn}`,
    "",
    "If you agree, open this link within 72 hours and choose I Approve:",
  ].join("\n");
  const approval = { challenge, expiresAt: world.clock.now() + VALIDATION_TIME };
  for (const to of reached) {
    world.use(Mailbox).deliver({
      from: MAIL_SENDER,
      to,
      subject: `Certificate request for ${domain}`,
      text,
      domain,
      certificateArn: certificate.arn,
      approval,
    });
  }
  return { recipients, challenge };
}

/** The validations that mail can still settle: those of the request, or of its renewal. */
export function openValidations(certificate: Certificate): readonly Validation[] {
  if (certificate.status === "PENDING_VALIDATION") return certificate.validations;
  return isRenewing(certificate) ? certificate.renewal.validations : [];
}

export function withOpenValidation(certificate: Certificate, changed: Validation): Certificate {
  const validations = openValidations(certificate).map((validation) =>
    validation.domain === changed.domain ? changed : validation,
  );
  return isRenewing(certificate)
    ? { ...certificate, renewal: { ...certificate.renewal, validations } }
    : { ...certificate, validations };
}
