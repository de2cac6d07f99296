import fc from "fast-check";
import { parseJson } from "../../provider/configuration/json-syntax";
import { collectReferences } from "../../provider/configuration/references";
import { growSchema } from "../../provider/placeholders/schema-growth";
import { fuzzing } from "../support/fuzzing";

function references(source) {
  const found = { paths: new Map(), loosePaths: [] };
  collectReferences(source, found);
  return { ...Object.fromEntries(found.paths), loose: found.loosePaths };
}

test.each([
  ['aws_a.b[each.value["k"]].c[0].d', { aws_a: [["c", "d"]], loose: [] }],
  ["aws_a.b.*.id", { aws_a: [["id"]], loose: [] }],
  ["aws_a.b.0.c.0.d", { aws_a: [["c", "d"]], loose: [] }],
  ['"x${data.aws_a.b-c.json}"', { "data.aws_a": [["json"]], loose: [] }],
  ["var.aws_region.name", { loose: [["name"]] }],
  ["[for i in aws_a.b : i.ip]", { aws_a: [[]], loose: [["ip"]] }],
  ["one(aws_a.b).ip", { aws_a: [[]], loose: [["ip"]] }],
  ["module.m.server.ip", { loose: [["ip"]] }],
])("the references in %s are found", (source, expected) => {
  expect(references(source)).toEqual(expected);
});

test("whatever JSON a resource holds, its schema gets every argument", () => {
  const name = fc.constantFrom("a", "b", "constructor", "toString", "id");
  fc.assert(
    fc.property(fc.dictionary(name, fc.jsonValue()), (written) => {
      const { blocks } = parseJson(JSON.stringify({ resource: { aws_a: { b: written } } }));
      const shape = { arguments: { a: "string" }, computed: { id: "string" } } as const;
      const { schema, strangers } = growSchema(shape, { bodies: blocks, paths: [], loosePaths: [] });
      for (const key of Object.keys(written)) expect(schema[key]).toMatchObject({ optional: true });
      expect(strangers.flat()).toEqual(Object.keys(written).filter((key) => key !== "a"));
    }),
    fuzzing(200),
  );
});
