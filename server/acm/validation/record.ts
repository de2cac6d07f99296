import { createHash } from "node:crypto";
import { withoutWildcard } from "../../../common/domain-names";

export interface ValidationRecord {
  readonly Name: string;
  readonly Type: "CNAME";
  readonly Value: string;
}

/**
 * The CNAME that proves a name. It depends on the account and the name alone, as on AWS, so it is derived and not
 * stored. Users keep these records in their state: the derivation never changes.
 */
export function validationRecord(account: string, domain: string): ValidationRecord {
  const name = withoutWildcard(domain);
  const digest = createHash("sha512").update(`localacm validation ${account} ${name}`).digest();
  let label = "";
  for (const byte of digest.subarray(32, 42)) label += String.fromCharCode(97 + (byte % 26));
  return {
    Name: `_${digest.toString("hex", 0, 16)}.${name}.`,
    Type: "CNAME",
    Value: `_${digest.toString("hex", 16, 32)}.${label}.acm-validations.aws.`,
  };
}
