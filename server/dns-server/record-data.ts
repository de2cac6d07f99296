import { parseCaa, parseTxt } from "../world/dns/record-values";

const MAX_STRING_BYTES = 255;

type Reader = (fields: string[], value: string) => unknown;

const asWritten: Reader = (_fields, value) => value.trim();

/** From a record's value as Route 53 writes it, to the data that dns-packet encodes. */
const READERS: Partial<Record<string, Reader>> = {
  A: asWritten,
  AAAA: asWritten,
  CNAME: asWritten,
  NS: asWritten,
  PTR: asWritten,
  TXT: (_fields, value) => characterStrings(value),
  // dns-packet takes the data of this type ready-made.
  SPF: (_fields, value) => Buffer.concat(characterStrings(value).flatMap((text) => [Buffer.of(text.length), text])),
  CAA: (_fields, value) => parseCaa(value),
  MX: ([preference, exchange]) => ({ ...numbers({ preference }), exchange }),
  SRV: ([priority, weight, port, target]) => ({ ...numbers({ priority, weight, port }), target }),
  SOA: ([mname, rname, serial, refresh, retry, expire, minimum]) => ({
    ...{ mname, rname },
    ...numbers({ serial, refresh, retry, expire, minimum }),
  }),
  DS: ([keyTag, algorithm, digestType, ...digest]) => ({
    ...numbers({ keyTag, algorithm, digestType }),
    digest: fromHex(digest),
  }),
  TLSA: ([usage, selector, matchingType, ...certificate]) => ({
    ...numbers({ usage, selector, matchingType }),
    certificate: fromHex(certificate),
  }),
  SSHFP: ([algorithm, hash, ...fingerprint]) => ({
    ...numbers({ algorithm, hash }),
    fingerprint: fingerprint.join(""),
  }),
  NAPTR: ([order, preference, ...rest]) => {
    const [flags, services, regexp] = parseTxt(rest.slice(0, -1).join(" ")) ?? [];
    return { ...numbers({ order, preference }), flags, services, regexp, replacement: rest.at(-1) };
  },
};

export function isServed(type: string): boolean {
  return Object.hasOwn(READERS, type);
}

/** Not every type's values are checked when they are stored, so this, or encoding its result, may throw. */
export function recordData(type: string, value: string): unknown {
  return READERS[type]?.(value.trim().split(/\s+/), value);
}

/** Outside Route 53, text may lack its quotes and be of any length. */
function characterStrings(value: string): Buffer[] {
  const strings = parseTxt(value)?.map((text) => Buffer.from(text, "latin1")) ?? [Buffer.from(value)];
  return strings.flatMap((bytes) =>
    Array.from({ length: Math.ceil(bytes.length / MAX_STRING_BYTES) || 1 }, (_, part) =>
      bytes.subarray(part * MAX_STRING_BYTES, (part + 1) * MAX_STRING_BYTES),
    ),
  );
}

function numbers(fields: Record<string, string | undefined>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(fields).map(([name, text = ""]) => {
      if (!/^\d+$/.test(text)) throw new RangeError(`The ${name} is not a number.`);
      return [name, Number(text)];
    }),
  );
}

function fromHex(groups: string[]): Buffer {
  const digits = groups.join("");
  if (!/^([\da-f]{2})+$/i.test(digits)) throw new RangeError("The data is not hexadecimal.");
  return Buffer.from(digits, "hex");
}
