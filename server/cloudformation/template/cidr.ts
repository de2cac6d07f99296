import { isIPv4, isIPv6 } from "node:net";

const FAMILIES = {
  4: { width: 32, groupBits: 8n, radix: 10, separator: "." },
  6: { width: 128, groupBits: 16n, radix: 16, separator: ":" },
};

function groupsOf(address: string): string[] {
  if (isIPv4(address)) return address.split(".");
  const [head = [], tail = []] = address.split("::").map((half) => (half ? half.split(":") : []));
  return [...head, ...Array(8 - head.length - tail.length).fill("0"), ...tail];
}

/** The first `count` subnets of a block that have `hostBits` bits left for hosts; nothing if they do not fit. */
export function subnets(block: string, count: number, hostBits: number): string[] | undefined {
  const [, address = "", prefix] = block.match(/^([\d.]+|[\da-fA-F:]+)\/(\d{1,3})$/) ?? [];
  const family = isIPv4(address) ? FAMILIES[4] : isIPv6(address) ? FAMILIES[6] : undefined;
  if (!family || !Number.isInteger(count) || !Number.isInteger(hostBits)) return undefined;
  const { width, groupBits, radix, separator } = family;
  const free = width - Number(prefix);
  if (count < 1 || count > 256 || hostBits < 0 || count > 2 ** (free - hostBits)) return undefined;

  const groups = groupsOf(address);
  const whole = groups.reduce((sum, group) => (sum << groupBits) + BigInt(Number.parseInt(group, radix)), 0n);
  const base = (whole >> BigInt(free)) << BigInt(free);
  return Array.from({ length: count }, (_, index) => {
    const start = base + (BigInt(index) << BigInt(hostBits));
    const parts = groups.map((_group, place) => (start >> (groupBits * BigInt(place))) % (1n << groupBits)).reverse();
    return `${parts.map((part) => part.toString(radix)).join(separator)}/${width - hostBits}`;
  });
}
