import type { Certificate } from "./certificate";

/** Their identifiers are 1.3.6.1.5.5.7.3.1 and onward, in this order. */
export const EXTENDED_KEY_USAGES = [
  "TLS_WEB_SERVER_AUTHENTICATION",
  "TLS_WEB_CLIENT_AUTHENTICATION",
  "CODE_SIGNING",
  "EMAIL_PROTECTION",
  "IPSEC_END_SYSTEM",
  "IPSEC_TUNNEL",
  "IPSEC_USER",
  "TIME_STAMPING",
  "OCSP_SIGNING",
] as const;

const NAMES = new Map<string, string>([
  ...EXTENDED_KEY_USAGES.map((name, at) => [`1.3.6.1.5.5.7.3.${at + 1}`, name] as const),
  ["2.5.29.37.0", "ANY"],
]);

/** None before issue; `ANY` when the extension is absent. */
export function keyUsageNames({ body }: Certificate): readonly string[] {
  return body ? (body.keyUsages ?? ["ANY"]) : [];
}

/** None before issue; `NONE` when the extension is absent. */
export function extendedKeyUsages({ body }: Certificate): { Name: string; OID: string }[] {
  if (!body) return [];
  return (
    body.extendedKeyUsages?.map((OID) => ({ Name: NAMES.get(OID) ?? "CUSTOM", OID })) ?? [{ Name: "NONE", OID: "" }]
  );
}

export function extendedKeyUsageNames(certificate: Certificate): string[] {
  return extendedKeyUsages(certificate).map(({ Name }) => Name);
}
