import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { AwsError } from "../aws/errors";

/** Above the largest request that AWS takes: an import with a chain of 2 MiB, in base64. */
export const MAX_BODY_BYTES = 4 * 1024 * 1024;

export interface WireRequest {
  readonly method: string;
  /** Still percent-encoded. */
  readonly path: string;
  readonly query: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

export interface WireReply {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: string | Buffer;
}

/** Rejects as soon as the body is known to be too large. */
export function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const refuse = (): void => {
      chunks.length = 0;
      reject(
        new AwsError(
          "RequestEntityTooLargeException",
          `The request body is over the limit of ${MAX_BODY_BYTES} bytes.`,
          413,
        ),
      );
    };
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return refuse();
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) refuse();
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)));
    request.on("error", () => reject(new AwsError("RequestAbortedException", "The request was cut off.")));
  });
}

export function sendReply(response: ServerResponse, { status, headers, body }: WireReply, requestId: string): void {
  // A flat list, as adding to a copy of an object costs more than all the rest of a read.
  const lines = ["x-amzn-requestid", requestId, "content-length", String(Buffer.byteLength(body))];
  for (const name in headers) lines.push(name, headers[name] as string);
  response.writeHead(status, lines).end(body);
}
