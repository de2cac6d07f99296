import type { World } from "../world/world";
import type { Shape } from "./shapes";

/** Who signed a request. */
export interface Caller {
  readonly account: string;
  readonly accessKeyId: string;
  readonly arn: string;
  readonly userId: string;
  /** The role that was assumed, when on the clock, and the policies that narrow this session of it. */
  readonly role?: {
    readonly arn: string;
    readonly name: string;
    readonly since: number;
    readonly policies?: readonly string[];
  };
}

/** Where a call came from. */
export interface Origin {
  readonly requestId: string;
  readonly address: string;
  readonly userAgent?: string;
  /** The size of the request's body. */
  readonly bytes?: number;
  /** The service that makes the call for the caller. */
  readonly invokedBy?: string;
  readonly isConsole?: boolean;
}

/** Who calls, and where. */
export interface Call {
  readonly world: World;
  readonly account: string;
  readonly region: string;
  readonly caller: Caller;
  readonly origin?: Origin;
}

/** Where a REST operation lives. `{Name}` in the path and the values of `query` name members of the input. */
export interface RestBinding {
  readonly method: string;
  readonly path: string;
  readonly query?: Record<string, string>;
  /** @default 200 */
  readonly status?: number;
}

interface Declaration<Input> {
  readonly name: string;
  readonly input: Shape<Input>;
  /** The ARN that IAM checks. @default `*` */
  resource?(input: NoInfer<Input>, call: Call): string;
  /** Calls per second, account and region, enforced under `--strict`. */
  readonly rate?: number;
  readonly http?: RestBinding;
}

/** An operation that changes nothing, or that opens its own transactions. */
export interface Query<Input = unknown, Output = unknown> extends Declaration<Input> {
  readonly kind: "query";
  run(input: Input, call: Call): Output;
}

/** An operation that is one transaction. */
export interface Command<Input = unknown, Output = unknown, Prepared = unknown> extends Declaration<Input> {
  readonly kind: "command";
  /** Slow work, such as reading X.509, done before the transaction. State may change meanwhile. */
  prepare?(input: Input, call: Call): Promise<Prepared>;
  run(input: Input, call: Call, prepared: Prepared): Output;
}

export type Operation<Output = unknown> = Query<unknown, Output> | Command<unknown, Output>;

export function query<Input, Output>(declaration: Omit<Query<Input, Output>, "kind">): Query<Input, Output> {
  return { kind: "query", ...declaration };
}

export function command<Input, Output, Prepared = undefined>(
  declaration: Omit<Command<Input, Output, Prepared>, "kind">,
): Command<Input, Output, Prepared> {
  return { kind: "command", ...declaration };
}

/**
 * How a service speaks. Handlers see and return plain objects and arrays, with the API's member names. In the XML
 * protocols a time is a `Date`; in JSON it is `epochSeconds`.
 */
export type Protocol =
  | { readonly kind: "json" }
  | { readonly kind: "query"; readonly namespace: string }
  | {
      readonly kind: "rest-xml";
      readonly namespace: string;
      readonly pathPrefix: string;
      /** For each element that is a list, the name of its items. */
      readonly listItems: Record<string, string>;
    };

export interface Service {
  /** As in signatures and IAM actions: `acm`. */
  readonly name: string;
  readonly protocol: Protocol;
  /** The error code for input that breaks a constraint. */
  readonly validationCode: string;
  /** Whether such errors leave the bad value out, as ACM's do. */
  readonly hidesValues?: boolean;
  readonly operations: readonly Operation[];
  /** Tells CloudTrail of a call. `input` is missing where the call was refused before it could run. */
  record?(call: Call, operation: Operation, input: unknown, output: unknown, failure?: unknown): void;
}

export function epochSeconds(milliseconds: number | undefined): number | undefined {
  return milliseconds === undefined ? undefined : milliseconds / 1000;
}
