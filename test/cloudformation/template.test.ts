import fc from "fast-check";
import { stringify } from "yaml";
import { subnets } from "../../server/cloudformation/template/cidr";
import { readDocument } from "../../server/cloudformation/template/document";
import { cyclic, dependencyOrder } from "../../server/cloudformation/template/graph";
import { PatternMatcher } from "../../server/cloudformation/template/pattern";
import { planTemplate } from "../../server/cloudformation/template/plan";
import { readTemplate } from "../../server/cloudformation/template/template";
import { TemplateError } from "../../server/cloudformation/template/values";
import { fuzzing } from "../support/fuzzing";

const SEEDED = fuzzing(300);
const anyType = { exists: () => true, hasAttribute: () => true };

/** Whether an action ends, or is refused as a fault of the template. Anything else is our own fault. */
function endsOrIsRefused(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
  }
}

describe("reading a document", () => {
  const { fields } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, fc.string(), fc.array(tie("value"), { maxLength: 3 }), tie("fields")),
    fields: fc.dictionary(fc.stringMatching(/^[A-Za-z_:]{1,8}$/), tie("value"), { maxKeys: 3, noNullPrototype: true }),
  }));

  test("JSON and YAML give the same values, with or without a byte-order mark and CRLF", () => {
    fc.assert(
      fc.property(fields, (Metadata) => {
        const root = { Metadata };
        for (const text of [JSON.stringify(root, null, "\t"), stringify(root, { version: "1.1" })]) {
          expect(readDocument(text).root).toEqual(root);
          expect(readDocument(`\uFEFF${text.replaceAll("\n", "\r\n")}`).root).toEqual(root);
        }
      }),
      SEEDED,
    );
  });

  test("any text is read or refused", () => {
    const pieces = [
      "a",
      ": ",
      "\n",
      "  ",
      "- ",
      "[",
      "]",
      "{",
      "}",
      ",",
      '"',
      "!Ref ",
      "&x ",
      "*x",
      "? ",
      "|",
      "<<",
      "---",
      "#",
      "~",
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 14 }), (parts) =>
        endsOrIsRefused(() => readTemplate(readDocument(parts.join("")).root)),
      ),
      { ...SEEDED, numRuns: 3000 },
    );
  });

  test("scalars are read as YAML 1.1 has them, but numbers and dates keep their spelling", () => {
    const text =
      "list: [yes, Off, 'yes', y, 012345678901, 1.10, 2010-09-09, !!str no]\nzones: !GetAZs\nlong: |\n  a\n  b\n";
    expect(readDocument(text).root).toEqual({
      list: ["true", "false", "yes", "y", "012345678901", "1.10", "2010-09-09", "no"],
      zones: { "Fn::GetAZs": "" },
      long: "a\nb\n",
    });
  });

  test("modest aliases and merges are written out", () => {
    expect(readDocument("a: &x {b: c, d: e}\nf: *x\ng: {<<: *x, d: h}").root).toEqual({
      a: { b: "c", d: "e" },
      f: { b: "c", d: "e" },
      g: { b: "c", d: "h" },
    });
  });

  test.each([
    ["YAML", "Resources:\n  A:\n    Properties:\n      X: !If\n        - C\n        - !Ref B\n", [2, 6, 3]],
    ["JSON", '{"Resources": {\n"A": {\n"Properties": {\n"X": {"Fn::If": [\n"C",\n{"Ref": "B"}]}}}}}', [2, 6, 3]],
  ])("%s keeps its lines", (_format, text, lines) => {
    const properties = ["Resources", "A", "Properties"];
    const paths = [
      ["Resources", "A"],
      [...properties, "X", "Fn::If", 1, "Ref"],
      [...properties, "Absent", 3],
    ];
    expect(paths.map(readDocument(text).lineOf)).toEqual(lines);
  });
});

