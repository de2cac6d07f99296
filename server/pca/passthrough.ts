import { isIP } from "node:net";
import { boolean, list, oneOf, required, string, structure, type ValueOf } from "../aws/shapes";
import { nameFromFields } from "../pki/distinguished-names";
import {
  type AltName,
  type CertificateSpec,
  CLIENT_AUTH,
  KEY_USAGES,
  type RequestFacts,
  SERVER_AUTH,
} from "../pki/types";
import { invalidArgs } from "./errors";
import { objectIdentifier, subject } from "./inputs";
import type { Template } from "./templates";

const KEY_USAGE_FLAGS = [
  "DigitalSignature",
  "NonRepudiation",
  "KeyEncipherment",
  "DataEncipherment",
  "KeyAgreement",
  "KeyCertSign",
  "CRLSign",
  "EncipherOnly",
  "DecipherOnly",
];

const PURPOSES: Record<string, string> = {
  SERVER_AUTH,
  CLIENT_AUTH,
  CODE_SIGNING: "1.3.6.1.5.5.7.3.3",
  EMAIL_PROTECTION: "1.3.6.1.5.5.7.3.4",
  TIME_STAMPING: "1.3.6.1.5.5.7.3.8",
  OCSP_SIGNING: "1.3.6.1.5.5.7.3.9",
  SMART_CARD_LOGIN: "1.3.6.1.4.1.311.20.2.2",
  DOCUMENT_SIGNING: "1.3.6.1.4.1.311.10.3.12",
  CERTIFICATE_TRANSPARENCY: "1.3.6.1.4.1.11129.2.4.4",
};

const altText = string({ max: 256, pattern: "[ -~]*" });
const altName = structure({
  DnsName: altText,
  IpAddress: altText,
  Rfc822Name: altText,
  UniformResourceIdentifier: altText,
  RegisteredId: objectIdentifier,
});

export const apiPassthrough = structure({
  Subject: subject,
  Extensions: structure({
    SubjectAlternativeNames: list(altName, { min: 1, max: 150 }),
    KeyUsage: structure(Object.fromEntries(KEY_USAGE_FLAGS.map((flag) => [flag, boolean]))),
    ExtendedKeyUsage: list(
      structure({
        ExtendedKeyUsageType: oneOf(Object.keys(PURPOSES)),
        ExtendedKeyUsageObjectIdentifier: objectIdentifier,
      }),
      { min: 1, max: 20 },
    ),
    CertificatePolicies: list(structure({ CertPolicyId: required(objectIdentifier) }), { min: 1, max: 20 }),
    CustomExtensions: list(structure({})),
  }),
});

type Content = Pick<CertificateSpec, "subject" | "publicKey" | "altNames" | "policies"> & Template["profile"];

/** What goes into a certificate. The template wins over the API, and the API over the request. */
export function contentOf(
  { profile, takesApi, takesCsr }: Template,
  csr: RequestFacts,
  given: ValueOf<typeof apiPassthrough> = {},
): Content {
  const { Subject, Extensions = {} } = takesApi ? given : {};
  const {
    SubjectAlternativeNames,
    KeyUsage: flags,
    ExtendedKeyUsage,
    CertificatePolicies,
    CustomExtensions,
  } = Extensions;
  if (CustomExtensions) throw invalidArgs("CustomExtensions is not modelled by localacm.");
  const fromCsr = takesCsr ? csr : undefined;
  return {
    subject: Subject ? nameFromFields(Subject) : csr.subject,
    publicKey: csr.publicKey,
    altNames: SubjectAlternativeNames?.map(toAltName) ?? csr.altNames,
    policies: CertificatePolicies?.map(({ CertPolicyId }) => CertPolicyId),
    keyUsages: flags ? KEY_USAGES.filter((_, bit) => flags[KEY_USAGE_FLAGS[bit] ?? ""]) : fromCsr?.keyUsages,
    extendedKeyUsages:
      ExtendedKeyUsage?.flatMap(
        (usage) => usage.ExtendedKeyUsageObjectIdentifier ?? PURPOSES[usage.ExtendedKeyUsageType ?? ""] ?? [],
      ) ?? fromCsr?.extendedKeyUsages,
    ...profile,
  };
}

function toAltName({
  DnsName,
  IpAddress,
  Rfc822Name,
  UniformResourceIdentifier,
  RegisteredId,
}: ValueOf<typeof altName>): AltName {
  if (DnsName) return { type: "dns", value: DnsName };
  if (IpAddress && isIP(IpAddress)) return { type: "ip", value: IpAddress };
  if (Rfc822Name) return { type: "email", value: Rfc822Name };
  if (UniformResourceIdentifier) return { type: "url", value: UniformResourceIdentifier };
  if (RegisteredId) return { type: "id", value: RegisteredId };
  throw invalidArgs(
    "An alternative name must be a DNS name, an IP address, an e-mail address, a URI or a registered id: no other kind is modelled by localacm.",
  );
}
