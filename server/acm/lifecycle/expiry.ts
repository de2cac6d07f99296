import { DAY } from "../../../common/duration";
import { AccountConfigurations, DEFAULT_EXPIRY_DAYS } from "../account-configurations";
import {
  type Certificate,
  daysLeft,
  failPending,
  type Issued,
  isEligibleForRenewal,
  isRenewing,
  type Migration,
  type Renewal,
} from "../certificate";
import { announceApproachingExpiry, announceExpired, announceStalledRenewal } from "./announcements";
import type { Pass } from "./pass";

const WARNING_DAYS = [1, 3, 7, 15, 30, 45];

/** Sends the notices that are due, and ends a certificate whose time is up. */
export function progressExpiry(pass: Pass, certificate: Issued): Certificate {
  if (!pass.reached(certificate.body.notAfter)) return warnOfStalledRenewal(pass, countDown(pass, certificate));
  const expired = endLife(certificate, "EXPIRED", pass.now);
  announceExpired(pass.world, expired, isEligibleForRenewal(certificate));
  return expired;
}

/** Whatever was under way fails with the certificate's end. */
export function endLife(certificate: Issued, status: "EXPIRED" | "REVOKED", now: number): Issued {
  const abandon = <T extends Renewal | Migration>(work: T): T => ({
    ...work,
    status: "FAILED",
    updatedAt: now,
    validations: failPending(work.validations),
  });
  const { migration } = certificate;
  return {
    ...certificate,
    status,
    renewal: isRenewing(certificate) ? abandon(certificate.renewal) : certificate.renewal,
    migration: migration?.status === "PENDING_DOMAIN_VALIDATION" ? abandon(migration) : migration,
  };
}

function countDown(pass: Pass, certificate: Issued): Issued {
  const { body, type, noticedDays = 0 } = certificate;
  const days = daysLeft(body, pass.now);
  const firstDay =
    pass.world.use(AccountConfigurations).chosenDays(certificate) ??
    (type === "AMAZON_ISSUED" ? 30 : DEFAULT_EXPIRY_DAYS);
  pass.reached(body.notAfter - Math.min(firstDay, days - 1) * DAY);
  if (days > firstDay || days >= noticedDays) return certificate;
  announceApproachingExpiry(pass.world, certificate);
  return { ...certificate, noticedDays: days };
}

function warnOfStalledRenewal(pass: Pass, certificate: Issued): Issued {
  if (!isRenewing(certificate)) return certificate;
  const { renewal, body } = certificate;
  const isStalled = renewal.obstacle || renewal.status === "PENDING_VALIDATION";
  if (!isStalled || !isEligibleForRenewal(certificate)) return certificate;
  const [warnedDays] = WARNING_DAYS.filter((days) => pass.reached(body.notAfter - days * DAY));
  if (warnedDays === renewal.warnedDays || warnedDays === undefined) return certificate;
  announceStalledRenewal(pass.world, certificate, warnedDays);
  return { ...certificate, renewal: { ...renewal, warnedDays } };
}
