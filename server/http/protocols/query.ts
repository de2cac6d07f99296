import { quote } from "../../../common/text";
import { AwsError } from "../../aws/errors";
import { findOperation } from "../../aws/invoke";
import type { Service } from "../../aws/operation";
import type { Codec } from "./codec";
import { toElements, xmlError, xmlReply } from "./xml-replies";

const MAX_PARAMETERS = 10_000;
const MAX_DEPTH = 16;

type Tree = Map<string, Tree | string>;

export function queryCodec(service: Service, namespace: string): Codec {
  return {
    decode({ query, body }) {
      const text = `${query}&${body}`;
      if (text.split("&", MAX_PARAMETERS + 1).length > MAX_PARAMETERS)
        throw malformed(`It has over ${MAX_PARAMETERS} parameters.`);
      const parameters = new URLSearchParams(text);
      const action = parameters.get("Action");
      if (!action) throw new AwsError("MissingAction", "The request has no Action parameter.");
      return { operation: findOperation(service, action), input: toValue(toTree(parameters)) };
    },
    encode: ({ name }, output, RequestId) =>
      xmlReply(200, `${name}Response`, namespace, {
        [`${name}Result`]: toElements(output ?? {}, () => "member"),
        ResponseMetadata: { RequestId },
      }),
    encodeError: (error, requestId) => xmlError(error, requestId, namespace),
  };
}

function malformed(problem: string): AwsError {
  return new AwsError("MalformedQueryString", `The query cannot be read. ${problem}`);
}

/** Nests `Tags.member.1.Key=a` by its dots. */
function toTree(parameters: URLSearchParams): Tree {
  const root: Tree = new Map();
  for (const [name, value] of parameters) {
    const path = name.split(".", MAX_DEPTH + 1);
    if (path.length > MAX_DEPTH) throw malformed(`A parameter is nested over ${MAX_DEPTH} deep.`);
    const leaf = path.pop() as string;
    let node = root;
    for (const step of path) {
      const child = node.get(step) ?? new Map();
      if (typeof child === "string") throw malformed(`${quote(name, 100)} lies inside a parameter that has a value.`);
      node.set(step, child);
      node = child;
    }
    node.set(leaf, value);
  }
  return root;
}

function toValue(node: Tree | string): unknown {
  if (typeof node === "string") return node;
  const members = node.get("member");
  if (members instanceof Map)
    return [...members].sort(([a], [b]) => Number(a) - Number(b)).map(([, item]) => toValue(item));
  return Object.fromEntries([...node].map(([name, child]) => [name, toValue(child)]));
}
