import { canonicalName } from "../../../common/domain-names";
import { type Lookup, Resolver, targetOf } from "../../world/dns/resolver";
import type { World } from "../../world/world";
import { type ValidationRecord, validationRecord } from "./record";

export const MAX_CNAMES = 5;
/** Followed further than ACM would, to tell a long chain from a wrong one. */
const MAX_FOLLOWED = 16;

export interface DnsCheck {
  readonly domain: string;
  readonly record: ValidationRecord;
  /** The record's name, then each name that a CNAME led to. */
  readonly steps: readonly Lookup[];
  /** Whether the chain ends at the record's value, however long it is. */
  readonly reachesValue: boolean;
  readonly passes: boolean;
}

/** Looks a name's record up as ACM does. `explainDnsCheck` says why one did not pass. */
export function checkDns(world: World, account: string, domain: string): DnsCheck {
  const resolver = world.use(Resolver);
  const record = validationRecord(account, domain);
  const steps: Lookup[] = [];
  let name: string | undefined = canonicalName(record.Name);
  while (name !== undefined && !isRecordValue(record, name) && steps.length < MAX_FOLLOWED) {
    const step = resolver.lookup(name);
    steps.push(step);
    const target = cnameOf(step);
    name = steps.some((earlier) => earlier.name === target) ? undefined : target;
  }
  const reachesValue = name !== undefined && isRecordValue(record, name);
  return { domain, record, steps, reachesValue, passes: reachesValue && steps.length <= MAX_CNAMES };
}

export function cnameOf({ records }: Lookup): string | undefined {
  return targetOf(records.find(({ type }) => type === "CNAME"));
}

/** The value's leading underscore may be dropped, for DNS hosts that refuse it. */
function isRecordValue(record: ValidationRecord, name: string): boolean {
  return `${name}.` === record.Value || `_${name}.` === record.Value;
}
