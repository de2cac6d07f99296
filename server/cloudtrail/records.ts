// An entry in CloudTrail's shape. All the work of recording is here, where only a lookup pays for it.
import { createHash } from "node:crypto";
import { isRoot } from "../aws/callers";
import type { Caller } from "../aws/operation";
import { isoSeconds } from "../world/events";
import type { Entry } from "./trail";

const SIGN_IN = "signin.amazonaws.com";

export function recordOf(entry: Entry): object {
  const { service, origin, error, account, resource } = entry;
  const isKms = service === "kms";
  const isAcm = service === "acm";
  const shown = (fields: object | undefined): unknown =>
    fields && Object.keys(fields).length > 0 ? (isAcm ? inCamelCase(fields) : fields) : null;
  return {
    eventVersion: isAcm ? "1.04" : "1.03",
    userIdentity: identityOf(entry),
    eventTime: isoSeconds(entry.time),
    eventSource: sourceOf(entry),
    eventName: entry.name,
    awsRegion: entry.region,
    sourceIPAddress: origin.address,
    userAgent: origin.isConsole ? SIGN_IN : origin.userAgent,
    errorCode: error?.code,
    errorMessage: error?.message,
    requestParameters: shown(entry.input),
    responseElements: shown(entry.output),
    requestID: origin.requestId,
    eventID: eventIdOf(entry),
    ...(isKms && { readOnly: entry.readOnly, resources: [{ ARN: resource?.name, accountId: account }] }),
    eventType: isKms ? "AwsServiceEvent" : "AwsApiCall",
    recipientAccountId: account,
  };
}

export function sourceOf({ service }: Entry): string {
  return `${service}.amazonaws.com`;
}

export function eventIdOf({ origin }: Entry): string {
  const hex = createHash("sha256").update(origin.requestId).digest("hex");
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

/** A user's name, a session's name, or `root`. */
export function usernameOf(caller: Caller): string {
  return isRoot(caller) ? "root" : caller.arn.slice(caller.arn.lastIndexOf("/") + 1);
}

export function resourceOf({ resource, input, output }: Entry): Entry["resource"] {
  const name = ({ ...input, ...output } as { CertificateArn?: string }).CertificateArn;
  return resource ?? (name ? { type: "AWS::CertificateManager::Certificate", name } : undefined);
}

function identityOf({ caller, origin, time }: Entry): object {
  const { role, account: accountId, userId } = caller;
  const type = role ? "AssumedRole" : isRoot(caller) ? "Root" : "IAMUser";
  const attributes = { mfaAuthenticated: "false", creationDate: isoSeconds(role?.since ?? time) };
  const sessionIssuer = role && {
    type: "Role",
    principalId: userId.split(":")[0],
    arn: role.arn,
    accountId,
    userName: role.name,
  };
  return {
    type,
    principalId: userId,
    arn: caller.arn,
    accountId,
    accessKeyId: caller.accessKeyId || undefined,
    userName: type === "IAMUser" ? usernameOf(caller) : undefined,
    sessionContext: role || origin.isConsole ? { attributes, sessionIssuer } : undefined,
    invokedBy: origin.isConsole ? SIGN_IN : origin.invokedBy,
  };
}

function inCamelCase(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(inCamelCase);
  if (typeof value !== "object" || value === null) return value;
  if ("base64" in value) return byteBuffer(Buffer.from(value.base64 as string, "base64"));
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [name.charAt(0).toLowerCase() + name.slice(1), inCamelCase(member)]),
  );
}

/** ACM's records show binary input as the fields of a Java ByteBuffer, whose bytes are signed. */
function byteBuffer(bytes: Buffer): object {
  return {
    hb: [...Int8Array.from(bytes)],
    offset: 0,
    isReadOnly: false,
    bigEndian: true,
    nativeByteOrder: false,
    mark: -1,
    position: 0,
    limit: bytes.length,
    capacity: bytes.length,
    address: 0,
  };
}
