// The EventBridge events, Health events and mail that tell an owner what happened to a certificate.

import { regionalArn } from "../../../common/arn";
import { DAY } from "../../../common/duration";
import { Events, isoSeconds } from "../../world/events";
import { Mailbox } from "../../world/mailbox";
import type { World } from "../../world/world";
import { daysLeft, type Issued, keyPairOrigin } from "../certificate";
import { MAIL_SENDER } from "../validation/mail";

export function announceAvailable(
  world: World,
  certificate: Issued,
  action: "ISSUANCE" | "RENEWAL" | "IMPORT" | "REIMPORT",
): void {
  publish(world, certificate, "Available", {
    Action: action,
    ...state(certificate),
    CertificateCreatedDate: isoSeconds(certificate.createdAt),
    DaysToExpiry: daysLeft(certificate.body, world.clock.now()),
  });
  if (action === "RENEWAL") publishHealth(world, certificate, STATE_CHANGE, "was renewed");
}

export function announceApproachingExpiry(world: World, certificate: Issued): void {
  publish(world, certificate, "Approaching Expiration", {
    DaysToExpiry: daysLeft(certificate.body, world.clock.now()),
  });
}

/** `noticeDays` is the step of the schedule that this notice stands for. */
export function announceStalledRenewal(world: World, certificate: Issued, noticeDays: number): void {
  const { type, renewal, validations, arn, domainName = "" } = certificate;
  const days = daysLeft(certificate.body, world.clock.now());
  const reason = renewal?.obstacle?.reason ?? "PENDING_DOMAIN_VALIDATION";
  if (type === "PRIVATE" || noticeDays <= 30) {
    publish(world, certificate, "Renewal Action Required", {
      ...state(certificate),
      DaysToExpiry: days,
      RenewalStatusReason: reason,
    });
  }
  const trouble = `could not be renewed (${reason}) and expires in ${days} day${days === 1 ? "" : "s"}`;
  const code =
    type === "PRIVATE" ? "AWS_ACM_RENEWAL_FAILURE" : reason === "CAA_ERROR" ? "CAA_CHECK_FAILURE" : STATE_CHANGE;
  publishHealth(world, certificate, code, trouble);
  if (renewal?.warnedDays === undefined && validations[0]?.method === "DNS") {
    world.use(Mailbox).deliver({
      from: MAIL_SENDER,
      to: `account-${certificate.account}@localacm.invalid`,
      subject: `Action required: the certificate for ${domainName} cannot be renewed`,
      text: `The certificate ${arn} ${trouble}.\nTo see why, run: localacm explain ${arn}`,
      domain: domainName,
      certificateArn: arn,
    });
  }
}

export function announceExpired(world: World, certificate: Issued, wasEligible: boolean): void {
  if (certificate.type === "IMPORTED") return;
  publish(world, certificate, "Expired", {
    ...state(certificate),
    CertificateCreatedDate: isoSeconds(certificate.createdAt),
  });
  if (wasEligible) publishHealth(world, certificate, STATE_CHANGE, "has expired");
}

export function announceRevoked(world: World, certificate: Issued): void {
  publish(world, certificate, "Revoked", {
    CertificateType: certificate.type,
    CertificateExpirationDate: isoSeconds(certificate.body.notAfter),
    Exportable: certificate.exportOption === "ENABLED",
  });
}

const STATE_CHANGE = "AWS_ACM_RENEWAL_STATE_CHANGE";

function state({ type, validations, body, users, exportedSerial }: Issued): Record<string, unknown> {
  return {
    CertificateType: type,
    DomainValidationMethod: validations[0]?.method,
    CertificateExpirationDate: isoSeconds(body.notAfter),
    InUse: users.length > 0,
    Exported: exportedSerial !== undefined,
  };
}

function publish(world: World, certificate: Issued, what: string, detail: Record<string, unknown>): void {
  const { account, region, arn, domainName, names, body } = certificate;
  world.use(Events).publish({
    "detail-type": `ACM Certificate ${what}`,
    source: "aws.acm",
    account,
    region,
    resources: [arn],
    detail: {
      ...detail,
      CommonName: domainName,
      FirstSubjectAlternativeName: names[0],
      ValidityInDays: Math.round((body.notAfter - body.notBefore) / DAY),
      CertificateKeyPairOrigin: keyPairOrigin(certificate),
    },
  });
}

function publishHealth(
  world: World,
  { account, region, arn, domainName, body }: Issued,
  code: string,
  what: string,
): void {
  const now = world.clock.now();
  world.use(Events).publish({
    "detail-type": "AWS Health Event",
    source: "aws.health",
    account,
    region,
    resources: [arn],
    detail: {
      eventArn: regionalArn(
        "health",
        { region, account: "" },
        `event/ACM/${code}/${code}-${body.serial.replaceAll(":", "")}-${now}`,
      ),
      service: "ACM",
      eventTypeCode: code,
      eventTypeCategory: "scheduledChange",
      eventRegion: region,
      startTime: new Date(now).toUTCString(),
      eventDescription: [{ language: "en_US", latestDescription: `The certificate for ${domainName} ${what}.` }],
      affectedEntities: [{ entityValue: arn }],
    },
  });
}
