import type { IncomingHttpHeaders, IncomingMessage } from "node:http";
import { quote } from "../../common/text";
import { AwsError } from "../aws/errors";
import type { Call, Origin } from "../aws/operation";
import type { Audience } from "../iam/authenticate";
import { Principals } from "../iam/principals";
import { readSession } from "../sts/sessions";
import type { World } from "../world/world";

const IPV4_IN_IPV6 = "::ffff:";

/** What a signature says of itself. */
export interface Scope {
  readonly accessKeyId: string;
  readonly region: string;
  readonly service?: string;
}

/** An unsigned request, as from curl, goes to the default account in us-east-1. */
export function readScope({ authorization = "" }: IncomingHttpHeaders): Scope {
  const [, accessKeyId = "", region = "us-east-1", service] =
    /Credential=([^/]{0,128})\/\d*\/([^/]{0,64})\/([^/]{0,64})\//.exec(authorization) ?? [];
  return { accessKeyId, region, service };
}

/** Says who calls. Under `--enforce-iam`, the signature must bear that out. */
export function identify(
  world: World,
  { accessKeyId, region }: Scope,
  request: IncomingMessage,
  requestId: string,
  audience: Audience,
  body?: Buffer,
): Call {
  if (!/^[a-z0-9-]+$/.test(region))
    throw new AwsError(
      "InvalidSignatureException",
      `Credential should be scoped to a valid region, not ${quote(region)}.`,
    );
  const { headers, socket } = request;
  // The guard lets in no origin but the server's own. Whoever has passed it can declare any identity, so asking the
  // console for a signature would protect nothing.
  const isConsole = headers.origin !== undefined && !headers.authorization?.includes("Signature=");
  if (!isConsole) world.iam?.authenticate(world, request, audience, body);
  const session = readSession(world.vault, headers["x-amz-security-token"] as string | undefined);
  if (session && session.expiresAt < Date.now()) {
    const message = "The security token included in the request is expired";
    throw audience.isJson ? new AwsError("ExpiredTokenException", message) : new AwsError("ExpiredToken", message, 403);
  }
  const caller = session ?? world.use(Principals).callerOf(accessKeyId, region);
  const address = socket.remoteAddress ?? "";
  const origin: Origin = {
    requestId,
    address: address.startsWith(IPV4_IN_IPV6) ? address.slice(IPV4_IN_IPV6.length) : address,
    userAgent: headers["user-agent"],
    bytes: body?.length,
    isConsole,
  };
  return { world, account: caller.account, region, caller, origin };
}
