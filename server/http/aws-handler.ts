import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { messageOf, UserError } from "../../common/errors";
import { refusalHint } from "../../common/refusal-hints";
import { quote } from "../../common/text";
import { AwsError } from "../aws/errors";
import { invoke } from "../aws/invoke";
import type { Call, Service } from "../aws/operation";
import type { Audience } from "../iam/authenticate";
import { Hints } from "../world/hints";
import type { World } from "../world/world";
import { readBody, sendReply, type WireReply, type WireRequest } from "./exchange";
import { forward, isForOtherService } from "./forward";
import { type Access, guard } from "./guard";
import { identify, readScope, type Scope } from "./identity";
import type { Codec } from "./protocols/codec";
import { jsonCodec, jsonError } from "./protocols/json";
import { SERVICES, type ServiceEntry } from "./services";

interface Endpoint {
  readonly service: Service;
  readonly codec: Codec;
  readonly audience: Audience;
}

const endpoints = new Map<ServiceEntry, Promise<Endpoint>>();

/** Answers a call to an AWS service, in that service's protocol. It needs nothing of Express, and so runs before it. */
export async function handleAws(
  world: World,
  access: Access,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const requestId = randomUUID();
  const { method = "", url = "", headers } = request;
  let codec: Codec | undefined;
  let reply: WireReply;
  try {
    guard(world, access, request);
    const scope = readScope(headers);
    const emulator = world.settings.forward;
    if (emulator && isForOtherService(scope, request)) return await forward(emulator, access, request, response);
    if (scope.service === "s3") {
      const admit = (): Call => identify(world, scope, request, requestId, { name: "s3", isJson: false });
      return await (await import("../s3")).serveS3(admit, request, response, requestId);
    }
    const mark = url.includes("?") ? url.indexOf("?") : url.length;
    const wire = {
      method,
      path: url.slice(0, mark),
      query: url.slice(mark + 1),
      headers,
      body: await readBody(request),
    };
    const endpoint = await endpointOf(findService(wire, scope));
    codec = endpoint.codec;
    const call = identify(world, scope, request, requestId, endpoint.audience, wire.body);
    const { operation, input } = codec.decode(wire);
    const output = await invoke(endpoint.service, operation, input, call).catch((error) => {
      world.use(Hints).give(operation.name, refusalHint(messageOf(error), input));
      throw error;
    });
    reply = codec.encode(operation, output, requestId);
  } catch (thrown) {
    const error = asAwsError(world, thrown);
    reply = codec ? codec.encodeError(error, requestId) : await guessErrorFormat(request, error, requestId);
  }
  sendReply(response, reply, requestId);
}

function findService({ method, path, query, headers, body }: WireRequest, scope: Scope): ServiceEntry {
  const target = headers["x-amz-target"] as string | undefined;
  const entry =
    SERVICES.find((candidate) =>
      target ? candidate.target && target.includes(candidate.target) : candidate.name === scope.service,
    ) ??
    SERVICES.find(({ pathPrefix }) => pathPrefix && path.startsWith(pathPrefix)) ??
    SERVICES.find(({ version }) => version && `&${query}&${body}`.includes(`&Version=${version}`));
  if (entry) return entry;
  if (!target && !scope.service) {
    throw new AwsError(
      "UnknownOperationException",
      `${method} ${quote(path, 200)} is no AWS call. The control API is under /_localacm/.`,
      404,
    );
  }
  const operation = target ?? /(?:^|&)Action=(\w+)/.exec(`${query}&${body}`)?.[1] ?? `${method} ${path}`;
  throw new AwsError(
    target ? "UnknownOperationException" : "InvalidAction",
    `The operation ${quote(operation, 200)} of the service ${quote(scope.service ?? "unknown")} is not modelled by localacm.`,
  );
}

function endpointOf(entry: ServiceEntry): Promise<Endpoint> {
  const endpoint =
    endpoints.get(entry) ??
    entry.load().then(async (service) => ({
      service,
      codec: await codecOf(service),
      audience: { name: service.name, isJson: service.protocol.kind === "json" },
    }));
  endpoints.set(entry, endpoint);
  return endpoint;
}

async function codecOf(service: Service): Promise<Codec> {
  const { protocol } = service;
  switch (protocol.kind) {
    case "json":
      return jsonCodec(service);
    case "query":
      return (await import("./protocols/query")).queryCodec(service, protocol.namespace);
    case "rest-xml":
      return (await import("./protocols/rest-xml")).restXmlCodec(service, protocol);
  }
}

/** Only a fault of our own is a 5xx: AWS clients retry those, which looks like a hang. */
function asAwsError(world: World, error: unknown): AwsError {
  if (error instanceof AwsError) return error;
  if (error instanceof UserError) return new AwsError("LocalAcmException", error.message);
  world.report(error);
  return new AwsError("InternalFailure", "localacm failed on this request. Its log has the cause.", 500);
}

/** For a request that was refused before its service was known. */
async function guessErrorFormat(
  { headers, url = "" }: IncomingMessage,
  error: AwsError,
  requestId: string,
): Promise<WireReply> {
  const isXml = /xml|urlencoded/.test(headers["content-type"] ?? "") || url.startsWith("/2013-04-01/");
  if (isXml && !headers["x-amz-target"]) return (await import("./protocols/xml-replies")).xmlError(error, requestId);
  const reply = jsonError(error);
  return { ...reply, headers: { ...reply.headers, "x-amzn-errortype": error.code } };
}
