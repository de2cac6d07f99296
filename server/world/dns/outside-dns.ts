import { canonicalName } from "../../../common/domain-names";
import { UserError } from "../../../common/errors";
import { quote } from "../../../common/text";
import type { World } from "../world";
import { nameProblem, RECORD_TYPES, valueProblem } from "./record-values";
import { DnsData, outsideKey } from "./zones";

const MAX_VALUES = 400;
const MAX_VALUE_LENGTH = 4000;

/** The DNS hosts and registrars outside AWS, as users edit them. */
export class OutsideDns {
  private readonly records: DnsData["outside"];

  constructor(world: World) {
    this.records = world.use(DnsData).outside;
  }

  get(name: string, type: string): readonly string[] {
    return this.records.get(outsideKey(...identifyRecord(name, type)))?.values ?? [];
  }

  /** No values remove the record. */
  put(givenName: string, givenType: string, values: readonly string[]): void {
    const [name, type] = identifyRecord(givenName, givenType);
    if (values.length > MAX_VALUES) throw new UserError(`A record holds at most ${MAX_VALUES} values.`);
    if (type === "CNAME" && values.length > 1) throw new UserError("A CNAME record holds one value.");
    for (const value of values) {
      if (value.length > MAX_VALUE_LENGTH) throw new UserError(`A value has at most ${MAX_VALUE_LENGTH} characters.`);
      // Outside Route 53, text is usually typed without quotes, and a blank CAA record is something that ACM meets.
      const isFree = type === "TXT" || (type === "CAA" && value.trim() === "");
      const problem = isFree ? undefined : valueProblem(type, value);
      const example = type === "CAA" ? ' Write it as: 0 issue "amazon.com"' : "";
      if (problem) throw new UserError(`${quote(value)} is not a value of type ${type}: ${problem}.${example}`);
    }
    if (values.length === 0) this.records.delete(outsideKey(name, type));
    else this.records.put({ name, type, values });
  }
}

/** The canonical name and type of a record that a user has named. */
export function identifyRecord(name: string, type: string): [name: string, type: string] {
  const problem = name === "." ? "it is the root" : nameProblem(name);
  if (problem) throw new UserError(`${quote(name)} is not a DNS name: ${problem}.`);
  if (!RECORD_TYPES.some((known) => known === type.toUpperCase())) {
    throw new UserError(`${quote(type)} is not a record type. Use one of ${RECORD_TYPES.join(", ")}.`);
  }
  return [canonicalName(name), type.toUpperCase()];
}
