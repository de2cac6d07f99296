// A user of certificates is a placeholder in all but its certificates, which the backend checks and marks as in use.
import { randomBytes, randomUUID } from "node:crypto";
import { MINUTE } from "../../../common/duration";
import { type Finding, formatFindings } from "../../../common/findings";
import type { PartlyModelled } from "../../placeholders";
import { type Call, DetailedError } from "../../plugin/provider";
import { type AttributeRules, isBlock, type Schema } from "../../plugin/schema";
import { mapValues, type Values } from "../../plugin/values";
import { regionOf } from "../aws/define";
import { AwsError, during } from "../aws/errors";
import { partitionOf } from "../aws/regions";
import { Aws } from "../aws/scope";
import type { Session } from "../aws/session";
import { keepTrying } from "../aws/wait";

/** As `PUT /_localacm/users` takes it. */
export interface User {
  readonly kind: string;
  readonly id: string;
  readonly certificateArns?: readonly (string | null | undefined)[];
  readonly domainNames?: readonly string[];
  readonly dnsName?: string;
}

interface Refusal {
  readonly code: string;
  readonly message: string;
  readonly findings: readonly Finding[];
}

export interface UserDefinition<State> {
  /** As hashicorp/aws names it in errors. */
  readonly title: string;
  /** The service and the call that would have been refused, when creating and when updating. */
  readonly operations: readonly [create: string, update: string];
  /** By dotted path. A placeholder may invent a value for an argument that is not set; these get only their rules. */
  readonly arguments: Readonly<Record<string, AttributeRules>>;
  /** Whether hashicorp/aws repeats a refused call for a minute, in which a pending certificate may be issued. */
  readonly retries?: boolean;
  /** The values that AWS gives a new one. */
  identify(planned: State, aws: Aws): Values;
  describe(state: State & { id: string }, aws: Aws): User;
  /** The message of a `ValidationError` that the service gives before it looks at any certificate. */
  mistake?(state: State): string | false;
  /** Whether it goes on existing after Terraform has destroyed it. */
  isRetained?(state: State): boolean;
}

export function certificateUser<State>(definition: UserDefinition<State>): PartlyModelled {
  const { title, operations } = definition;
  const scope = (state: Values, call: Call<Session>): Aws => new Aws(call, regionOf(state, call.context));
  const describe = (state: Values, aws: Aws): User => definition.describe(state as State & { id: string }, aws);

  async function attach(state: Values, operation: string, aws: Aws): Promise<void> {
    const refused = (code: string, message: string): AwsError =>
      new AwsError(operation, 400, randomUUID(), code, message);
    const mistake = definition.mistake?.(state as State);
    if (mistake) throw refused("ValidationError", mistake);
    const user = describe(state, aws);
    const certificateArns = user.certificateArns?.flatMap((arn) => arn || []) ?? [];
    let refusal: Refusal | undefined;
    await keepTrying(aws, { subject: certificateArns[0], timeout: MINUTE }, async () => {
      const body = { ...user, certificateArns, account: aws.session.account, region: regionOfUser(user, aws) };
      ({ refusal } = await aws.session.control.call<{ refusal?: Refusal }>("PUT", "users", body));
      return !(definition.retries && refusal?.findings.some(({ code }) => code === "NOT_ISSUED"));
    });
    if (refusal)
      throw new DetailedError(refused(refusal.code, refusal.message).message, formatFindings(refusal.findings));
  }

  async function release(user: User, aws: Aws): Promise<void> {
    const body = { id: user.id, account: aws.session.account, region: regionOfUser(user, aws) };
    await aws.session.control.call("DELETE", "users", body);
  }

  return (schema, placeholderFor) => {
    const placeholder = placeholderFor(withRules(schema, { region: REGION, ...definition.arguments }, ""));
    return {
      ...placeholder,
      async create(planned, call) {
        const aws = scope(planned, call);
        const state = await placeholder.create({ ...planned, ...definition.identify(planned as State, aws) }, call);
        await during(`creating ${title}`, attach(state, operations[0], aws));
        return state;
      },
      async update(planned, prior, call) {
        const aws = scope(planned, call);
        await during(`updating ${title} (${String(prior.id)})`, attach(planned, operations[1], aws));
        const before = describe(prior, aws);
        if (before.id !== describe(planned, aws).id) await release(before, aws);
        return {};
      },
      async delete(state, call) {
        const aws = scope(state, call);
        if (definition.isRetained?.(state as State)) return;
        await during(`deleting ${title} (${String(state.id)})`, release(describe(state, aws), aws));
      },
    };
  };
}

const REGION = { computed: true, forceNew: true };

/** A distribution has no region, and must be found again whichever provider block destroys it. */
function regionOfUser({ kind }: User, aws: Aws): string {
  return kind === "cloudfront" ? "us-east-1" : aws.region;
}

function withRules(schema: Schema, rules: Readonly<Record<string, AttributeRules>>, prefix: string): Schema {
  return mapValues(schema, (field, name) => {
    if (isBlock(field)) return { ...field, schema: withRules(field.schema, rules, `${prefix}${name}.`) };
    return Object.hasOwn(rules, prefix + name) ? { ...field, computed: false, ...rules[prefix + name] } : field;
  });
}

export function randomHex(length: number): string {
  return randomBytes(length).toString("hex").slice(0, length);
}

export function arnOf(
  service: string,
  resource: string,
  aws: Aws,
  { region = aws.region, account = aws.session.account } = {},
): string {
  return `arn:${partitionOf(aws.region).id}:${service}:${region}:${account}:${resource}`;
}
