import { parseArn } from "../../../common/arn";
import type { ControlClient } from "../../../common/control-client";
import { parseDuration, SECOND } from "../../../common/duration";
import { UserError } from "../../../common/errors";
import { findOrStartBackend } from "../../../common/project-backend";
import type { Configuration } from "../../configuration/scan";
import type { Tally } from "../../placeholders/tally";
import { isKnown, UNKNOWN, unknownsToNull, type Values } from "../../plugin/values";
import { AwsClient, type Connection, type Credentials } from "./client";
import { during } from "./errors";
import { parseGoDuration } from "./go-duration";
import type { ProviderBlock } from "./provider-block";
import { isRegion } from "./regions";
import { filterTags, TagPolicy, type Tags } from "./tags";

export interface ProviderOptions {
  /** The backend for provider blocks that name none. The default is LOCALACM_ENDPOINT, or else the project's own. */
  readonly endpoint?: string;
  /** Where the project lies. The default is the working directory. */
  readonly directory?: string;
  /** The environment that Terraform runs in, which feeds empty provider blocks. The default is this process's. */
  readonly environment?: NodeJS.ProcessEnv;
  /** Terraform shows nothing from a provider while it waits, so the reasons for a long wait go here. */
  readonly notify?: (text: string) => void;
  /** What Terraform is working on, which decides the placeholders. The default is the working directory's. */
  readonly scan?: () => Promise<Configuration>;
  /** Counts the placeholders, for a host that tells the user of them. */
  readonly tally?: Tally;
}

/** A provider block, configured. */
export interface Session {
  readonly connection: Connection;
  readonly control: ControlClient;
  readonly region: string;
  /** False in a plan whose provider block takes its region from something yet to be made. */
  readonly regionIsKnown: boolean;
  readonly checksRegions: boolean;
  readonly account: string;
  readonly tags: TagPolicy;
  readonly pace: "fast" | "aws";
  /** In milliseconds. */
  readonly failStuck?: number;
  readonly notify?: (text: string) => void;
  /** The certificates whose validation resource has been destroyed, and which are therefore about to follow. */
  readonly abandoned: Set<string>;
}

export interface CallerIdentity {
  readonly Account: string;
  readonly Arn: string;
  readonly UserId: string;
}

interface AssumedRole {
  readonly Credentials: {
    readonly AccessKeyId: string;
    readonly SecretAccessKey: string;
    readonly SessionToken: string;
  };
}

const DEFAULT_REGION = "us-east-1";
const DEFAULT_MAX_RETRIES = 25;

/** Shared by all provider blocks in this process, since a record and its certificates can belong to different ones. */
const abandoned = new Set<string>();

export async function openSession(config: Values, options: ProviderOptions, closed: AbortSignal): Promise<Session> {
  const settings = unknownsToNull(config) as ProviderBlock;
  const environment = options.environment ?? process.env;
  const region = settings.region || environment.AWS_REGION || environment.AWS_DEFAULT_REGION || DEFAULT_REGION;
  const checksRegions = !settings.skip_region_validation;
  checkRegion(region, checksRegions);
  const stuckAfter = environment.LOCALACM_FAIL_STUCK ? parseDuration(environment.LOCALACM_FAIL_STUCK) : undefined;

  const backend = await findOrStartBackend({
    endpoint: settings.localacm_endpoint || options.endpoint,
    directory: options.directory ?? process.cwd(),
  });
  if (closed.aborted) backend.release();
  closed.addEventListener("abort", backend.release);

  const health = await backend.control.health();
  const keys = health.settings.enforceIam
    ? await signingKeys(settings, environment, backend.control)
    : { accessKey: harmlessKey(settings, environment) };
  let connection: Connection = {
    endpoint: backend.endpoint,
    credentials: { ...keys, token: backend.token },
    maxRetries: settings.max_retries ?? DEFAULT_MAX_RETRIES,
  };
  for (const role of settings.assume_role ?? []) connection = await assumeRole(role, connection, region, closed);
  const { Account: account } = await during(
    "validating provider credentials: retrieving caller identity from STS",
    new AwsClient(connection, region, closed).sts<CallerIdentity>("GetCallerIdentity", {}),
  );
  // Which account it will be is not settled while the role is unknown.
  if (isKnown(config.assume_role)) checkAccount(account, settings);
  if (settings.localacm_zones?.length) await backend.control.ensureZones(settings.localacm_zones, account);

  return {
    connection,
    control: backend.control,
    region,
    regionIsKnown: isKnown(config.region),
    checksRegions,
    account,
    tags: tagPolicy(settings, isKnown(config.default_tags), environment),
    pace: health.settings.pace,
    failStuck: stuckAfter ?? health.settings.failStuck,
    notify: options.notify,
    abandoned,
  };
}

