import fc from "fast-check";
import { decodeJson, decodeMsgpack, encodeMsgpack } from "../../provider/plugin/codec";
import { planObject, replacedFields, settle } from "../../provider/plugin/planner";
import { block, computed, optional, required, STRING_MAP, STRING_SET } from "../../provider/plugin/schema";
import { Dynamic, isKnown, UNKNOWN, unknownsToNull } from "../../provider/plugin/values";
import { formatGoDuration, parseGoDuration } from "../../provider/resources/aws/go-duration";
import { fuzzing } from "../support/fuzzing";

const schema = {
  name: required("string", { forceNew: true, normalize: (name) => name.toLowerCase() }),
  size: optional("number", { default: 3 }),
  names: optional(STRING_SET, { forceNew: true }),
  tags: optional(STRING_MAP),
  arn: computed("string"),
  rule: block("set", { port: required("number"), zone: optional("string", { computed: true }) }),
  extra: block("list", { anything: optional("dynamic"), inner: block("list", { anything: optional("dynamic") }) }),
  timeouts: block("single", { create: optional("string") }),
};

const word = fc.string({ unit: fc.constantFrom("a", "B", "é"), maxLength: 3 });
const maybe = (arbitrary) => fc.option(arbitrary, { freq: 3 });
const record = (model) => fc.record(model, { noNullPrototype: true });
const anything = maybe(
  fc.oneof(
    word.map((text) => new Dynamic("string", text)),
    fc.integer().map((number) => new Dynamic(["tuple", ["number", "bool"]], [number, true])),
  ),
);
const configs: fc.Arbitrary<any> = record({
  name: word,
  size: maybe(fc.integer()),
  names: maybe(fc.uniqueArray(word)),
  tags: maybe(fc.dictionary(word, word, { noNullPrototype: true })),
  arn: fc.constant(null),
  rule: fc.uniqueArray(record({ port: fc.nat(9), zone: maybe(word) }), { selector: (rule: any) => rule.port }),
  extra: fc.array(record({ anything, inner: fc.array(record({ anything }), { maxLength: 2 }) }), { maxLength: 2 }),
  timeouts: maybe(record({ create: maybe(word) })),
});

const check = (...parts: any[]) => fc.assert((fc.property as any)(...parts), fuzzing(200));

function applied(config) {
  const planned = planObject(schema, null, config);
  const sent: any = unknownsToNull(planned);
  return settle(schema, planned, {
    ...sent,
    arn: "arn",
    rule: sent.rule.map((rule) => ({ ...rule, zone: rule.zone ?? "z" })),
  });
}

test("a plan survives the wire, unknowns and dynamic values included", () =>
  check(configs, (config) => {
    const planned = planObject(schema, null, config);
    expect(planned.arn).toBe(UNKNOWN);
    expect(decodeMsgpack(encodeMsgpack(planned, schema), schema)).toEqual(planned);
  }));

test("an applied configuration plans as its state, whatever the order of its sets", () =>
  check(configs, (config) => {
    const state = applied(config);
    expect(isKnown(state)).toBe(true);
    const reordered = { ...config, names: config.names?.toReversed() ?? null, rule: config.rule.toReversed() };
    expect(planObject(schema, state, reordered)).toEqual(state);
  }));

test("exactly the changed arguments that force replacement are named", () =>
  check(configs, configs, (before, after) => {
    const state = applied(before);
    const expected = [
      before.name.toLowerCase() !== after.name.toLowerCase() && "name",
      JSON.stringify((before.names ?? []).toSorted()) !== JSON.stringify((after.names ?? []).toSorted()) && "names",
    ];
    expect(replacedFields(schema, state, planObject(schema, state, after))).toEqual(expected.filter(Boolean));
  }));

test("any stored JSON upgrades to an object of the schema", () =>
  check(fc.dictionary(fc.constantFrom(...Object.keys(schema), "retired"), fc.jsonValue()), (stored) => {
    const state = decodeJson(Buffer.from(JSON.stringify(stored)), schema);
    expect(Object.keys(decodeMsgpack(encodeMsgpack(state, schema), schema)!)).toEqual(Object.keys(schema));
  }));

test("Go's durations read back as they are written", () => {
  check(fc.nat(), (milliseconds) => expect(parseGoDuration(formatGoDuration(milliseconds))).toBeCloseTo(milliseconds));
  expect(formatGoDuration(75 * 60_000)).toBe("1h15m0s");
  expect(["", "5", "1d", "-1h", "1h ", "h"].map(parseGoDuration)).toEqual(Array(6).fill(undefined));
});
