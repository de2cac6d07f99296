import { UserError } from "./errors";
import { quote } from "./text";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY };

/** The milliseconds in a duration such as `72h`, `1.5d` or `1h30m`. */
export function parseDuration(text: string): number {
  if (typeof text !== "string" || text.length > 64 || !/^(\d+(\.\d+)?[smhd])+$/.test(text)) {
    throw new UserError(`${quote(text)} is not a duration. Write a number and a unit (s, m, h or d), such as 72h.`);
  }
  let total = 0;
  for (const [, amount, unit = ""] of text.matchAll(/([\d.]+)([smhd])/g)) total += Number(amount) * (UNITS[unit] ?? 0);
  return Math.round(total);
}
