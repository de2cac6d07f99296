import { request } from "node:http";
import { codeOf, messageOf, UserError } from "./errors";
import { quote } from "./text";

export interface HttpRequest {
  readonly method: string;
  /** With its query, already encoded. */
  readonly path: string;
  readonly headers?: Record<string, string>;
  readonly body?: string;
  readonly signal?: AbortSignal;
}

export interface HttpReply {
  readonly status: number;
  readonly headers: Record<string, string | string[] | undefined>;
  readonly body: string;
}

/** Nothing answered at the endpoint, or it hung up. */
export class UnreachableError extends UserError {}

/** The origin of a backend's URL. Backends speak plain HTTP, which also keeps calls away from AWS's own endpoints. */
export function parseEndpoint(endpoint: string): string {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (url?.protocol !== "http:") {
    throw new UserError(`${quote(endpoint)} is not the URL of a localacm backend, such as http://127.0.0.1:4566.`);
  }
  return url.origin;
}

/** One request, on `node:http` because `fetch` is slow to load and obeys proxy settings. */
export function send(endpoint: string, { method, path, headers, body, signal }: HttpRequest): Promise<HttpReply> {
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => {
      const cause = codeOf(error) ?? messageOf(error);
      reject(
        signal?.aborted
          ? signal.reason
          : new UnreachableError(`No localacm backend answers at ${endpoint} (${cause}).`),
      );
    };
    const length = { "content-length": String(Buffer.byteLength(body ?? "")) };
    const outgoing = request(endpoint, { method, path, headers: { ...headers, ...length }, signal }, (reply) => {
      const chunks: Buffer[] = [];
      reply.on("data", (chunk: Buffer) => chunks.push(chunk));
      reply.on("error", fail);
      reply.on("end", () =>
        resolve({ status: reply.statusCode ?? 0, headers: reply.headers, body: Buffer.concat(chunks).toString() }),
      );
    });
    outgoing.on("error", fail).end(body);
  });
}
