import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { MINUTE } from "../../common/duration";
import { ALGORITHM, sha256, signatureOf, signingTime } from "../../common/signature";
import { AwsError } from "../aws/errors";
import { readSession, sessionSecret } from "../sts/sessions";
import type { World } from "../world/world";
import { Principals } from "./principals";

/** The service that a request is for, and how that words its refusals. */
export interface Audience {
  readonly name: string;
  readonly isJson: boolean;
}

const MAX_SKEW = 5 * MINUTE;

/** The code in the JSON protocol, and in the XML ones. */
const CODES = {
  missing: ["MissingAuthenticationTokenException", "MissingAuthenticationToken"],
  incomplete: ["IncompleteSignatureException", "IncompleteSignature"],
  unknown: ["UnrecognizedClientException", "InvalidClientTokenId"],
  wrong: ["InvalidSignatureException", "SignatureDoesNotMatch"],
} as const;

type Refuse = (kind: keyof typeof CODES, message: string) => AwsError;

/** Throws unless the request bears a good Signature Version 4. S3 streams its bodies, and takes their hash on trust. */
export function authenticate(world: World, request: IncomingMessage, audience: Audience, body?: Buffer): void {
  const refuse: Refuse = (kind, message) =>
    audience.isJson
      ? new AwsError(CODES[kind][0], message)
      : new AwsError(CODES[kind][1], message, kind === "incomplete" ? 400 : 403);
  const { method = "", url = "", headers, headersDistinct } = request;
  if (!headers.authorization) throw refuse("missing", "Missing Authentication Token");
  const { accessKeyId, day, region, service, names, signature } = readAuthorization(headers.authorization, refuse);

  const secrets = secretsOf(world, accessKeyId, headers["x-amz-security-token"] as string | undefined);
  if (secrets.length === 0) throw refuse("unknown", "The security token included in the request is invalid.");
  const time = readTime(String(headers["x-amz-date"] ?? headers.date ?? ""), refuse);
  if (!time.startsWith(`${day}T`))
    throw refuse("wrong", "Date in Credential scope does not match YYYYMMDD from ISO-8601 version of date from HTTP.");
  if (service !== audience.name)
    throw refuse("wrong", `Credential should be scoped to correct service: '${audience.name}'.`);
  if (!names.includes("host"))
    throw refuse("wrong", "'Host' or ':authority' must be a 'SignedHeader' in the AWS Authorization.");

  const values = new Map(Object.entries(headersDistinct));
  const signed = names.map((name) => [name, values.get(name)?.join(",") ?? ""] as const);
  const bodyHash = body ? sha256(body) : String(headers["x-amz-content-sha256"]);
  const content = { method, url, headers: signed, bodyHash, time, region, service };
  const given = Buffer.from(sha256(signature));
  if (!secrets.some((secret) => timingSafeEqual(given, Buffer.from(sha256(signatureOf(content, secret)))))) {
    throw refuse(
      "wrong",
      "The request signature we calculated does not match the signature you provided. Check your AWS Secret Access Key and signing method. Consult the service documentation for details.",
    );
  }
}

type Authorization = Record<"accessKeyId" | "day" | "region" | "service" | "signature", string> & { names: string[] };

function readAuthorization(header: string, refuse: Refuse): Authorization {
  if (!header.startsWith(`${ALGORITHM} `)) throw refuse("incomplete", `Unsupported AWS 'algorithm'. Use ${ALGORITHM}.`);
  const parameter = (name: string): string => {
    const value = new RegExp(`[ ,]${name}=([^ ,]+)`).exec(header)?.[1];
    if (value === undefined) throw refuse("incomplete", `Authorization header requires '${name}' parameter.`);
    return value;
  };
  const [accessKeyId = "", day = "", region = "", service = "", ...end] = parameter("Credential").split("/");
  // The caller is named by the first thing that looks like a credential, so there must be no second one.
  if (end.join("/") !== "aws4_request" || header.split("Credential=").length > 2) {
    throw refuse(
      "incomplete",
      "Credential must have exactly 5 slash-delimited elements, e.g. keyid/date/region/service/term.",
    );
  }
  const names = parameter("SignedHeaders").split(";");
  return { accessKeyId, day, region, service, names, signature: parameter("Signature") };
}

function secretsOf(world: World, accessKeyId: string, token: string | undefined): readonly string[] {
  const session = readSession(world.vault, token);
  if (!session) return world.use(Principals).secretsOf(accessKeyId);
  return session.accessKeyId === accessKeyId ? [sessionSecret(world.vault, accessKeyId)] : [];
}

/** Signatures go by real time, as the client's clock does. */
function readTime(header: string, refuse: Refuse): string {
  const signedAt = Date.parse(header.replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z$/, "$1-$2-$3T$4:$5:$6Z"));
  if (Number.isNaN(signedAt))
    throw refuse("incomplete", "Authorization header requires existence of either a 'X-Amz-Date' or a 'Date' header.");
  const now = Date.now();
  const time = signingTime(signedAt);
  if (Math.abs(signedAt - now) <= MAX_SKEW) return time;
  throw refuse(
    "wrong",
    signedAt < now
      ? `Signature expired: ${time} is now earlier than ${signingTime(now - MAX_SKEW)} (${signingTime(now)} - 5 min.)`
      : `Signature not yet current: ${time} is still later than ${signingTime(now + MAX_SKEW)} (${signingTime(now)} + 5 min.)`,
  );
}
