import type { Attribute, Block, Body } from "./syntax";

/** The block types that matter here, with the number of their labels and the blocks within them. */
interface Grammar {
  readonly [type: string]: readonly [labels: number, inner?: Grammar];
}

const RESOURCE: Record<string, Grammar[string]> = {};
RESOURCE.dynamic = [1, { content: [0, RESOURCE] }];

const FILE: Grammar = {
  resource: [2, RESOURCE],
  data: [2, RESOURCE],
  module: [1],
  provider: [1],
  check: [1, { data: [2, RESOURCE] }],
  run: [1, { module: [0] }],
  terraform: [0, { backend: [1], cloud: [0] }],
};

/** Reads a `.tf.json` file. One that is not JSON is empty here, and is Terraform's to report. */
export function parseJson(text: string): Body {
  try {
    return bodyOf(JSON.parse(text), FILE);
  } catch {
    return { attributes: [], blocks: [] };
  }
}

function bodyOf(object: object, grammar: Grammar): Body {
  const [attributes, blocks]: [Attribute[], Block[]] = [[], []];
  for (const [name, value] of entriesOf(object)) {
    const [labelCount, inner = {}] = (Object.hasOwn(grammar, name) && grammar[name]) || [];
    if (labelCount !== undefined) {
      for (const [labels, content] of labelled(value, labelCount)) {
        blocks.push({ type: name, labels, ...bodyOf(content, inner) });
      }
    } else {
      attributes.push({
        name,
        source: JSON.stringify(value).replaceAll('\\"', '"'),
        literal: typeof value === "string" && !value.includes("${") ? value : undefined,
        get orBlocks(): Body[] {
          return objectsIn(value).map((item) => bodyOf(item, RESOURCE));
        },
      });
    }
  }
  return { attributes, blocks };
}

function labelled(value: unknown, count: number): [string[], object][] {
  if (count === 0) return objectsIn(value).map((content) => [[], content]);
  return objectsIn(value)
    .flatMap(entriesOf)
    .flatMap(([label, inner]) =>
      labelled(inner, count - 1).map(([rest, content]): [string[], object] => [[label, ...rest], content]),
    );
}

/** Wherever an object may stand, so may a list of them. */
function objectsIn(value: unknown): object[] {
  return [value].flat().filter((item): item is object => typeof item === "object" && item !== null);
}

function entriesOf(object: object): [string, unknown][] {
  return Object.entries(object).filter(([name]) => name !== "//");
}
