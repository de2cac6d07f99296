import { DAY, HOUR } from "../../common/duration";
import type { Settings } from "./settings";

/** All that differs between today's ACM and that of the 2018 user guide. */
export interface Rules {
  /** When a public certificate ends, given the midnight at which it starts. */
  publicNotAfter(notBefore: number): number;
  privateNotAfter(issuedAt: number): number;
  /** How long before its end a public certificate's renewal starts. */
  readonly publicRenewalDays: number;
  /** Whether a name validated by e-mail is renewed unaided when its site serves the certificate. */
  readonly renewsOverHttps: boolean;
  readonly mailsWhoisContacts: boolean;
  readonly publicClientAuth: boolean;
  readonly honoursTransparencyOptOut: boolean;
  readonly exportsPublic: boolean;
  readonly requestKeys: readonly string[];
  readonly importKeys: readonly string[];
  /** The keys of the private CAs that ACM can use. Absent: any. */
  readonly authorityKeys?: readonly string[];
  /** The keys that load balancers and the like can serve. Absent: each service has its own list. */
  readonly servedKeys?: readonly string[];
  /** Whether an import needs a chain that leads, in order, from it to a root. */
  readonly verifiesImportChain: boolean;
  /** Whether a re-import may drop clientAuth, and keyEncipherment from an EC certificate. */
  readonly allowsDroppedUsages: boolean;
  readonly tagLengths: { readonly key: number; readonly value: number };
  readonly quotas: {
    readonly certificates: number;
    readonly certificateAuthorities: number;
    readonly certificatesPerAuthority: number;
  };
}

const IMPORT_KEYS_2018 = ["RSA_1024", "RSA_2048", "RSA_4096", "EC_prime256v1", "EC_secp384r1", "EC_secp521r1"];

const RULES: Record<Settings["rules"], Rules> = {
  current: {
    publicNotAfter: (notBefore) => notBefore + 198 * DAY - 1000,
    privateNotAfter: (issuedAt) => issuedAt + 395 * DAY,
    publicRenewalDays: 45,
    renewsOverHttps: false,
    mailsWhoisContacts: false,
    publicClientAuth: false,
    honoursTransparencyOptOut: false,
    exportsPublic: true,
    requestKeys: ["RSA_2048", "EC_prime256v1", "EC_secp384r1"],
    importKeys: [...IMPORT_KEYS_2018, "RSA_3072"],
    verifiesImportChain: false,
    allowsDroppedUsages: true,
    tagLengths: { key: 128, value: 256 },
    quotas: { certificates: 2500, certificateAuthorities: 200, certificatesPerAuthority: 1_000_000 },
  },
  2018: {
    publicNotAfter: (notBefore) => addMonths(notBefore, 13) + 12 * HOUR,
    privateNotAfter: (issuedAt) => addMonths(issuedAt, 13),
    publicRenewalDays: 60,
    renewsOverHttps: true,
    mailsWhoisContacts: true,
    publicClientAuth: true,
    honoursTransparencyOptOut: true,
    exportsPublic: false,
    requestKeys: ["RSA_2048"],
    importKeys: IMPORT_KEYS_2018,
    authorityKeys: ["RSA_2048", "RSA_4096"],
    servedKeys: ["RSA_1024", "RSA_2048"],
    verifiesImportChain: true,
    allowsDroppedUsages: false,
    tagLengths: { key: 127, value: 255 },
    quotas: { certificates: 1000, certificateAuthorities: 10, certificatesPerAuthority: 50_000 },
  },
};

export function rulesOf(settings: Settings): Rules {
  return RULES[settings.rules];
}

/** The 31st becomes the last day of a shorter month. */
export function addMonths(time: number, months: number): number {
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}
