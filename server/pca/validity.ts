import { DAY, SECOND } from "../../common/duration";
import { integer, oneOf, required, structure, type ValueOf } from "../aws/shapes";
import { addMonths } from "../world/rules";
import { validationError } from "./errors";

export const validity = structure({
  Value: required(integer({ min: 1 })),
  Type: required(oneOf(["END_DATE", "ABSOLUTE", "DAYS", "MONTHS", "YEARS"])),
});

const LAST_TIME = Date.UTC(9999, 11, 31, 23, 59, 59);

/** The moment that a validity names, counted from `now`. */
export function timeOf({ Type, Value }: ValueOf<typeof validity>, now: number): number {
  const times = {
    DAYS: () => now + Value * DAY,
    MONTHS: () => addMonths(now, Value),
    YEARS: () => addMonths(now, 12 * Value),
    ABSOLUTE: () => Value * SECOND,
    END_DATE: () => endDate(String(Value)),
  };
  const time = times[Type]();
  if (!(time <= LAST_TIME))
    throw validationError(`The validity of ${Value} ${Type} is not a date before the year 10000.`);
  return time;
}

/** YYYYMMDDHHMMSS, or with a two-digit year as in X.509: 50 is 1950 and 49 is 2049. */
function endDate(digits: string): number {
  const short = digits.padStart(12, "0");
  const full = digits.length > 12 ? digits : (short < "50" ? "20" : "19") + short;
  return Date.parse(full.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3T$4:$5:$6Z"));
}
