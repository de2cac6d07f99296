import type { Node, Parser } from "web-tree-sitter";
import { readAsset } from "../assets";
import type { Attribute, Block, Body } from "./syntax";

let parser: Promise<Parser> | undefined;

async function loadParser(): Promise<Parser> {
  // The package's other build needs `import.meta`, which a CommonJS bundle lacks.
  const { Language, Parser }: typeof import("web-tree-sitter") = require("web-tree-sitter");
  await Parser.init({ wasmBinary: readAsset("web-tree-sitter.wasm") });
  return new Parser().setLanguage(await Language.load(readAsset("tree-sitter-hcl.wasm")));
}

/** Reads a `.tf` file, as far as it can be read. What is wrong with it is Terraform's to report. */
export async function parseNative(text: string): Promise<Body> {
  parser ??= loadParser();
  const tree = (await parser).parse(text);
  if (!tree) return { attributes: [], blocks: outline(text) };
  try {
    const { attributes, blocks } = bodyOf(tree.rootNode.namedChildren);
    if (!tree.rootNode.hasError) return { attributes, blocks };
    const heading = ({ type, labels }: Block): string => [type, ...labels].join(" ");
    const seen = new Set(blocks.filter(({ type }) => type !== "terraform").map(heading));
    return { attributes, blocks: [...blocks, ...outline(text).filter((block) => !seen.has(heading(block)))] };
  } finally {
    tree.delete();
  }
}

function bodyOf(parts: readonly Node[]): Body {
  const [attributes, blocks]: [Attribute[], Block[]] = [[], []];
  for (const node of parts.find(({ type }) => type === "body")?.namedChildren ?? []) {
    if (node.type === "attribute") {
      const name = node.firstChild?.text ?? "";
      const source = node.lastChild?.text ?? "";
      attributes.push({ name, source, literal: plainString(source) });
    } else if (node.type === "block") {
      const inner = node.namedChildren;
      const words = inner.filter(({ type }) => type === "identifier" || type === "string_lit");
      const [type = "", ...labels] = words.map(({ text }) => plainString(text) ?? text);
      blocks.push({ type, labels, ...bodyOf(inner) });
    }
  }
  return { attributes, blocks };
}

function plainString(source: string): string | undefined {
  if (!source.startsWith('"') || /[$%]\{/.test(source)) return undefined;
  try {
    return JSON.parse(source);
  } catch {
    return undefined;
  }
}

/**
 * The headings of the blocks that must not be missed, should Terraform know syntax that the parser does not: a missed
 * resource would have no schema, and a missed backend would be contacted.
 */
function outline(text: string): Block[] {
  const block = (type: string, labels: string[], blocks: Block[] = []): Block => ({
    type,
    labels,
    attributes: [],
    blocks,
  });
  const resources = text.matchAll(/^[ \t]*(resource|data)[ \t]+"?(\w+)"?[ \t]+"?([\w-]+)/gm);
  const backends = text.matchAll(/^[ \t]*(?:backend[ \t]+"?(\w+)"?|cloud)[ \t]*\{/gm);
  return [
    ...[...resources].map(([, type = "", ...labels]) => block(type, labels)),
    ...[...backends].map(([, kind]) => block("terraform", [], [kind ? block("backend", [kind]) : block("cloud", [])])),
  ];
}
