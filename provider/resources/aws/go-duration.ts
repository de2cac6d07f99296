import { HOUR, MINUTE, SECOND } from "../../../common/duration";

const UNITS: Record<string, number> = { ns: 1e-6, us: 1e-3, µs: 1e-3, ms: 1, s: SECOND, m: MINUTE, h: HOUR };
const TERM = /(\d+(?:\.\d*)?|\.\d+)(ns|us|µs|ms|s|m|h)/gy;

/** The milliseconds in a duration as Go writes it, such as `1h30m`. Undefined for anything else, negatives included. */
export function parseGoDuration(text: string): number | undefined {
  if (text === "0") return 0;
  const terms = [...text.matchAll(TERM)];
  if (!text || terms.map(([term]) => term).join("") !== text) return undefined;
  return terms.reduce((total, [, amount, unit = ""]) => total + Number(amount) * (UNITS[unit] ?? 0), 0);
}

/** `500ms`, `5s`, `1h15m0s`. */
export function formatGoDuration(milliseconds: number): string {
  if (milliseconds > 0 && milliseconds < SECOND) return `${milliseconds}ms`;
  const hours = milliseconds >= HOUR ? `${Math.floor(milliseconds / HOUR)}h` : "";
  const minutes = milliseconds >= MINUTE ? `${Math.floor((milliseconds % HOUR) / MINUTE)}m` : "";
  return `${hours}${minutes}${(milliseconds % MINUTE) / SECOND}s`;
}
