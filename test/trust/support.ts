import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CloudTrail, paginateLookupEvents } from "@aws-sdk/client-cloudtrail";
import { withStacks } from "../cloudformation/support";
import { type Aws, connect } from "../support/backend";
import { CLI, start } from "../support/tools";

export const ACCOUNT = "000000000000";
export const managed = (name) => `arn:aws:iam::aws:policy/${name}`;
export const policy = (...Statement) => ({ Version: "2012-10-17", Statement });
export const allow = (Action, Resource: any = "*", Condition?) => ({ Effect: "Allow", Action, Resource, Condition });
export const deny = (Action, Resource: any = "*", Condition?) => ({ Effect: "Deny", Action, Resource, Condition });

/** Declares an IAM user, and gives clients that sign with its key. */
export async function user(aws: Aws, name: string, policies: unknown[], more = {}) {
  const credentials = { accessKeyId: `AKIA${name.toUpperCase()}`, secretAccessKey: `secret of ${name}` };
  const identity = { secret: credentials.secretAccessKey, name, policies, ...more };
  await aws.control("PUT", `identities/${credentials.accessKeyId}`, identity);
  return withStacks(aws.as({ credentials }));
}

export async function assume(aws: Aws, role: string, more = {}) {
  const RoleArn = role.startsWith("arn:") ? role : `arn:aws:iam::${ACCOUNT}:role/${role}`;
  const { Credentials } = await aws.sts.assumeRole({ RoleArn, RoleSessionName: "job", ...more });
  const { AccessKeyId: accessKeyId, SecretAccessKey: secretAccessKey, SessionToken: sessionToken } = Credentials!;
  return aws.as({ credentials: { accessKeyId, secretAccessKey, sessionToken } });
}

/** CloudTrail's records, oldest first. */
export async function records(aws: Aws, attribute: Record<string, string> = {}) {
  const LookupAttributes: any = Object.entries(attribute).map(([AttributeKey, AttributeValue]) => ({
    AttributeKey,
    AttributeValue,
  }));
  const all: any[] = [];
  for await (const page of paginateLookupEvents({ client: new CloudTrail(aws.config) }, { LookupAttributes }))
    all.push(...page.Events!.map((event) => JSON.parse(event.CloudTrailEvent!)));
  return all.reverse();
}

export const LITTLE_MEMORY = [process.execPath, "--max-old-space-size=192"];

const processes: ReturnType<typeof start>[] = [];
afterEach(async () => {
  for (const { child } of processes) child.kill("SIGKILL");
  await Promise.all(processes.splice(0).map(({ done }) => done));
});

/** Starts `localacm serve`. `launcher` is the command that comes before the script. */
export function launch(flags: string[], launcher = [process.execPath]) {
  const [command, ...args] = [...launcher, CLI, "serve", "--port", "0", ...flags];
  const started = start(command, args);
  processes.push(started);
  return started;
}

/** A backend in a process of its own. */
export async function served(flags: string[] = [], launcher?: string[]) {
  const started = launch(flags, launcher);
  const [, endpoint] = await started.printed(/listening on (\S+)\n/);
  let log = "";
  started.child.stderr.on("data", (text) => {
    log += text;
  });
  /** What the log says of faults in the backend's own code. */
  const faults = () => /internal error.*/s.exec(log)?.[0] ?? "";
  const stop = (signal: NodeJS.Signals = "SIGTERM") => {
    started.child.kill(signal);
    return started.done;
  };
  return { ...withStacks(connect(endpoint!)), faults, stop };
}

/** A JSON call with no SDK in between. */
export async function rawCall(endpoint: string, operation: string, body: unknown, headers = {}) {
  const reply = await fetch(endpoint, {
    method: "POST",
    headers: { "x-amz-target": `CertificateManager.${operation}`, ...headers },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  return { status: reply.status, body: (await reply.json()) as any };
}

/** The text of each file of a data directory, its lock aside. */
export function filesIn(directory: string): Record<string, string> {
  const names = readdirSync(directory).filter((name) => name !== "lock");
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(directory, name), "utf8")]));
}
