import type { IncomingHttpHeaders } from "node:http";
import { quote } from "../../common/text";
import { partitionOf } from "../aws/arn";
import { AwsError } from "../aws/errors";
import type { Call } from "../aws/operation";
import { readSession } from "../sts/sessions";
import type { World } from "../world/world";

/** What a signature says of itself. It is not verified. */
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

export function identify(world: World, { accessKeyId, region }: Scope, headers: IncomingHttpHeaders): Call {
  if (!/^[a-z0-9-]+$/.test(region))
    throw new AwsError(
      "InvalidSignatureException",
      `Credential should be scoped to a valid region, not ${quote(region)}.`,
    );
  const session = readSession(world.vault, headers["x-amz-security-token"] as string | undefined);
  if (session && session.expiresAt < Date.now())
    throw new AwsError("ExpiredTokenException", "The security token included in the request is expired");
  const account = session?.account ?? (/^\d{12}$/.test(accessKeyId) ? accessKeyId : world.settings.account);
  const caller = session ?? {
    account,
    accessKeyId,
    userId: account,
    arn: `arn:${partitionOf(region)}:iam::${account}:root`,
  };
  return { world, account, region, caller };
}
