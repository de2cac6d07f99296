import { SECOND } from "../../common/duration";
import { type Certificate, type Issued, isEligibleForRenewal, isIssued, isRenewing } from "../acm/certificate";
import { renewalStart } from "../acm/lifecycle/renewal";
import { VALIDATION_TIME } from "../acm/validation/mail";
import type { AwsEvent } from "../helper-types";
import { Events } from "../world/events";
import type { World } from "../world/world";
import type { Milestone } from "./api";

const AVAILABLE: Record<string, string> = {
  ISSUANCE: "Issued",
  RENEWAL: "Renewed",
  IMPORT: "Imported",
  REIMPORT: "Reimported",
};

/** What has happened to a certificate, then what will if nobody steps in. */
export function milestones(world: World, certificate: Certificate): Milestone[] {
  const events = world.use(Events).list(certificate.arn);
  // Events keep whole seconds, so within a second the order of this list decides.
  const second = ({ at = Number.MAX_SAFE_INTEGER }: Milestone): number => Math.floor(at / SECOND);
  const past = [...beginnings(certificate), ...announced(events), ...ending(certificate)];
  const ahead = toCome(world, certificate).map((milestone) => ({ ...milestone, isAhead: true }));
  return [...past.sort((a, b) => second(a) - second(b)), ...ahead];
}

function beginnings({ type, createdAt, renewal }: Certificate): Milestone[] {
  const found: Milestone[] = [];
  if (type !== "IMPORTED") found.push({ at: createdAt, title: "Requested", tone: "neutral" });
  if (renewal && renewal.status !== "SUCCESS")
    found.push({ at: renewal.startedAt, title: "Renewal started", tone: "neutral" });
  return found;
}

/** Notices repeat, daily in the end, so each body's notices of one kind are shown as one. */
function announced(events: readonly AwsEvent[]): Milestone[] {
  const found: Milestone[] = [];
  const notices = new Map<string, { index: number; count: number }>();
  const notice = (title: string, at: number, tone: Milestone["tone"], days: unknown): void => {
    const { index, count } = notices.get(title) ?? { index: found.length, count: 0 };
    notices.set(title, { index, count: count + 1 });
    const left = `with ${days} day${days === 1 ? "" : "s"} left`;
    const note = count === 0 ? `One notice, ${left}.` : `${count + 1} notices, the latest ${left}.`;
    found[index] = { at: found[index]?.at ?? at, title, note, tone };
  };
  for (const { "detail-type": kind, time, detail } of events) {
    const at = Date.parse(time);
    if (kind === "ACM Certificate Available") {
      notices.clear();
      found.push({ at, title: AVAILABLE[String(detail.Action)] ?? "Issued", tone: "good" });
    } else if (kind === "ACM Certificate Approaching Expiration") {
      notice("Expiry announced", at, "waiting", detail.DaysToExpiry);
    } else if (kind === "ACM Certificate Renewal Action Required") {
      notice("Renewal needs action", at, "waiting", detail.DaysToExpiry);
    }
  }
  return found;
}

function ending({ status, createdAt, body, failure, revocation }: Certificate): Milestone[] {
  if (status === "FAILED") return [{ title: "Failed", note: failure?.reason, tone: "bad" }];
  if (status === "VALIDATION_TIMED_OUT") return [{ at: createdAt + VALIDATION_TIME, title: "Timed out", tone: "bad" }];
  if (revocation) return [{ at: revocation.at, title: "Revoked", note: revocation.reason, tone: "bad" }];
  return status === "EXPIRED" ? [{ at: body?.notAfter, title: "Expired", tone: "bad" }] : [];
}

function toCome(world: World, certificate: Certificate): Milestone[] {
  if (isIssued(certificate)) {
    const note = certificate.type === "IMPORTED" ? "Unless it is reimported." : "Unless it is renewed.";
    return [...nextRenewal(world, certificate), { at: certificate.body.notAfter, title: "Expires", note, tone: "bad" }];
  }
  if (certificate.status !== "PENDING_VALIDATION" || certificate.type === "PRIVATE") return [];
  const at = certificate.createdAt + VALIDATION_TIME;
  return [{ at, title: "Times out", note: "Unless every name is validated.", tone: "bad" }];
}

function nextRenewal(world: World, certificate: Issued): Milestone[] {
  const at = renewalStart(world, certificate);
  if (certificate.type === "IMPORTED" || isRenewing(certificate) || at <= world.clock.now()) return [];
  const note = isEligibleForRenewal(certificate) ? undefined : "Only if it is in use, or exported, by then.";
  return [{ at, title: "Renewal starts", note, tone: "neutral" }];
}
