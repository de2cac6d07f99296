import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  type Pair,
  type ParsedNode,
  Parser,
} from "yaml";
import { MAX_DEPTH, MAX_EXPANDED_CHARACTERS, MAX_NODES } from "./limits";
import { type Document, errorAt, nullError, positionOf, tooDeep } from "./source";
import { formatError, isFields, type Path, type Value } from "./values";

const NOT_WELL_FORMED = "YAML not well-formed.";

// YAML 1.1, as CloudFormation reads it. Numbers and dates keep their spelling.
const TRUE = /^(true|True|TRUE|yes|Yes|YES|on|On|ON)$/;
const FALSE = /^(false|False|FALSE|no|No|NO|off|Off|OFF)$/;
const NULL = /^(|~|null|Null|NULL)$/;

/** Feeds the parser by hand, to stop as soon as the text is too long, too deep or broken beyond repair. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > MAX_NODES) throw errorAt(text, parser.offset, `The YAML has more than ${MAX_NODES} tokens.`);
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    if (parser.stack.length > MAX_DEPTH + 2) throw tooDeep(text, parser.offset);
  }
  yield* parser.end();
}

function parse(text: string): ParsedNode {
  let first: number | undefined;
  // The composer's own handler makes an Error of every fault and of every `!Tag`, which takes most of its time.
  const onError = (
    at: number | number[] | { offset: number },
    _code: string,
    _text: string,
    isWarning = false,
  ): void => {
    if (!isWarning) first ??= typeof at === "number" ? at : Array.isArray(at) ? at[0] : at.offset;
  };
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false });
  Object.assign(composer, { onError });
  const [document, second] = composer.compose(tokensOf(text));
  const fault =
    first ?? document?.errors[0]?.pos[0] ?? (second && !isEmpty(second.contents) ? second.range[0] : undefined);
  if (fault !== undefined) throw errorAt(text, fault, NOT_WELL_FORMED);
  if (!document?.contents || isEmpty(document.contents)) throw formatError("unsupported structure.");
  return document.contents;
}

function isEmpty(node: ParsedNode | null): boolean {
  return !node || (isScalar(node) && node.source === "");
}

/** `!Ref` is `Ref`, `!Condition` is `Condition`, and any other `!X` is `Fn::X`. */
function functionOf(node: { tag?: string }): string | undefined {
  const name = node.tag?.match(/^!(.+)$/)?.[1];
  return name === undefined || name === "Ref" || name === "Condition" ? name : `Fn::${name}`;
}

export function readYaml(text: string): Document {
  const tree = parse(text);
  const anchors = new Map<string, { value: Value; nodes: number; characters: number; height: number }>();
  // What the template would amount to with every alias written out.
  const size = { nodes: 0, characters: 0, depth: 0 };

  const grow = (node: ParsedNode, nodes: number, characters: number, depth: number): void => {
    size.nodes += nodes;
    size.characters += characters;
    size.depth = Math.max(size.depth, depth);
    if (depth > MAX_DEPTH) throw tooDeep(text, node.range[0]);
    if (size.nodes > MAX_NODES || size.characters > MAX_EXPANDED_CHARACTERS) {
      throw errorAt(text, node.range[0], "YAML aliases make the template too large.");
    }
  };

  const convert = (node: ParsedNode, path: Path): Value => {
    if (isAlias(node)) {
      const anchored = anchors.get(node.source);
      if (!anchored) throw errorAt(text, node.range[0], NOT_WELL_FORMED);
      grow(node, anchored.nodes, anchored.characters, path.length + anchored.height);
      return anchored.value;
    }
    const before = { ...size };
    size.depth = 0;
    grow(node, 1, isScalar(node) ? node.source.length : 0, path.length);
    const name = functionOf(node);
    const value = name ? { [name]: content(node, [...path, name]) } : content(node, path);
    if (node.anchor) {
      const [nodes, characters] = [size.nodes - before.nodes, size.characters - before.characters];
      anchors.set(node.anchor, { value, nodes, characters, height: size.depth - path.length });
    }
    size.depth = Math.max(size.depth, before.depth);
    return value;
  };

  const content = (node: ParsedNode, path: Path): Value => {
    if (isSeq(node)) return node.items.map((item, index) => convert(item, [...path, index]));
    if (isMap(node)) {
      const merged: [string, Value][] = [];
      const entries: [string, Value][] = [];
      for (const { key, value } of node.items) {
        if (!isScalar(key)) throw errorAt(text, (key ?? node).range[0], "Map keys must be strings.");
        if (!value) throw nullError(text, key.range[0], [...path, key.source]);
        grow(key, 0, key.source.length, path.length);
        const item = convert(value, [...path, key.source]);
        if (key.source !== "<<" || key.type !== "PLAIN") entries.push([key.source, item]);
        else for (const base of [item].flat().reverse().filter(isFields)) merged.push(...Object.entries(base));
      }
      return Object.fromEntries([...merged, ...entries]);
    }
    if (!isScalar(node) || node.type !== "PLAIN" || node.tag) return node.source;
    if (NULL.test(node.source)) throw nullError(text, node.range[0], path);
    return TRUE.test(node.source) ? "true" : FALSE.test(node.source) ? "false" : node.source;
  };

  const lineOf = (path: Path): number => {
    let node: unknown = tree;
    let offset = tree.range[0];
    for (const step of path) {
      if (!isNode(node)) break;
      if (step === functionOf(node)) continue;
      const pair: Pair | undefined = isMap(node)
        ? node.items.findLast(({ key }) => isScalar(key) && key.source === step)
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const place = pair?.key ?? node;
      offset = (isNode(place) ? place.range?.[0] : undefined) ?? offset;
    }
    return positionOf(text, offset).line;
  };

  return { root: convert(tree, []), lineOf };
}
