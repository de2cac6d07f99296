import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { AwsError } from "../aws/errors";
import { MAX_KEPT_BYTES, type StoredObject } from "./buckets";

export type Upload = Pick<StoredObject, "size" | "etag" | "content">;

/** Takes off the framing of `aws-chunked`: each piece follows a line that starts with its length in hex. */
function unchunk(framed: Buffer): Buffer {
  const pieces: Buffer[] = [];
  for (let at = 0; ; ) {
    const lineEnd = framed.indexOf("\r\n", at);
    const length = Number.parseInt(framed.toString("latin1", at, lineEnd), 16);
    if (lineEnd === -1 || !(length >= 0))
      throw new AwsError("IncompleteBody", "The request body terminated unexpectedly");
    if (length === 0) return Buffer.concat(pieces);
    pieces.push(framed.subarray(lineEnd + 2, lineEnd + 2 + length));
    at = lineEnd + length + 4;
  }
}

/** Reads a body of any size, in bounded memory. */
export async function readUpload(request: IncomingMessage): Promise<Upload> {
  const hash = createHash("md5");
  const chunks: Buffer[] = [];
  let received = 0;
  try {
    for await (const chunk of request) {
      hash.update(chunk);
      received += chunk.length;
      if (received <= 2 * MAX_KEPT_BYTES) chunks.push(chunk);
    }
  } catch {
    throw new AwsError("IncompleteBody", "The request body terminated unexpectedly");
  }
  const decodedLength = request.headers["x-amz-decoded-content-length"];
  if (received > 2 * MAX_KEPT_BYTES)
    return { size: Number(decodedLength) || received, etag: `"${hash.digest("hex")}"` };
  const isFramed = String(request.headers["x-amz-content-sha256"]).startsWith("STREAMING-");
  const bytes = isFramed ? unchunk(Buffer.concat(chunks)) : Buffer.concat(chunks);
  const etag = `"${createHash("md5").update(bytes).digest("hex")}"`;
  return { size: bytes.length, etag, content: bytes.length > MAX_KEPT_BYTES ? undefined : bytes.toString("base64") };
}

/** The uploads in several parts that are under way. A restart forgets them. */
export class MultipartUploads {
  private readonly parts = new Map<string, Map<string, Upload>>();

  begin(id: string): void {
    this.parts.set(id, new Map());
  }

  add(id: string, partNumber: string, part: Upload): void {
    this.require(id).set(partNumber, part);
  }

  /** All parts but the last are larger than what is kept, so only a lone one has content. */
  end(id: string): Upload {
    const parts = [...this.require(id).values()];
    this.parts.delete(id);
    const digest = createHash("md5")
      .update(parts.map(({ etag }) => etag).join())
      .digest("hex");
    const size = parts.reduce((sum, part) => sum + part.size, 0);
    return { size, etag: `"${digest}-${parts.length}"`, content: parts.length === 1 ? parts[0]?.content : undefined };
  }

  private require(id: string): Map<string, Upload> {
    const parts = this.parts.get(id);
    if (!parts) throw new AwsError("NoSuchUpload", "The specified upload does not exist.", 404);
    return parts;
  }
}
