import { findNodeAtLocation, type Node, parseTree, visit } from "jsonc-parser";
import { MAX_DEPTH } from "./limits";
import { type Document, errorAt, nullError, positionOf, tooDeep } from "./source";
import type { Path, Value } from "./values";

/** Stops at the first fault, where the parser itself would go on to the end or to the bottom of the call stack. */
function checkSyntax(text: string): void {
  let depth = 0;
  const enter = (offset: number): undefined => {
    if (++depth > MAX_DEPTH) throw tooDeep(text, offset);
  };
  const leave = (): void => {
    depth--;
  };
  const onError = (_code: unknown, offset: number): never => {
    throw errorAt(text, offset, "JSON not well-formed.");
  };
  const visitor = { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave, onError };
  visit(text, visitor, { disallowComments: true });
}

export function readJson(text: string): Document {
  checkSyntax(text);
  const tree = parseTree(text) as Node;

  const convert = (node: Node, path: Path): Value => {
    const children = node.children ?? [];
    switch (node.type) {
      case "string":
        return node.value;
      case "null":
        throw nullError(text, node.offset, path);
      case "array":
        return children.map((item, index) => convert(item, [...path, index]));
      case "object":
        return Object.fromEntries(
          children.map((property) => {
            const [key, value] = property.children as [Node, Node];
            return [key.value, convert(value, [...path, key.value])];
          }),
        );
      default:
        return text.slice(node.offset, node.offset + node.length);
    }
  };

  const lineOf = (path: Path): number => {
    const node = findNodeAtLocation(tree, [...path]);
    if (!node) return lineOf(path.slice(0, -1));
    return positionOf(text, (node.parent?.type === "property" ? node.parent : node).offset).line;
  };

  return { root: convert(tree, []), lineOf };
}
