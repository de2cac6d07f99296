import { request } from "node:http";
import { UserError } from "./errors";
import { type Finding, formatFindings } from "./findings";
import { parseEndpoint, send, UnreachableError } from "./http-client";
import type { DnsAnswer, Overview } from "./overview";

export interface Health {
  readonly status: "ok";
  readonly version: string;
  readonly pid: number;
  /** The flags that change how the backend behaves, in camelCase. */
  readonly settings: {
    readonly account: string;
    readonly rules: "current" | "2018";
    readonly pace: "fast" | "aws";
    readonly strict: boolean;
    readonly autoIssue: boolean;
    readonly enforceIam: boolean;
    /** In milliseconds. */
    readonly failStuck?: number;
  };
}

/** A certificate that is validated, and will be renewed, through some record. */
export interface Dependent {
  readonly certificateArn: string;
  readonly domainName: string;
  readonly status: string;
}

/** A certificate or a stack that has stood still for a few seconds or has failed, or a reply that misleads, and why. */
export interface Stall {
  readonly kind: "waiting" | "failed" | "hint";
  /** An ARN, or for a hint the name of an operation. */
  readonly subject: string;
  readonly findings: readonly Finding[];
}

export function formatStall({ kind, subject, findings }: Stall): string {
  const heading = { waiting: `${subject} is waiting`, failed: `${subject} has failed`, hint: `About ${subject}` }[kind];
  return `${heading}:\n${formatFindings(findings)}`;
}

/** The backend has a token, and was not given it. */
export class UnauthorizedError extends UserError {}

/** Speaks to the `/_localacm/` routes of a running backend. */
export class ControlClient {
  readonly endpoint: string;
  private readonly headers: Record<string, string>;

  constructor(endpoint: string, token?: string) {
    this.endpoint = parseEndpoint(endpoint);
    this.headers = token ? { authorization: `Bearer ${token}` } : {};
  }

  async call<Reply>(method: string, route: string, body?: unknown, signal?: AbortSignal): Promise<Reply> {
    const headers = { ...this.headers, "content-type": "application/json" };
    const path = `/_localacm/${route}`;
    const reply = await send(this.endpoint, { method, path, headers, body: JSON.stringify(body), signal });
    let parsed: Reply & { error?: string };
    try {
      parsed = JSON.parse(reply.body);
    } catch {
      throw new UserError(`The server at ${this.endpoint} is not a localacm backend.`);
    }
    if (reply.status === 403 && /its token/.test(parsed?.error ?? "")) throw this.unauthorized();
    if (reply.status >= 400) throw new UserError(parsed?.error ?? `${this.endpoint}${path} answered ${reply.status}.`);
    return parsed;
  }

  health(signal?: AbortSignal): Promise<Health> {
    return this.call("GET", "health", undefined, signal);
  }

  async explain(subject: string): Promise<Finding[]> {
    return (await this.call<{ findings: Finding[] }>("GET", `explain?${new URLSearchParams({ subject })}`)).findings;
  }

  /** Every certificate and stack, or those that go by an ARN, a domain or a stack's name. */
  resources(subject = ""): Promise<Overview> {
    return this.call("GET", `resources?${new URLSearchParams({ subject })}`);
  }

  /** The values of a record outside AWS. */
  async record(name: string, type: string): Promise<string[]> {
    return (await this.call<{ values: string[] }>("GET", recordRoute(name, type))).values;
  }

  /** No values remove the record. */
  async setRecord(name: string, type: string, values: readonly string[]): Promise<void> {
    await this.call("PUT", recordRoute(name, type), { values });
  }

  resolve(name: string, type: string): Promise<DnsAnswer> {
    return this.call("GET", `resolve?${new URLSearchParams({ name, type })}`);
  }

  /** Makes the delegated public zones that are absent. Each is `NAME` or `NAME=ID`. */
  async ensureZones(zones: readonly string[], account?: string): Promise<void> {
    await this.call("PUT", "zones", { zones, account });
  }

  /** The pending and issued certificates whose validation record has this name. */
  async dependents(name: string): Promise<Dependent[]> {
    return (await this.call<{ certificates: Dependent[] }>("GET", `dependents?${new URLSearchParams({ name })}`))
      .certificates;
  }

  /**
   * The revision of the resource with this ARN, as soon as it differs from `since`. After some seconds without a change
   * the reply is `since` itself, so callers loop.
   */
  async nextRevision(subject: string, since: string | undefined, signal?: AbortSignal): Promise<string> {
    const query = new URLSearchParams({ subject, since: since ?? "" });
    return (await this.call<{ revision: string }>("GET", `wait?${query}`, undefined, signal)).revision;
  }

  /** Keeps a backend from leaving as idle, until the returned function is called or this process ends. */
  lease(): Promise<() => void> {
    return this.listen(`lease?pid=${process.pid}`, () => {});
  }

  /** Hears of each certificate and stack that changes, or is among `subjects`, and then stands still for a cause. */
  watchStalls(subjects: readonly string[], hear: (stall: Stall) => void, failStuck = ""): Promise<() => void> {
    const query = new URLSearchParams({ subjects: subjects.join(" "), failStuck });
    return this.listen(`stalls?${query}`, (line) => hear(JSON.parse(line)));
  }

  private unauthorized(): UnauthorizedError {
    return new UnauthorizedError(
      `The server at ${this.endpoint} refuses the call. If it is a backend with a token, give that with --token or LOCALACM_TOKEN.`,
    );
  }

  /** Holds a route open whose reply never ends. The returned function hangs up. */
  private listen(route: string, onLine: (line: string) => void): Promise<() => void> {
    return new Promise((resolve, reject) => {
      const options = { path: `/_localacm/${route}`, headers: this.headers, agent: false };
      const outgoing = request(this.endpoint, options, (reply) => {
        reply.on("error", () => {}).socket.unref();
        if (reply.statusCode === 200) {
          let rest = "";
          reply.setEncoding("utf8").on("data", (text: string) => {
            const lines = (rest + text).split("\n");
            rest = lines.pop() ?? "";
            for (const line of lines) onLine(line);
          });
          return resolve(() => outgoing.destroy());
        }
        outgoing.destroy();
        if (reply.statusCode === 403) return reject(this.unauthorized());
        reject(
          new UserError(
            `The server at ${this.endpoint} answered ${reply.statusCode} where a localacm backend would not.`,
          ),
        );
      });
      outgoing
        .on("error", () => reject(new UnreachableError(`No localacm backend answers at ${this.endpoint}.`)))
        .end();
    });
  }
}

function recordRoute(name: string, type: string): string {
  if (!name || !type) throw new UserError("A record needs a name and a type.");
  return `dns/${encodeURIComponent(name)}/${encodeURIComponent(type)}`;
}