test("any nesting of functions is planned or refused", () => {
  const names =
    "If Sub Join Split Select FindInMap GetAtt GetAZs Base64 Cidr ImportValue Length ToJsonString Equals Not And Transform ForEach::L";
  const key = fc.constantFrom("Ref", "Condition", "constructor", ...names.split(" ").map((name) => `Fn::${name}`));
  const leaf = fc.constantFrom(
    "",
    "0",
    "C",
    "P",
    "B",
    "M",
    "B.Arn",
    "${P}${B}",
    "AWS::NoValue",
    "10.0.0.0/8",
    "__proto__",
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 5 },
      leaf,
      fc.array(tie("value"), { maxLength: 4 }),
      fc.dictionary(key, tie("value"), { minKeys: 1, maxKeys: 1 }),
    ),
  }));
  const sound = fc.constant({ "Fn::Equals": ["a", "a"] });
  fc.assert(
    fc.property(value, fc.oneof(sound, sound, value), (X: any, C: any) => {
      const root = {
        Transform: "AWS::LanguageExtensions",
        Parameters: { P: { Type: "String" } },
        Mappings: { M: { P: { P: ["a"] } } },
        Conditions: { C },
        Resources: { A: { Type: "A::B::C", Properties: { X } }, B: { Type: "A::B::C" } },
      };
      endsOrIsRefused(() => planTemplate(readTemplate(root), anyType, (name) => (name === "P" ? "P" : undefined)));
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test("each name comes after all that it needs, unless there is a cycle", () => {
  const node = fc.constantFrom(..."abcdef");
  fc.assert(
    fc.property(fc.array(fc.tuple(node, node), { maxLength: 7 }), (edges) => {
      const graph = new Map(
        [..."abcdef"].map((name) => [name, [...new Set(edges.filter(([from]) => from === name).map(([, to]) => to))]]),
      );
      const order = dependencyOrder(graph);
      expect(order.length === graph.size).toBe(cyclic(graph).length === 0);
      for (const [at, name] of order.entries())
        expect(order.slice(0, at)).toEqual(expect.arrayContaining(graph.get(name)!));
    }),
    SEEDED,
  );
});

test.each([
  ["192.168.0.0/24", 3, 5, ["192.168.0.0/27", "192.168.0.32/27", "192.168.0.64/27"]],
  ["10.1.2.3/16", 2, 8, ["10.1.0.0/24", "10.1.1.0/24"]],
  ["2600:1f18:aa:bb00::/56", 2, 64, ["2600:1f18:aa:bb00:0:0:0:0/64", "2600:1f18:aa:bb01:0:0:0:0/64"]],
  ["10.0.0.0/24", 3, 7, undefined],
  ["10.0.0.0/99", 1, 1, undefined],
  ["10.0.0/8", 1, 1, undefined],
])("Fn::Cidr of %s, %d, %d", (block, count, bits, expected) => {
  expect(subnets(block, count, bits)).toEqual(expected);
});

test.each([
  ["[a-z]+", "abc", "abc1"],
  ["a|b", "b", "ab"],
  ["(?!-)[a-zA-Z0-9-.]{1,63}(?<!-)", "a-b.c", "a-"],
  ["^[\\w-.]+\\@\\_x$", "a-b@_x", "a b@_x"],
  ["(?i)abc", "ABC", "abd"],
  ["\\p{Alnum}++[\\p{Punct}\\p{L}]", "a1é", "a1 "],
  ["\\A\\Q*.\\E[a-c[x-z]]\\z", "*.y", "a.y"],
  ["(\\d{1,3})\\.(\\d{1,3})/(\\d{1,2})", "10.0/8", "10.0"],
  ["\\{.*}", "{a}", "a"],
])("the Java pattern %s takes %s and not %s", (pattern, good, bad) => {
  const matcher = new PatternMatcher();
  expect([matcher.test(pattern, good), matcher.test(pattern, bad)]).toEqual(["matches", "differs"]);
});
