import { isIPv4, isIPv6 } from "node:net";

// biome-ignore format: a list
export const RECORD_TYPES = [
  "SOA", "A", "TXT", "NS", "CNAME", "MX", "NAPTR", "PTR", "SRV", "SPF", "AAAA", "CAA", "DS", "TLSA", "SSHFP", "SVCB", "HTTPS",
] as const;

export interface Caa {
  readonly flags: number;
  /** In lower case. */
  readonly tag: string;
  readonly value: string;
}

export function parseCaa(text: string): Caa | undefined {
  const [, flags, tag, value] = /^(\d{1,3}) +([A-Za-z0-9]+) +"(.*)"$/.exec(text.trim()) ?? [];
  if (tag === undefined || value === undefined || Number(flags) > 255) return undefined;
  return { flags: Number(flags), tag: tag.toLowerCase(), value };
}

/** The strings of a TXT value, or `undefined` unless each is in quotes. */
export function parseTxt(text: string): string[] | undefined {
  const quoted = /"((?:[^"\\]|\\.)*)"\s*/y;
  const [trimmed, strings] = [text.trim(), [] as string[]];
  while (quoted.lastIndex < trimmed.length) {
    const content = quoted.exec(trimmed)?.[1];
    if (content === undefined) return undefined;
    strings.push(content.replace(/\\([0-7]{3}|.)/g, (_, code: string) => (code.length === 3 ? fromOctal(code) : code)));
  }
  return strings.length > 0 ? strings : undefined;
}

export function fromOctal(digits: string): string {
  return String.fromCharCode(Number.parseInt(digits, 8));
}

/** What is wrong with a record's value, in Route 53's words. */
export function valueProblem(type: string, value: string): string | undefined {
  const fields = value.trim().split(/\s+/);
  switch (type) {
    case "A":
      return isIPv4(value) ? undefined : "ARRDATAIllegalIPv4Address (Value is not a valid IPv4 address)";
    case "AAAA":
      return isIPv6(value) ? undefined : "AAAARRDATAIllegalIPv6Address (Value is not a valid IPv6 address)";
    case "TXT":
    case "SPF":
      return textProblem(parseTxt(value));
    case "CAA":
      return parseCaa(value) ? undefined : NOT_QUOTED;
    case "MX":
      if (fields.length !== 2 || !/^\d{1,5}$/.test(fields[0] ?? "")) {
        return "MXRRDATANotTwoFields (MX record doesn't have 2 fields)";
      }
      return nameProblem(fields[1] ?? "");
    case "CNAME":
    case "NS":
    case "PTR":
      return nameProblem(value.trim());
    default:
      return undefined;
  }
}

const NOT_QUOTED = "InvalidCharacterString (Value should be enclosed in quotation marks)";

function textProblem(strings: string[] | undefined): string | undefined {
  if (!strings) return NOT_QUOTED;
  return strings.some((text) => text.length > 255) ? "CharacterStringTooLong (Value is too long)" : undefined;
}

export function nameProblem(name: string): string | undefined {
  if (name === ".") return undefined;
  const labels = name.replace(/\.$/, "").split(".");
  if (labels.includes("")) return "DomainLabelEmpty (Domain label is empty)";
  if (labels.some((label) => label.length > 63)) return "DomainLabelTooLong (Domain label is too long)";
  if (labels.join(".").length > 253) return "DomainNameTooLong (Domain name is too long)";
  return /[^!-\xff]/.test(name) ? "UnsupportedCharacter (Value contains unsupported characters)" : undefined;
}
