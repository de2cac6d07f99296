import { messageOf } from "../../../common/errors";
import { quote } from "../../../common/text";
import { asArray, parseXml } from "../../../common/xml";
import { AwsError } from "../../aws/errors";
import type { Protocol, Service } from "../../aws/operation";
import type { Codec } from "./codec";
import { toElements, xmlError, xmlReply } from "./xml-replies";

type RestXml = Extract<Protocol, { kind: "rest-xml" }>;

/** Reading XML is slow. Route 53's largest batch, of 1,000 records, has about a third of each. */
const MAX_XML_BYTES = 1024 * 1024;
const MAX_TAGS = 50_000;

export function restXmlCodec(service: Service, { namespace, pathPrefix, listItems }: RestXml): Codec {
  const routes = service.operations.map((operation) => ({
    operation,
    pattern: new RegExp(`^${pathPrefix}${operation.http?.path.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}/?$`),
  }));
  const items = new Map(Object.entries(listItems));
  return {
    decode({ method, path, query, body }) {
      // Some clients leave an id's own prefix on: /hostedzone//hostedzone/Z1.
      const plainPath = path.replace(/%2F/gi, "/").replace(/\/(\w+)\/+\1\//, "/$1/");
      for (const { operation, pattern } of routes) {
        const match = operation.http?.method === method && pattern.exec(plainPath);
        if (!match) continue;
        const parameters = new URLSearchParams(query);
        const fromQuery = Object.entries(operation.http?.query ?? {}).map(([key, member]) => [
          member,
          parameters.get(key),
        ]);
        return { operation, input: { ...readXmlBody(body, items), ...Object.fromEntries(fromQuery), ...match.groups } };
      }
      throw new AwsError(
        "InvalidAction",
        `The ${service.name} operation ${method} ${quote(path, 200)} is not modelled by localacm.`,
      );
    },
    encode({ name, http }, output) {
      const { Location, ...content } = output as { Location?: string };
      const elements = toElements(content, (list) => items.get(list) ?? "member");
      const reply = xmlReply(http?.status ?? 200, `${name}Response`, namespace, elements);
      return Location ? { ...reply, headers: { ...reply.headers, location: Location } } : reply;
    },
    encodeError: (error, requestId) => xmlError(error, requestId, namespace),
  };
}

function readXmlBody(body: Buffer, items: Map<string, string>): object {
  if (body.length === 0) return {};
  const text = body.toString();
  if (body.length > MAX_XML_BYTES || text.split("<", MAX_TAGS + 2).length > MAX_TAGS + 1)
    throw new AwsError(
      "InvalidInput",
      `Invalid XML: it is over the limit of ${MAX_XML_BYTES} bytes or ${MAX_TAGS} tags.`,
    );
  let document: Record<string, unknown>;
  try {
    document = parseXml(text);
  } catch (error) {
    throw new AwsError("InvalidInput", `Invalid XML: ${messageOf(error).slice(0, 300)}`);
  }
  const content = withArrays(Object.entries(document).find(([name]) => name !== "#text")?.[1], items);
  return typeof content === "object" && content !== null ? content : {};
}

/** Replaces each list's wrapping element by an array of its items. */
function withArrays(node: unknown, items: Map<string, string>): unknown {
  if (typeof node !== "object" || node === null || Array.isArray(node)) return node;
  return Object.fromEntries(
    Object.entries(node).map(([name, child]) => {
      const item = items.get(name);
      return [name, item ? asArray(child?.[item]).map((each) => withArrays(each, items)) : withArrays(child, items)];
    }),
  );
}
