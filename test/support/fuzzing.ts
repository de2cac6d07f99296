import fc from "fast-check";

const { FUZZ_FACTOR = "1", FUZZ_SEED = "7" } = process.env;

jest.setTimeout(90_000 * Math.max(Number(FUZZ_FACTOR), 1));

/** The options of fast-check: seeded and quick, unless scripts/fuzz.js asks for more. */
export const fuzzing = (numRuns: number) => ({
  seed: Number(FUZZ_SEED),
  numRuns: Math.ceil(numRuns * Number(FUZZ_FACTOR)),
});

/** Stands for lists nested almost to the limit, which `toJson` writes out. */
const DEEP = "<deep>";

const AWKWARD = [
  ...[
    "__proto__",
    "constructor",
    "toString",
    "",
    " ",
    ".",
    "..",
    "*",
    "?",
    "\\",
    "\\777",
    '"',
    "%",
    "%zz",
    "\0",
    "\r\n",
  ],
  ...[
    "\ud800",
    "é😀",
    "İ",
    "${",
    "<a>",
    "]]>",
    "&#x110000;",
    "arn:",
    "arn:::::",
    "9.99",
    "a".repeat(300),
    "a.".repeat(3000),
  ],
  ...[0, -1, 1.5, 2 ** 31, 2 ** 53 - 1, -(2 ** 53 - 1), 1e308, true, null, [], {}, [[]], [null], DEEP],
  ...[JSON.parse('{"__proto__":{"a":"b"}}'), { toString: 1 }, [{ toString: 1 }], { length: 1e9 }],
];

export const toJson = (value) => JSON.stringify(value)?.replaceAll(`"${DEEP}"`, "[".repeat(190) + "]".repeat(190));

/** One change to some part of a value. */
export const mutation = fc.record({
  at: fc.nat().map(scatter),
  how: fc.constantFrom("replace", "replace", "insert", "insert", "rename", "drop", "repeat"),
  junk: fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...AWKWARD) },
    fc.string({ unit: "binary" }),
    fc.jsonValue({ maxDepth: 2 }),
  ),
});

/** fast-check favours small numbers, but every part should be hit alike. */
export function scatter(number: number): number {
  return Math.imul(number, 2_654_435_761) >>> 8;
}

/** Every member at any depth, as its parent and its key. */
export function placesIn(parent): [any, string][] {
  return Object.entries(parent).flatMap(([key, child]): [any, string][] => [
    [parent, key],
    ...(typeof child === "object" && child !== null ? placesIn(child) : []),
  ]);
}

export function mutate(value, { at, how, junk }) {
  const root = { value: JSON.parse(JSON.stringify(value)) };
  const places = placesIn(root);
  const [parent, key] = places[at % places.length];
  const old = parent[key];
  const text = typeof junk === "string" ? junk : JSON.stringify(junk);
  const set = (name, member) =>
    Object.defineProperty(parent, name, { value: member, enumerable: true, configurable: true });
  if (how === "insert" && typeof old === "string")
    set(key, old.slice(0, at % (old.length + 1)) + text + old.slice(at % (old.length + 1)));
  else if (how === "repeat") set(key, Array.isArray(old) ? [...old, ...old] : [old, old]);
  else if ((how === "drop" || how === "rename") && parent !== root && !Array.isArray(parent)) {
    delete parent[key];
    if (how === "rename") set(text, old);
  } else set(key, junk);
  return root.value;
}

/** A change to bytes, which knows nothing of their format. */
export const damage = fc.record({
  at: fc.nat().map(scatter),
  cut: fc.nat(3),
  put: fc.uint8Array({ maxLength: 3 }),
  isInPlace: fc.boolean(),
});

export function damaged(bytes: Buffer, { at, cut, put, isInPlace }) {
  const start = at % (bytes.length + 1);
  return Buffer.concat([bytes.subarray(0, start), put, bytes.subarray(start + (isInPlace ? put.length : cut))]);
}
