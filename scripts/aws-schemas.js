// Derives the names and types of every aws_* resource and data source from the classes of @cdktf/provider-aws. They are
// read as text, since loading them takes several times as long. provider/placeholders/catalogue.ts reads the result.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");

const bindings = path.dirname(require.resolve("@cdktf/provider-aws/package.json"));

/** @typedef {string | [string, unknown]} Type As Terraform writes it in JSON. */
/** @typedef {Record<string, Type>} Attributes */
/** @typedef {{ arguments?: Attributes, computed?: Attributes, blocks?: Record<string, [string, Shape]> }} Shape */

/** @type {Record<string, Type>} */
const GETTER_TYPES = {
  getStringAttribute: "string",
  getNumberAttribute: "number",
  getBooleanAttribute: "bool",
  getListAttribute: ["list", "string"],
  getNumberListAttribute: ["list", "number"],
  getStringMapAttribute: ["map", "string"],
  getNumberMapAttribute: ["map", "number"],
  getBooleanMapAttribute: ["map", "bool"],
  interpolationForAttribute: "dynamic",
};
/** @type {Record<string, string>} */
const MAP_WRAPPERS = { StringMap: "string", NumberMap: "number", BooleanMap: "bool" };

/**
 * The text of each top-level class and function of one type's folder, by lower-case name.
 * @type {(folder: string) => Map<string, string>}
 */
function declarations(folder) {
  const found = new Map();
  for (const file of fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".js"))) {
    const bytes = fs.readFileSync(path.join(folder, file));
    const sourceMap = bytes.lastIndexOf("//# sourceMappingURL");
    const text = bytes.toString("latin1", 0, sourceMap === -1 ? undefined : sourceMap);
    for (const part of text.split(/^(?:class|function) /m).slice(1))
      found.set(part.slice(0, part.search(/\W/)).toLowerCase(), part);
  }
  return found;
}

/**
 * The fields of the class `text`. `mapper` is the code that turns its arguments into Terraform's JSON.
 * @type {(text: string, mapper: string, all: Map<string, string>) => Shape}
 */
function shapeOf(text, mapper, all) {
  /** @type {Record<string, Record<string, unknown>>} */
  const shape = {};
  /** @type {(group: keyof Shape, name: string, value: unknown) => void} */
  const add = (group, name, value) => {
    shape[group] = { ...shape[group], [name]: value };
  };
  const settable = new Set([...text.matchAll(/^ {4}(?:set |put)(\w+)\(/gm)].map(([, name = ""]) => name.toLowerCase()));
  /** @type {(property: string) => keyof Shape} */
  const groupOf = (property) => (settable.has(property.toLowerCase()) ? "arguments" : "computed");

  const getters = /^ {4}get (\w+)\(\) \{\n\s+return (.*)this\.(\w+Attribute)\('(\w+)'\)/gm;
  for (const [, property = "", wrapper = "", method = "", name = ""] of text.matchAll(getters)) {
    const type = GETTER_TYPES[method];
    if (!type) throw new Error(`The bindings read ${name} with ${method}, whose type is not known.`);
    add(groupOf(property), name, wrapper.includes("tolist") && type !== "dynamic" ? ["set", type[1]] : type);
  }

  const wrappers = /this\._(\w+) = new (?:\w+\.)?(\w+)\(this, "(\w+)"(?:, (true|false))?\)/g;
  for (const [, property = "", wrapper = "", name = "", isSet] of text.matchAll(wrappers)) {
    const group = groupOf(property);
    if (wrapper in MAP_WRAPPERS) {
      add(group, name, ["map", MAP_WRAPPERS[wrapper]]);
      continue;
    }
    const [, struct, kind] = wrapper.match(/^(.*)(List|Map|OutputReference)$/) ?? [];
    const member = all.get(`${struct}OutputReference`.toLowerCase());
    if (!member) throw new Error(`The bindings wrap ${name} in ${wrapper}, whose fields are not known.`);
    const inner = shapeOf(member, all.get(`${struct}ToTerraform`.toLowerCase()) ?? "", all);
    const single = kind === "OutputReference" && !member.includes("terraformAttribute, false, 0)");
    const nesting = single ? "single" : kind === "Map" ? "map" : isSet === "true" ? "set" : "list";
    const isAttribute = new RegExp(`\\b${name}: cdktf\\.(hashMapper|listMapper\\(.*, false\\)\\()`).test(mapper);
    if (group === "arguments" && !isAttribute) add("blocks", name, [nesting, inner]);
    else add(group, name, typeOf(nesting, inner));
  }
  return shape;
}

/** @type {(nesting: string, shape: Shape) => Type} */
function typeOf(nesting, shape) {
  const nested = Object.entries(shape.blocks ?? {}).map(([name, block]) => [name, typeOf(...block)]);
  /** @type {Type} */
  const object = ["object", { ...shape.arguments, ...shape.computed, ...Object.fromEntries(nested) }];
  return nesting === "single" ? object : [nesting, object];
}

/**
 * One line per type, so that a reader parses only those it needs: its address, a tab, and its shape in JSON.
 * @type {() => string}
 */
function generate() {
  const lib = path.join(bindings, "lib");
  const folders = fs.readdirSync(lib, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const lines = folders.flatMap(({ name }) => {
    const all = declarations(path.join(lib, name));
    const main = [...all.values()].find((text) => /^\w+ extends cdktf\.Terraform(Resource|DataSource) /.test(text));
    if (!main) return [];
    const prefix = /^\w+ extends cdktf\.TerraformDataSource /.test(main) ? "data." : "";
    const type = main.match(/\.tfResourceType = "(\w+)"/)?.[1];
    if (!type) throw new Error(`The bindings of ${name} do not name their type.`);
    return `\n${prefix}${type}\t${JSON.stringify(shapeOf(main, main, all))}`;
  });
  return `${lines.join("")}\n`;
}

/**
 * Writes the schemas to `file`. They are generated again only when the bindings or this script have changed.
 * @type {(file: string) => void}
 */
function writeAwsSchemas(file) {
  const inputs = [__filename, path.join(bindings, "package.json")].map((input) => fs.readFileSync(input));
  const key = createHash("sha256").update(Buffer.concat(inputs)).digest("hex").slice(0, 16);
  const cached = path.join(__dirname, "..", "node_modules", ".cache", "localacm", `aws-schemas-${key}.tsv`);
  if (!fs.existsSync(cached)) {
    fs.mkdirSync(path.dirname(cached), { recursive: true });
    fs.writeFileSync(`${cached}.${process.pid}`, generate());
    fs.renameSync(`${cached}.${process.pid}`, cached);
  }
  fs.copyFileSync(cached, file);
}

module.exports = { writeAwsSchemas };