export function checkRegion(region: string, strictly: boolean): void {
  // Even unchecked, a region has to fit into a request's credential scope.
  if (!(strictly ? isRegion(region) : /^[\w-]+$/.test(region))) throw new UserError(`invalid AWS Region: ${region}`);
}

/** Twelve digits name an account. Any other key may be a real one, so it stays here. */
function harmlessKey(settings: ProviderBlock, environment: NodeJS.ProcessEnv): string {
  const webIdentity = parseArn(settings.assume_role_with_web_identity?.[0]?.role_arn ?? "");
  const key = webIdentity?.account || settings.access_key || environment.AWS_ACCESS_KEY_ID || "";
  return /^\d{12}$/.test(key) ? key : "localacm";
}

/** Only a key that was declared to the backend is used. Any other may be a real one, and nothing is signed with that. */
async function signingKeys(
  settings: ProviderBlock,
  environment: NodeJS.ProcessEnv,
  control: ControlClient,
): Promise<Credentials> {
  const [accessKey = "", secret] = settings.access_key
    ? [settings.access_key, settings.secret_key]
    : [environment.AWS_ACCESS_KEY_ID, environment.AWS_SECRET_ACCESS_KEY];
  const { identities } = await control.call<{ identities: { accessKeyId: string }[] }>("GET", "identities");
  if (identities.some(({ accessKeyId }) => accessKeyId === accessKey)) return { accessKey, secret: secret ?? "" };
  if (/^(|test|localacm|\d{12})$/.test(accessKey))
    return { accessKey: harmlessKey(settings, environment), secret: "localacm" };
  throw new UserError(
    "The backend enforces IAM, and does not know the configured access key. Declare a made-up one with PUT /_localacm/identities/ACCESS_KEY, or use the key test to act as root.",
  );
}

/** The role is assumed again when its session ends, since a wait for a certificate can outlast one. */
async function assumeRole(
  role: ProviderBlock["assume_role"][number],
  connection: Connection,
  region: string,
  signal: AbortSignal,
): Promise<Connection> {
  if (!role.role_arn) return connection;
  const input = {
    RoleArn: role.role_arn,
    RoleSessionName: role.session_name || "terraform",
    ExternalId: role.external_id || null,
    Policy: role.policy || null,
    PolicyArns: role.policy_arns?.map((arn) => ({ arn })),
    DurationSeconds: Math.round((parseGoDuration(role.duration ?? "") ?? 0) / SECOND) || null,
  };
  const renew = async (): Promise<Credentials> => {
    const reply = new AwsClient(connection, region, signal).sts<AssumedRole>("AssumeRole", input);
    const { AccessKeyId, SecretAccessKey, SessionToken } = (
      await during(`Cannot assume IAM Role (${role.role_arn})`, reply)
    ).Credentials;
    return { accessKey: AccessKeyId, secret: SecretAccessKey, token: SessionToken };
  };
  return { ...connection, credentials: await renew(), renew };
}

function checkAccount(account: string, { allowed_account_ids: allowed, forbidden_account_ids }: ProviderBlock): void {
  if (forbidden_account_ids?.includes(account) || (allowed?.length && !allowed.includes(account))) {
    throw new UserError(
      `AWS account ID not allowed: ${account}. Choose the local account with --account, or with a twelve-digit access key.`,
    );
  }
}

function tagPolicy(settings: ProviderBlock, defaultsAreKnown: boolean, environment: NodeJS.ProcessEnv): TagPolicy {
  const prefix = "TF_AWS_DEFAULT_TAGS_";
  const defaults: Tags = {};
  for (const [name, value = ""] of Object.entries(environment)) {
    if (name.startsWith(prefix)) defaults[name.slice(prefix.length)] = value;
  }
  Object.assign(
    defaults,
    filterTags(settings.default_tags?.[0]?.tags ?? {}, (_key, value) => value !== null),
  );
  const ignored = settings.ignore_tags?.[0];
  const listed = (variable: string): string[] => environment[variable]?.split(",").filter(Boolean) ?? [];
  return new TagPolicy(
    defaultsAreKnown ? defaults : UNKNOWN,
    [...(ignored?.keys ?? []), ...listed("TF_AWS_IGNORE_TAGS_KEYS")],
    [...(ignored?.key_prefixes ?? []), ...listed("TF_AWS_IGNORE_TAGS_KEY_PREFIXES")],
  );
}
