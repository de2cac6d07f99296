// AWS's three wire protocols, as far as the resources need them. The AWS SDK would double the plugin's start-up time.
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, SECOND } from "../../../common/duration";
import { UserError } from "../../../common/errors";
import { type HttpReply, type HttpRequest, send, UnreachableError } from "../../../common/http-client";
import { refusalHint } from "../../../common/refusal-hints";
import { ALGORITHM, credentialScope, sha256, signatureOf, signingTime } from "../../../common/signature";
import { parseXml, type XmlElements, xmlDocument } from "../../../common/xml";
import { AwsError } from "./errors";

export interface Credentials {
  /** Tells the backend the account. Never a real key. */
  readonly accessKey: string;
  /** Given where the backend checks signatures. */
  readonly secret?: string;
  readonly token?: string;
}

export interface Connection {
  readonly endpoint: string;
  readonly maxRetries: number;
  credentials: Credentials;
  /** Gets new credentials, where they can expire. */
  renew?(): Promise<Credentials>;
}

interface Service {
  /** As error messages spell it. */
  readonly title: string;
  readonly signingName: string;
}

const ACM = { title: "ACM", signingName: "acm", target: "CertificateManager" };
const PCA = { title: "ACM PCA", signingName: "acm-pca", target: "ACMPrivateCA" };
const STS = { title: "STS", signingName: "sts", version: "2011-06-15" };
const CLOUDFORMATION = { title: "CloudFormation", signingName: "cloudformation", version: "2010-05-15" };
const ROUTE_53 = {
  title: "Route 53",
  signingName: "route53",
  namespace: "https://route53.amazonaws.com/doc/2013-04-01/",
};

const RETRIED_CODES = ["Throttling", "ThrottlingException", "PriorRequestNotComplete"];
const REPLY_TIMEOUT = MINUTE;

export class AwsClient {
  /** `signal` ends retries, but never a request: its outcome must be known for the state to be true. */
  constructor(
    private readonly connection: Connection,
    readonly region: string,
    readonly signal: AbortSignal,
  ) {}

  acm<Reply>(operation: string, input: object): Promise<Reply> {
    return this.json(ACM, operation, input);
  }

  pca<Reply>(operation: string, input: object): Promise<Reply> {
    return this.json(PCA, operation, input);
  }

  sts<Reply>(operation: string, input: object): Promise<Reply> {
    return this.query(STS, operation, input);
  }

  cloudformation<Reply>(operation: string, input: object): Promise<Reply> {
    return this.query(CLOUDFORMATION, operation, input);
  }

  /** `route` is a method and a path, such as `GET /hostedzone`. */
  async route53<Reply>(operation: string, route: string, input?: XmlElements): Promise<Reply> {
    const [method = "", path] = route.split(" ");
    const reply = await this.exchange(ROUTE_53, operation, {
      method,
      path: `/2013-04-01${path}`,
      headers: { "content-type": "application/xml" },
      body: input && xmlDocument(`${operation}Request`, ROUTE_53.namespace, input),
    });
    return (reply ? parseXml(reply)[`${operation}Response`] : {}) as Reply;
  }

  private async json<Reply>(service: Service & { target: string }, operation: string, input: object): Promise<Reply> {
    const headers = { "content-type": "application/x-amz-json-1.1", "x-amz-target": `${service.target}.${operation}` };
    const body = JSON.stringify(input, (_name, value) => value ?? undefined);
    return JSON.parse(
      (await this.exchange(service, operation, { method: "POST", path: "/", headers, body }, input)) || "{}",
    );
  }

  private async query<Reply>(service: Service & { version: string }, operation: string, input: object): Promise<Reply> {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    const body = String(new URLSearchParams(formFields({ Action: operation, Version: service.version, ...input }, "")));
    const reply = parseXml(await this.exchange(service, operation, { method: "POST", path: "/", headers, body }));
    return (reply[`${operation}Response`] as Record<string, Reply>)[`${operation}Result`] as Reply;
  }

  private async exchange(service: Service, operation: string, request: HttpRequest, input?: object): Promise<string> {
    for (let retries = 0; ; retries++) {
      const reply = await this.sendOnce(service, request);
      if (reply.status < 300) return reply.body;
      const error = refusalIn(reply, `${service.title}: ${operation}`, input);
      if (error.code.startsWith("ExpiredToken") && this.connection.renew && retries === 0) {
        this.connection.credentials = await this.connection.renew();
        continue;
      }
      const transient = reply.status >= 500 || RETRIED_CODES.includes(error.code);
      if (!transient || retries >= this.connection.maxRetries || this.signal.aborted) throw error;
      await sleep(Math.min(50 * 2 ** retries, SECOND) * (0.5 + Math.random()));
    }
  }

  private async sendOnce({ signingName }: Service, request: HttpRequest): Promise<HttpReply> {
    const { endpoint, credentials } = this.connection;
    const { accessKey, secret, token } = credentials;
    const { method, path: url, body = "" } = request;
    const time = signingTime(Date.now());
    const signed = { host: new URL(endpoint).host, "x-amz-date": time };
    const content = { method, url, headers: Object.entries(signed), time, region: this.region, service: signingName };
    const credential = `${accessKey}/${credentialScope(content)}`;
    const signature = secret === undefined ? "unsigned" : signatureOf({ ...content, bodyHash: sha256(body) }, secret);
    const headers = {
      ...request.headers,
      ...signed,
      authorization: `${ALGORITHM} Credential=${credential}, SignedHeaders=host;x-amz-date, Signature=${signature}`,
      ...(token && { "x-amz-security-token": token }),
    };
    const signal = AbortSignal.timeout(REPLY_TIMEOUT);
    try {
      return await send(endpoint, { ...request, headers, signal });
    } catch (error) {
      throw signal.aborted ? new UnreachableError(`The backend at ${endpoint} gave no answer for a minute.`) : error;
    }
  }
}

/** The query protocol's spelling of nested input: `Tags.member.1.Key`. */
function formFields(value: unknown, name: string): [string, string][] {
  if (value === undefined || value === null) return [];
  if (typeof value !== "object") return [[name, String(value)]];
  if (!Array.isArray(value)) {
    return Object.entries(value).flatMap(([key, member]) => formFields(member, name ? `${name}.${key}` : key));
  }
  if (value.length === 0) return [[name, ""]];
  return value.flatMap((item, index) => formFields(item, `${name}.member.${index + 1}`));
}

function refusalIn({ status, headers, body }: HttpReply, operation: string, input?: object): AwsError {
  let refusal: { __type?: string; Code?: string; Message?: string; message?: string } | undefined;
  try {
    refusal = body.startsWith("<") ? (parseXml(body).ErrorResponse as { Error: object }).Error : JSON.parse(body);
  } catch {
    throw new UserError(`operation error ${operation}: the reply, with status ${status}, is not one of AWS's.`);
  }
  const code = refusal?.Code ?? refusal?.__type?.split("#").pop() ?? "UnknownError";
  const requestId = String(headers["x-amzn-requestid"] ?? "");
  const message = refusal?.Message ?? refusal?.message ?? body;
  return new AwsError(operation, status, requestId, code, message, refusalHint(String(message), input));
}
