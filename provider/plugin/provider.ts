// What a provider gives this folder to serve. `Context` is whatever the provider makes of its own configuration.
import { UserError } from "../../common/errors";
import type { Schema } from "./schema";
import type { Type, Value, Values } from "./values";

/** Attribute names and list indexes, from the top of the object. */
export type Path = readonly (string | number)[];

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly summary: string;
  readonly detail?: string;
  /** Makes Terraform quote the user's line. */
  readonly path?: Path;
}

/** An error with a second paragraph. Any other `UserError` is shown as a summary alone. */
export class DetailedError extends UserError {
  constructor(
    summary: string,
    readonly detail: string,
    options?: ErrorOptions,
  ) {
    super(summary, options);
  }
}

/** One request from Terraform about one object. */
export interface Call<Context> {
  readonly context: Context;
  /** Aborted when the user interrupts Terraform, or Terraform has gone. */
  readonly signal: AbortSignal;
  /** The configuration as written, write-only arguments included. Empty where Terraform sends none. */
  readonly config: Values;
  warn(summary: string, detail?: string): void;
  /** Says that the planned object now exists, with these values too, so it is stored even if the call goes on to fail. */
  keep(values: Values): void;
}

export interface Plan {
  /** Null when the object is to be created. */
  readonly prior: Values | null;
  /** What the schema's rules alone make of the configuration. The resource may change it. */
  readonly planned: Values;
}

/**
 * `create`, `read` and `update` return only the values that they have learnt; the rest stay as planned or stored. They
 * see null where the plan had an unknown. A `read` follows every create and update.
 */
export interface Resource<Context> {
  readonly schema: Schema;
  readonly version?: number;
  /** Checks beyond the schema's own. Runs before the provider is configured. */
  validate?(config: Values): Diagnostic[];
  plan?(plan: Plan, call: Call<Context>): void | Promise<void>;
  create(planned: Values, call: Call<Context>): Promise<Values>;
  /** Undefined when the object has gone. */
  read(state: Values, call: Call<Context>): Promise<Values | undefined>;
  update?(planned: Values, prior: Values, call: Call<Context>): Promise<Values>;
  delete?(state: Values, call: Call<Context>): Promise<void>;
  /** Enough for `read` to find the object. Without it the type cannot be imported. */
  import?(id: string, call: Call<Context>): Promise<Values>;
}

export interface DataSource<Context> {
  readonly schema: Schema;
  validate?(config: Values): Diagnostic[];
  /** Returns the values that it has learnt; the rest stay as configured. */
  read(config: Values, call: Call<Context>): Promise<Values>;
}

/** Called as `provider::NAME::FUNCTION(…)`. It is pure, and gets neither nulls nor unknowns. */
export interface ProviderFunction {
  /** All are strings. */
  readonly parameters: readonly string[];
  readonly returns: Type;
  call(...args: string[]): Value;
}

export interface Provider<Context> {
  readonly schema: Schema;
  /** The schema of `provider_meta` blocks. */
  readonly metaSchema: Schema;
  readonly resources: Readonly<Record<string, Resource<Context>>>;
  readonly dataSources: Readonly<Record<string, DataSource<Context>>>;
  readonly functions: Readonly<Record<string, ProviderFunction>>;
  /** Stored as the private data of every object. One without it was made by another provider, and is left alone. */
  readonly marker: string;
  /** Terraform replaces a tainted object without showing its private data, so the provider has to know of it. */
  isTaintedForeigner(typeName: string, state: Values): boolean;
  /** Why such an object is refused. */
  foreignState(typeName: string): Error;
  /** `config` can hold unknowns during a plan. `closed` is aborted when Terraform has finished with this instance. */
  configure(config: Values, closed: AbortSignal): Promise<Context>;
}
