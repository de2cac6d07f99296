import { randomUUID } from "node:crypto";
import { AwsError } from "../aws/errors";
import type { Call, Operation, Origin } from "../aws/operation";
import { Trail } from "./trail";

type Fields = Record<string, unknown>;

const MASK = "**********";
const MASKED_BYTES = { base64: Buffer.from(MASK).toString("base64") };
/** CloudTrail leaves out parameters of more than this. */
const MAX_PARAMETER_BYTES = 100 * 1024;

/** The calls whose replies are recorded. Other reads have none, and other changes return nothing. */
const REPLIES = new Set([
  "RequestCertificate",
  "ImportCertificate",
  "GetCertificate",
  "ExportCertificate",
  "RevokeCertificate",
]);

export function recordAcmCall(
  call: Call,
  operation: Operation,
  input: unknown,
  output: unknown,
  failure?: unknown,
): void {
  const { world, account, region, caller, origin = unknownOrigin() } = call;
  const { name, kind } = operation;
  const trail = world.use(Trail);
  const isKept = input !== undefined && (origin.bytes ?? 0) <= MAX_PARAMETER_BYTES;
  const readOnly = kind === "query" && name !== "TagResource" && name !== "UntagResource";
  trail.add({
    sequence: trail.nextSequence(),
    time: world.clock.now(),
    service: "acm",
    account,
    region,
    name,
    readOnly,
    caller,
    origin,
    input: !isKept ? undefined : readOnly ? (input as Fields) : withoutSecrets(input as Fields, failure !== undefined),
    output: output && REPLIES.has(name) ? withoutKey(output as Fields) : undefined,
    error: failure === undefined ? undefined : errorOf(failure),
  });
}

function unknownOrigin(): Origin {
  return { requestId: randomUUID(), address: "AWS Internal", userAgent: "AWS Internal" };
}

/** A refused import may have had its key in the wrong field, in any encoding, so none of its bytes are kept. */
function withoutSecrets(input: Fields, isRefused: boolean): Fields {
  const kept = { ...input };
  for (const [name, value] of Object.entries(input)) {
    if (!Buffer.isBuffer(value)) continue;
    const isPublic = !isRefused && name.startsWith("Certificate") && !value.includes("PRIVATE KEY");
    kept[name] = isPublic ? { base64: value.toString("base64") } : MASKED_BYTES;
  }
  return kept;
}

function withoutKey(output: Fields): Fields {
  return "PrivateKey" in output ? { ...output, PrivateKey: MASK } : output;
}

function errorOf(failure: unknown): { code: string; message: string } {
  if (!(failure instanceof AwsError)) return { code: "InternalFailure", message: "An unknown error occurred" };
  return { code: failure.code === "AccessDeniedException" ? "AccessDenied" : failure.code, message: failure.message };
}
