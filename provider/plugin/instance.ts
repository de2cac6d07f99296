import { setMaxListeners } from "node:events";
import { messageOf, UserError } from "../../common/errors";
import { decodeJson, decodeMsgpack, decodeValue, encodeMsgpack, encodeValue } from "./codec";
import {
  type DynamicValue,
  diagnosticMessage,
  functionMessage,
  type Method,
  pathMessage,
  type Request,
  type Response,
  schemaMessage,
} from "./messages";
import { planObject, replacedFields, settle, withZeroes } from "./planner";
import { type Call, DetailedError, type Diagnostic, type Provider, type Resource } from "./provider";
import { isBlock, type Schema } from "./schema";
import { validateConfig } from "./validation";
import { mapValues, unknownsToNull, type Values } from "./values";

/** One request, and the reply so far. What is in `reply` when a handler throws is still sent. */
interface Exchange<Context> {
  readonly provider: Provider<Context>;
  readonly request: Request;
  readonly reply: Response;
  readonly diagnostics: Diagnostic[];
}

/** One provider configuration, for one phase of a Terraform run. Its methods are those of the protocol. */
export class ProviderInstance<Context> {
  private readonly stopped = new AbortController();
  private readonly closed = new AbortController();
  private provider?: Promise<Provider<Context>>;
  private configured?: { readonly context: Context };

  constructor(private readonly makeProvider: () => Promise<Provider<Context>>) {
    setMaxListeners(0, this.stopped.signal);
  }

  /** Never rejects: Terraform shows a diagnostic, but takes a gRPC error for a crash. */
  async handle(method: Method, request: Request): Promise<Response> {
    const [reply, diagnostics]: [Response, Diagnostic[]] = [{}, []];
    try {
      this.provider ??= this.makeProvider();
      await this[method]({ provider: await this.provider, request, reply, diagnostics });
    } catch (error) {
      diagnostics.push(diagnosticOf(error));
    }
    return { ...reply, diagnostics: diagnostics.map(diagnosticMessage) };
  }

  close(): void {
    this.StopProvider();
    this.closed.abort();
  }

  StopProvider(): void {
    this.stopped.abort(new UserError("interrupted"));
  }

  GetProviderSchema({ provider, reply }: Exchange<Context>): void {
    reply.provider = schemaMessage({ schema: provider.schema });
    reply.providerMeta = schemaMessage({ schema: provider.metaSchema });
    reply.resourceSchemas = mapValues(provider.resources, schemaMessage);
    reply.dataSourceSchemas = mapValues(provider.dataSources, schemaMessage);
    reply.functions = mapValues(provider.functions, functionMessage);
    // Seeing planned deletions lets foreign state be refused before anything is applied.
    reply.serverCapabilities = { planDestroy: true, getProviderSchemaOptional: true };
  }

  GetFunctions({ provider, reply }: Exchange<Context>): void {
    reply.functions = mapValues(provider.functions, functionMessage);
  }

  CallFunction({ provider, request, reply }: Exchange<Context>): void {
    try {
      const { call, returns } = typeIn(provider.functions, { typeName: request.name });
      const args = request.arguments.map(({ msgpack }) => String(decodeValue(msgpack, "string")));
      reply.result = { msgpack: encodeValue(call(...args), returns) };
    } catch (error) {
      reply.error = { text: messageOf(error) };
    }
  }

  ValidateProviderConfig(exchange: Exchange<Context>): void {
    validate(exchange.provider, exchange);
  }

  ValidateResourceConfig(exchange: Exchange<Context>): void {
    validate(typeIn(exchange.provider.resources, exchange.request), exchange);
  }

  ValidateDataResourceConfig(exchange: Exchange<Context>): void {
    validate(typeIn(exchange.provider.dataSources, exchange.request), exchange);
  }

  async ConfigureProvider({ provider, request }: Exchange<Context>): Promise<void> {
    const config = read(request.config, provider.schema) ?? {};
    this.configured = { context: await provider.configure(config, this.closed.signal) };
  }

  UpgradeResourceState({ provider, request, reply }: Exchange<Context>): void {
    const { schema } = typeIn(provider.resources, request);
    // Only Terraform 0.11 and older stored anything but JSON.
    if (!request.rawState?.json.length) throw provider.foreignState(request.typeName);
    reply.state = write(decodeJson(request.rawState.json, schema), schema);
  }

  async ReadResource(exchange: Exchange<Context>): Promise<void> {
    const { resource, prior } = this.open(exchange);
    const found = prior && (await resource.read(prior, this.call(exchange, {})));
    const state = found ? settle(resource.schema, prior, { ...prior, ...found }) : null;
    exchange.reply.state = write(state, resource.schema);
  }

