import { createHash } from "node:crypto";
import type { AcmCertificate } from "@cdktf/provider-aws/lib/acm-certificate";
import { type IResolvable, Token } from "cdktf";
import { withoutWildcard } from "../../common/domain-names";
import { fingerprint, hcl, isDeferred } from "./expressions";

/** A DNS record that proves control of a name, and of its wildcard. */
export interface ValidationRecord {
  /** The name that the record validates, without any `*.`. */
  readonly domainName: string;
  /** The record's own name, with a final dot. */
  readonly name: string;
  readonly type: string;
  readonly value: string;
}

/** The certificate's records, by a key that does not depend on the order of its names. */
export function distinctRecords(resource: AcmCertificate, names: readonly string[]): Map<string, ValidationRecord> {
  const records = new Map<string, ValidationRecord>();
  // A wildcard comes last, so that its apex, if listed, is the one that is looked up.
  for (const name of names.toSorted((a, b) => Number(a.startsWith("*.")) - Number(b.startsWith("*.")))) {
    const domainName = withoutWildcard(name);
    const key = isDeferred(name) ? `name-${digest(fingerprint(resource, domainName))}` : domainName;
    if (records.has(key)) continue;
    // The options are a set, which has no index.
    const matches = isDeferred(name) ? hcl`lower(o.domain_name) == lower(${name})` : hcl`o.domain_name == ${name}`;
    const field = (value: IResolvable): string =>
      Token.asString(hcl`[for o in ${validationOptions(resource)} : ${value} if ${matches}][0]`);
    records.set(key, {
      domainName,
      name: field(hcl`o.resource_record_name`),
      type: "CNAME",
      value: field(hcl`o.resource_record_value`),
    });
  }
  return records;
}

/** For names that only Terraform can list: a map for `for_each`, and the record of each of its entries. */
export function recordPerEntry(resource: AcmCertificate): { entries: IResolvable; record: ValidationRecord } {
  return {
    entries: hcl`{for o in ${validationOptions(resource)} : trimprefix(o.domain_name, "*.") => o...}`,
    record: {
      domainName: "${each.key}",
      name: "${each.value[0].resource_record_name}",
      type: "CNAME",
      value: "${each.value[0].resource_record_value}",
    },
  };
}

function validationOptions(resource: AcmCertificate): IResolvable {
  return resource.interpolationForAttribute("domain_validation_options");
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}
