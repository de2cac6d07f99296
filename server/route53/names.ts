import { canonicalName } from "../../common/domain-names";
import { fromOctal } from "../world/dns/record-values";
import { escapeName } from "../world/dns/zones";

/** The canonical form of a name as a caller spells it, with or without escapes and a final dot. */
export function readName(name: string): string {
  return canonicalName(name.replace(/\\([0-3][0-7]{2})/g, (_, digits: string) => fromOctal(digits)));
}

export function wireName(name: string): string {
  return `${escapeName(name)}.`;
}

/** Callers send ids with or without a prefix such as `/hostedzone/`. */
export function bareId(id: string): string {
  return id.slice(id.lastIndexOf("/") + 1);
}

export function zoneArn(id: string): string {
  return `arn:aws:route53:::hostedzone/${bareId(id)}`;
}