  async PlanResourceChange(exchange: Exchange<Context>): Promise<void> {
    const { resource, prior } = this.open(exchange);
    const { request, reply } = exchange;
    const config = read(request.config, resource.schema);
    const planned = config && planObject(resource.schema, prior, config);
    if (planned) await resource.plan?.({ prior, planned }, this.call(exchange, config));
    reply.state = write(planned, resource.schema);
    if (prior && planned) {
      reply.requiresReplace = replacedFields(resource.schema, prior, planned).map((name) => pathMessage([name]));
    }
  }

  async ApplyResourceChange(exchange: Exchange<Context>): Promise<void> {
    const { resource, prior } = this.open(exchange);
    const { request, reply } = exchange;
    const { schema } = resource;
    const planned = read(request.planned, schema);
    const config = read(request.config, schema) ?? {};
    if (!planned) {
      if (prior) await resource.delete?.(prior, this.call(exchange, config));
      reply.state = write(null, schema);
      return;
    }
    let state = unknownsToNull(planned);
    const keep = (values: Values): void => {
      state = { ...state, ...values };
      reply.state = write(state, schema);
    };
    const call = { ...this.call(exchange, config), keep };
    keep(prior ? ((await resource.update?.(state, prior, call)) ?? {}) : await resource.create(state, call));
    const found = await resource.read(state, call);
    if (!found) throw new UserError(`reading ${request.typeName} (${String(state.id)}): couldn't find resource`);
    reply.state = write(withZeroes(schema, settle(schema, planned, { ...state, ...found }), found), schema);
  }

  async ImportResourceState(exchange: Exchange<Context>): Promise<void> {
    const { provider, request, reply } = exchange;
    const resource = typeIn(provider.resources, request);
    if (!resource.import) throw new UserError(`resource ${request.typeName} doesn't support import`);
    const values = await resource.import(request.id, this.call(exchange, {}));
    const state = write({ ...withDefaults(resource.schema, {}), ...values }, resource.schema);
    reply.imported = [{ typeName: request.typeName, state, private: Buffer.from(provider.marker) }];
  }

  async ReadDataSource(exchange: Exchange<Context>): Promise<void> {
    const source = typeIn(exchange.provider.dataSources, exchange.request);
    const written = read(exchange.request.config, source.schema) ?? {};
    const config = withDefaults(source.schema, written);
    const found = await source.read(config, this.call(exchange, written));
    exchange.reply.state = write(settle(source.schema, config, { ...config, ...found }), source.schema);
  }

  /** Finds a call's resource type and prior state, and makes "nothing has changed" the reply until further notice. */
  private open({ provider, request, reply }: Exchange<Context>): { resource: Resource<Context>; prior: Values | null } {
    const resource = typeIn(provider.resources, request);
    const prior = read(request.prior, resource.schema);
    // The legacy flag lets a plan differ from the configuration, as those of SDK v2 providers do.
    Object.assign(reply, { state: request.prior, private: request.private, legacyTypeSystem: true });
    const isMarked = Buffer.from(request.private).toString() === provider.marker;
    if (prior && (!isMarked || provider.isTaintedForeigner(request.typeName, prior))) {
      // The plan of its replacement has lent it the marker, which it must not keep.
      if (isMarked) reply.private = Buffer.alloc(0);
      throw provider.foreignState(request.typeName);
    }
    reply.private = Buffer.from(provider.marker);
    return { resource, prior };
  }

  private call({ diagnostics }: Exchange<Context>, config: Values): Call<Context> {
    if (!this.configured) throw new UserError("The provider was asked about a resource before it was configured.");
    return {
      context: this.configured.context,
      signal: this.stopped.signal,
      config,
      warn: (summary, detail) => diagnostics.push({ severity: "warning", summary, detail }),
      keep: () => {},
    };
  }
}

function typeIn<T>(types: Readonly<Record<string, T>>, { typeName }: Pick<Request, "typeName">): T {
  const type = types[typeName];
  if (!type) throw new UserError(`This provider has no type ${typeName}.`);
  return type;
}

function read(value: DynamicValue | null | undefined, schema: Schema): Values | null {
  if (value?.msgpack.length) return decodeMsgpack(value.msgpack, schema);
  return value?.json?.length ? decodeJson(value.json, schema) : null;
}

function write(values: Values | null, schema: Schema): DynamicValue {
  return { msgpack: encodeMsgpack(values, schema) };
}

function validate<Context>(
  type: Pick<Resource<Context>, "schema" | "validate">,
  { request, diagnostics }: Exchange<Context>,
): void {
  const config = read(request.config, type.schema) ?? {};
  diagnostics.push(...validateConfig(type.schema, config), ...(type.validate?.(config) ?? []));
}

function withDefaults(schema: Schema, values: Values): Values {
  return mapValues(schema, (field, name) => values[name] ?? (isBlock(field) ? null : (field.default ?? null)));
}

function diagnosticOf(error: unknown): Diagnostic {
  const summary = messageOf(error);
  if (error instanceof DetailedError) return { severity: "error", summary, detail: error.detail };
  return { severity: "error", summary, detail: error instanceof UserError ? undefined : (error as Error)?.stack };
}
