import type { DistinguishedName } from "./types";

/** The attributes that AWS knows: their names in its APIs, and in a name written as text. */
const ATTRIBUTES = [
  { oid: "2.5.4.6", field: "Country", short: "C" },
  { oid: "2.5.4.10", field: "Organization", short: "O" },
  { oid: "2.5.4.11", field: "OrganizationalUnit", short: "OU" },
  { oid: "2.5.4.46", field: "DistinguishedNameQualifier", short: "DN" },
  { oid: "2.5.4.8", field: "State", short: "ST" },
  { oid: "2.5.4.3", field: "CommonName", short: "CN" },
  { oid: "2.5.4.5", field: "SerialNumber", short: "SERIALNUMBER" },
  { oid: "2.5.4.7", field: "Locality", short: "L" },
  { oid: "2.5.4.12", field: "Title", short: "T" },
  { oid: "2.5.4.4", field: "Surname", short: "SURNAME" },
  { oid: "2.5.4.42", field: "GivenName", short: "GIVENNAME" },
  { oid: "2.5.4.43", field: "Initials", short: "INITIALS" },
  { oid: "2.5.4.65", field: "Pseudonym", short: "Pseudonym" },
  { oid: "2.5.4.44", field: "GenerationQualifier", short: "GENERATION" },
] as const;

const DOMAIN_COMPONENT = "0.9.2342.19200300.100.1.25";
const OTHER_SHORT_NAMES: Record<string, string> = { [DOMAIN_COMPONENT]: "DC", "1.2.840.113549.1.9.1": "E" };

export type NameFields = { [Field in (typeof ATTRIBUTES)[number]["field"]]?: string } & {
  DomainComponents?: string[];
  CustomAttributes?: { ObjectIdentifier: string; Value: string }[];
};

export function nameFromFields(fields: NameFields): DistinguishedName {
  return [
    ...ATTRIBUTES.flatMap(({ oid, field }) => (fields[field] ? { oid, value: fields[field] } : [])),
    ...(fields.CustomAttributes ?? []).map(({ ObjectIdentifier, Value }) => ({ oid: ObjectIdentifier, value: Value })),
  ];
}

export function fieldsOfName(name: DistinguishedName): NameFields {
  const fields: NameFields = {};
  for (const { oid, value } of name) {
    const known = ATTRIBUTES.find((attribute) => attribute.oid === oid);
    if (known) fields[known.field] ??= value;
    else if (oid === DOMAIN_COMPONENT) fields.DomainComponents = [...(fields.DomainComponents ?? []), value];
    else fields.CustomAttributes = [...(fields.CustomAttributes ?? []), { ObjectIdentifier: oid, Value: value }];
  }
  return fields;
}

/** `C=AU,O=Org,CN=host`. */
export function formatName(name: DistinguishedName): string {
  return name
    .map(({ oid, value }) => {
      const short = ATTRIBUTES.find((attribute) => attribute.oid === oid)?.short ?? OTHER_SHORT_NAMES[oid] ?? oid;
      return `${short}=${value.replace(/[,+"\\<>;=]/g, "\\$&")}`;
    })
    .join(",");
}
