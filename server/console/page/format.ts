import { DAY, HOUR, MINUTE } from "../../../common/duration";

/** Always in UTC, as the backend's findings and AWS's own replies are. */
export function formatTime(time: number): string {
  return `${new Date(time).toISOString().slice(0, 19).replace("T", " ")} UTC`;
}

export function formatDay(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

const UNITS = Object.entries({ year: 365.25 * DAY, day: DAY, hour: HOUR });

/** Such as `in 3 days` or `2 hours ago`. */
export function relativeTime(time: number, now: number): string {
  const distance = Math.abs(time - now);
  if (distance < MINUTE) return time > now + 2000 ? "in a moment" : "just now";
  const [name, unit] = UNITS.find(([, length]) => distance >= 2 * length) ?? ["minute", MINUTE];
  const amount = count(Math.round(distance / unit), name);
  return time > now ? `in ${amount}` : `${amount} ago`;
}

const WORDS: Record<string, string> = {
  VALIDATION_TIMED_OUT: "Timed out",
  PENDING_AUTO_RENEWAL: "Pending automatic renewal",
  AMAZON_ISSUED: "Amazon issued",
  DNS: "DNS",
};

/** One of AWS's constants as the console words it: `PENDING_VALIDATION` is `Pending validation`. */
export function inWords(constant: string): string {
  return WORDS[constant] ?? constant.charAt(0) + constant.slice(1).toLowerCase().replaceAll("_", " ");
}

/** The last part of an ARN. */
export function idOf(arn: string): string {
  return arn.slice(arn.lastIndexOf("/") + 1);
}

/** An imported certificate may have no domain name. */
export function nameOf({ domainName, arn }: { domainName?: string; arn: string }): string {
  return domainName ?? idOf(arn);
}
