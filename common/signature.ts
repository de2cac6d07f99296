// Signature Version 4, for the backend that checks it and the plugin that signs with it.
import { createHash, createHmac } from "node:crypto";

export const ALGORITHM = "AWS4-HMAC-SHA256";

export interface SignedRequest {
  readonly method: string;
  /** The path and the query, as they are sent. */
  readonly url: string;
  /** Those that are signed, in lower case and in order. */
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly bodyHash: string;
  /** Such as `20240131T120000Z`. */
  readonly time: string;
  readonly region: string;
  readonly service: string;
}

export function signatureOf(request: SignedRequest, secret: string): string {
  const scope = credentialScope(request);
  let key: string | Buffer = `AWS4${secret}`;
  for (const part of scope.split("/")) key = createHmac("sha256", key).update(part).digest();
  const text = [ALGORITHM, request.time, scope, sha256(canonicalRequest(request))].join("\n");
  return createHmac("sha256", key).update(text).digest("hex");
}

export function credentialScope({ time, region, service }: Pick<SignedRequest, "time" | "region" | "service">): string {
  return `${time.slice(0, 8)}/${region}/${service}/aws4_request`;
}

export function signingTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/[-:]|\.\d+/g, "");
}

export function sha256(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

function canonicalRequest({ method, url, headers, bodyHash, service }: SignedRequest): string {
  const [path = "", ...query] = url.split("?");
  return [
    method,
    service === "s3" ? path : canonicalPath(path),
    canonicalQuery(query.join("?")),
    headers.map(([name, value]) => `${name}:${value.trim().replace(/\s+/g, " ")}\n`).join(""),
    headers.map(([name]) => name).join(";"),
    bodyHash,
  ].join("\n");
}

/** Every service but S3 tidies the path, and encodes it a second time. */
function canonicalPath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(encode(step));
  }
  return `/${steps.join("/")}${steps.length > 0 && path.endsWith("/") ? "/" : ""}`;
}

function canonicalQuery(query: string): string {
  // A space sorts before all that an encoded name can hold, so this orders by name and then by value.
  const pairs = [...new URLSearchParams(query)].map(([name, value]) => `${encode(name)} ${encode(value)}`);
  return pairs.sort().join("&").replaceAll(" ", "=");
}

function encode(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
