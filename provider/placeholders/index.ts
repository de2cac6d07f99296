// Every aws_* type that is not modelled stands in as an inert placeholder, so that a whole real configuration runs.
// Only the types in use are served: Terraform takes seconds to load the schemas of all.
import { createHash, randomUUID } from "node:crypto";
import type { Configuration } from "../configuration/scan";
import type { Call, DataSource, Diagnostic, Resource } from "../plugin/provider";
import type { Schema } from "../plugin/schema";
import { isEmpty, isObject, UNKNOWN, type Value, type Values } from "../plugin/values";
import { partitionOf } from "../resources/aws/regions";
import type { Session } from "../resources/aws/session";
import { CATALOGUE_RELEASE, shapeOf } from "./catalogue";
import { fill } from "./fill";
import { LOOKUPS } from "./lookups";
import { type GrownSchema, growSchema } from "./schema-growth";
import type { Subject } from "./strings";
import { listCounts, Tally } from "./tally";

export interface PlaceholderOptions {
  readonly configuration: Configuration;
  /** The types that are served for real. */
  readonly modelled: Types;
  /** The types that add behaviour of their own to a placeholder's. */
  readonly partlyModelled?: Readonly<Record<string, PartlyModelled>>;
  /** For a host that tells the user about the placeholders itself. Without it, Terraform shows a warning. */
  readonly tally?: Tally;
}

export type PartlyModelled = (
  schema: Schema,
  placeholderFor: (schema: Schema) => Resource<Session>,
) => Resource<Session>;

export interface Types {
  readonly resources: Readonly<Record<string, Resource<Session>>>;
  readonly dataSources: Readonly<Record<string, DataSource<Session>>>;
}

/** The arguments that name an object, and so appear in its ARN. */
const NAMING_ARGUMENTS = ["name", "bucket", "function_name", "identifier", "family"];

/** The modelled types, and a placeholder for each other type that the configuration or its state uses. */
export function withPlaceholders(options: PlaceholderOptions): Types {
  const { configuration, modelled } = options;
  const { blocks, storedTypes, paths, loosePaths } = configuration;
  const [resources, dataSources] = [{ ...modelled.resources }, { ...modelled.dataSources }];
  const inert = new Map<string, number>();
  for (const address of new Set([...blocks.keys(), ...storedTypes, ...paths.keys()])) {
    const type = address.replace(/^data\./, "");
    if (!/^aws_\w+$/.test(type) || type in (type === address ? resources : dataSources)) continue;
    const shape = shapeOf(address);
    const bodies = blocks.get(address) ?? [];
    // A type that is only mentioned may be the target of an `import` block, or mere text.
    if (!shape && bodies.length === 0 && !storedTypes.has(address)) continue;
    const grown = growSchema(shape, { bodies, paths: paths.get(address) ?? [], loosePaths });
    const common = { schema: grown.schema, validate: (config: Values) => doubts(type, Boolean(shape), grown, config) };
    const extend = options.partlyModelled?.[address];
    if (extend) {
      // Such a type is not inert, so it is kept out of the count that the user sees.
      const uncounted = { ...options, tally: new Tally() };
      resources[type] = extend(grown.schema, (schema) => ({
        ...common,
        ...resourceBehaviour(type, { ...grown, schema }, uncounted, inert),
        schema,
      }));
    } else if (type === address) {
      resources[type] = { ...common, ...resourceBehaviour(type, grown, options, inert) };
      if (bodies.length > 0) inert.set(type, bodies.length);
    } else {
      dataSources[type] = {
        ...common,
        read: (config, call) => lookUp(type, grown, config, call.context, options.tally),
      };
    }
  }
  return { resources, dataSources };
}

function resourceBehaviour(
  type: string,
  { schema }: GrownSchema,
  { tally }: PlaceholderOptions,
  inert: ReadonlyMap<string, number>,
): Omit<Resource<Session>, "schema"> {
  const complete = async (values: Values, seed: string, call: Call<Session>): Promise<Values> =>
    fill(schema, values, subjectOf(type, values, seed, call.context));
  const identityOf = (state: Values): string => JSON.stringify(state.id ?? state.arn ?? state);
  return {
    plan({ prior, planned }, { config, context }) {
      if (!prior) tally?.planned(type);
      if (planned.region === UNKNOWN && config.region === null && context.regionIsKnown)
        planned.region = context.region;
      if ("tags_all" in schema) {
        const all = context.tags.merge(planned.tags);
        planned.tags_all = prior && isEmpty(all) && isEmpty(prior.tags_all) ? (prior.tags_all ?? null) : all;
      }
    },
    create(planned, call) {
      if (tally) tally.created(type);
      else {
        // Terraform folds warnings with one summary into one.
        call.warn(
          "Some resources are inert placeholders",
          `localacm models only what concerns certificates. These just keep their values: ${listCounts(inert)}.`,
        );
      }
      // Two instances of one block have the same arguments, and still need ids of their own.
      return complete(planned, randomUUID(), call);
    },
    async read(state, call) {
      const found = await complete(state, identityOf(state), call);
      tally?.met(type, identityOf(found));
      return found;
    },
    import: async (id) => ({ id }),
  };
}

async function lookUp(
  type: string,
  { schema }: GrownSchema,
  config: Values,
  session: Session,
  tally?: Tally,
): Promise<Values> {
  const region = typeof config.region === "string" ? config.region : session.region;
  // Fields that are not set stay out of the seed, which would otherwise change as the schema grows.
  const seed = JSON.stringify([type, session.account, region, withoutNulls(config)]);
  const known = LOOKUPS[type]?.(config, { ...session, region });
  if (!known || type === "aws_availability_zones") tally?.met(`data.${type}`, seed);
  return fill(schema, { ...config, ...known }, subjectOf(type, config, seed, session));
}

function subjectOf(type: string, values: Values, seed: string, session: Session): Subject {
  const firstText = (names: string[]): string | undefined =>
    names.map((name) => values[name]).find((value): value is string => typeof value === "string" && value !== "");
  const suffix = createHash("sha256").update(seed).digest("hex").slice(0, 12);
  const name = firstText(NAMING_ARGUMENTS) ?? (firstText(["name_prefix", "bucket_prefix"]) ?? "placeholder-") + suffix;
  const region = firstText(["region"]) ?? session.region;
  return { type, name, seed, region, account: session.account, partition: partitionOf(region).id };
}

function withoutNulls(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
}

/** A misspelling that AWS's provider would refuse should not pass here in silence. */
function doubts(type: string, isCatalogued: boolean, { strangers }: GrownSchema, config: Values): Diagnostic[] {
  const detail = `${CATALOGUE_RELEASE} would refuse it. A placeholder takes it, since another release may have it.`;
  if (!isCatalogued) return [{ severity: "warning", summary: `Unknown type ${type}`, detail }];
  const written = new Map(strangers.filter((path) => isWritten(config, path)).map((path) => [path.join("."), path]));
  return [...written].map(([name, path]) => ({
    severity: "warning",
    summary: `Unknown argument "${name}" of ${type}`,
    detail,
    path: path.slice(0, 1),
  }));
}

function isWritten(value: Value | undefined, [name, ...rest]: readonly string[]): boolean {
  if (Array.isArray(value)) return value.some((item) => name === undefined || isWritten(item, [name, ...rest]));
  if (name === undefined) return value !== null && value !== undefined;
  return isObject(value) && isWritten(value[name], rest);
}
