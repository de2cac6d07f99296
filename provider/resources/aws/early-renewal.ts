import type { Validator } from "../../plugin/schema";
import { parseGoDuration } from "./go-duration";
import type { Aws } from "./scope";

const CALENDAR_PERIOD = /^P(?=\d)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?$/i;

export const validRenewalDuration: Validator = (value, name) =>
  !value || CALENDAR_PERIOD.test(value) || parseGoDuration(value) !== undefined
    ? undefined
    : `"${name}" cannot be parsed as an RFC 3339 duration (P1Y2M3D) or a duration (2160h): ${value}`;

interface Renewable {
  readonly early_renewal_duration?: unknown;
  readonly renewal_eligibility?: unknown;
  readonly not_after?: unknown;
}

/** By the backend's clock, so that advancing it brings the renewal into the next plan. */
export async function isRenewalPending(certificate: Renewable, aws: Aws): Promise<boolean> {
  const { early_renewal_duration: duration, renewal_eligibility, not_after } = certificate;
  if (renewal_eligibility !== "ELIGIBLE" || !duration || !not_after) return false;
  const { now } = await aws.session.control.call<{ now: string }>("GET", "clock");
  return Date.parse(now) > earlierBy(new Date(String(not_after)), String(duration));
}

function earlierBy(time: Date, duration: string): number {
  const period = CALENDAR_PERIOD.exec(duration);
  if (!period) return time.getTime() - (parseGoDuration(duration) ?? 0);
  const [, years = 0, months = 0, days = 0] = period;
  return time.setUTCFullYear(
    time.getUTCFullYear() - Number(years),
    time.getUTCMonth() - Number(months),
    time.getUTCDate() - Number(days),
  );
}
