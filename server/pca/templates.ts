import { AUTHORITY_KEY_USAGES, type CertificateSpec, CLIENT_AUTH, type KeyUsage, SERVER_AUTH } from "../pki/types";
import { invalidArgs } from "./errors";

type Profile = Pick<CertificateSpec, "keyUsages" | "extendedKeyUsages" | "hasCriticalExtendedUsages" | "authority">;

export interface Template {
  readonly isRoot: boolean;
  readonly profile: Profile;
  readonly takesApi: boolean;
  readonly takesCsr: boolean;
}

const TLS_USAGES: readonly KeyUsage[] = ["DIGITAL_SIGNATURE", "KEY_ENCIPHERMENT"];
const signsOnly = (purpose: string): Profile => ({
  keyUsages: ["DIGITAL_SIGNATURE"],
  extendedKeyUsages: [purpose],
  hasCriticalExtendedUsages: true,
});

const PROFILES = new Map<string, Profile>([
  ["EndEntityCertificate", { keyUsages: TLS_USAGES, extendedKeyUsages: [SERVER_AUTH, CLIENT_AUTH] }],
  ["EndEntityServerAuthCertificate", { keyUsages: TLS_USAGES, extendedKeyUsages: [SERVER_AUTH] }],
  ["EndEntityClientAuthCertificate", { keyUsages: TLS_USAGES, extendedKeyUsages: [CLIENT_AUTH] }],
  ["BlankEndEntityCertificate", {}],
  ["CodeSigningCertificate", signsOnly("1.3.6.1.5.5.7.3.3")],
  ["OCSPSigningCertificate", signsOnly("1.3.6.1.5.5.7.3.9")],
  ["RootCACertificate", { keyUsages: AUTHORITY_KEY_USAGES, authority: {} }],
  ...[0, 1, 2, 3].map((pathLength): [string, Profile] => [
    `SubordinateCACertificate_PathLen${pathLength}`,
    { keyUsages: AUTHORITY_KEY_USAGES, authority: { pathLength } },
  ]),
]);

export function templateOf(arn = "arn:aws:acm-pca:::template/EndEntityCertificate/V1"): Template {
  const [, name = "", passthrough = ""] =
    /^arn:[\w-]+:acm-pca:::template\/(\w+?)(?:_(API|CSR|APICSR)Passthrough)?\/V1$/.exec(arn) ?? [];
  const profile = PROFILES.get(name);
  if (!profile) throw invalidArgs(`The template ${arn} does not exist, or is not modelled by localacm.`);
  return {
    isRoot: name === "RootCACertificate",
    profile,
    takesApi: passthrough.includes("API"),
    takesCsr: passthrough.includes("CSR"),
  };
}
