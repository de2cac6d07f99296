// What all resources of hashicorp/aws have in common: `id`, `region`, `tags`, `timeouts` and the form of import ids.

import { parseArn } from "../../../common/arn";
import { UserError } from "../../../common/errors";
import { isEquivalent } from "../../plugin/planner";
import type { Call, DataSource, Diagnostic, Plan, Resource } from "../../plugin/provider";
import { block, optional, type Schema, STRING_MAP, type StateOf, type Validator } from "../../plugin/schema";
import { isEmpty, isObject, mapValues, UNKNOWN, type Values } from "../../plugin/values";
import { during } from "./errors";
import { parseGoDuration } from "./go-duration";
import { partitionOf } from "./regions";
import { Aws } from "./scope";
import { checkRegion, type Session } from "./session";
import { filterTags, type Tags } from "./tags";

/** `tags_all` is there only for taggable types. */
export type State<S extends Schema> = StateOf<S> & { id: string; tags_all: Tags };

/** Some of an object's values. One that is present but undefined is unset. */
export type Found<T> = T extends readonly (infer Item)[]
  ? Found<Item>[]
  : T extends object
    ? { [Name in keyof T]?: Found<T[Name]> }
    : T;

export interface Change<S extends Schema> {
  readonly prior: State<S>;
  changed(...names: (keyof S & string)[]): boolean;
}

export interface TagApi {
  list(id: string, aws: Aws): Promise<Tags>;
  /** `removed` has the old values. One of the two may be empty. */
  change(id: string, removed: Tags, added: Tags, aws: Aws): Promise<void>;
}

type Phase = "create" | "update" | "delete";

/** As `Resource`, typed by its schema, and with the backend at hand. */
export interface ResourceDefinition<S extends Schema> {
  readonly schema: S;
  readonly version?: number;
  /** It has no `region`. */
  readonly global?: boolean;
  /** The default of each argument of its `timeouts` block, in milliseconds. */
  readonly timeouts?: Partial<Record<Phase, number>>;
  /** `create` sends `tags_all`. With `"inline"` so does `update`, and `read` returns the object's tags as `tags_all`. */
  readonly tags?: TagApi | "inline";
  validate?(config: Values): Diagnostic[];
  plan?(plan: Plan, aws: Aws): void | Promise<void>;
  create(state: State<S>, aws: Aws): Promise<Found<State<S>>>;
  read(state: State<S>, aws: Aws): Promise<Found<State<S>> | undefined>;
  update?(state: State<S>, change: Change<S>, aws: Aws): Promise<void>;
  delete?(state: State<S>, aws: Aws): Promise<void>;
  import?(id: string): Found<State<S>>;
}

export interface DataSourceDefinition<S extends Schema> {
  readonly schema: S;
  readonly global?: boolean;
  read(config: StateOf<S>, aws: Aws): Promise<Found<StateOf<S>> & { id: string }>;
}

const ID = { id: optional("string", { computed: true }) };
const REGION = { region: optional("string", { computed: true, forceNew: true }) };
const TAGS = { tags: optional(STRING_MAP), tags_all: optional(STRING_MAP, { computed: true }) };

const validTimeout: Validator = (value, name) =>
  parseGoDuration(value) === undefined ? `${name}: time: invalid duration "${value}"` : undefined;

/** For types whose import id is their `id`. */
export const importById = (id: string): { id: string } => ({ id });

export function awsResource<S extends Schema>(definition: ResourceDefinition<S>): Resource<Session> {
  const { global, tags, timeouts, import: parseId } = definition;
  const schema: Schema = {
    ...ID,
    ...(!global && REGION),
    ...(tags && TAGS),
    ...(timeouts && {
      timeouts: block(
        "single",
        mapValues(timeouts, () => optional("string", { validate: validTimeout })),
      ),
    }),
    ...definition.schema,
  };
  const scope = (state: Values, call: Call<Session>, phase?: Phase): Aws => {
    const written = phase && isObject(state.timeouts) ? state.timeouts[phase] : undefined;
    const timeout = typeof written === "string" ? parseGoDuration(written) : phase && timeouts?.[phase];
    return new Aws(call, regionOf(global ? {} : state, call.context), timeout);
  };

  return {
    schema,
    version: definition.version,
    validate: definition.validate,

    async plan(plan, call) {
      const { planned, prior } = plan;
      const session = call.context;
      if (!global && isEmpty(call.config.region) && !prior)
        planned.region = session.regionIsKnown ? session.region : UNKNOWN;
      if (tags) {
        const all = session.tags.merge(planned.tags);
        planned.tags_all =
          prior && isEquivalent(TAGS.tags_all, prior.tags_all ?? null, all) ? (prior.tags_all ?? null) : all;
      }
      await definition.plan?.(plan, scope(planned, call));
    },

    async create(planned, call) {
      return (await definition.create(planned as State<S>, scope(planned, call, "create"))) as Values;
    },

    async read(state, call) {
      const aws = scope(state, call);
      const found = (await definition.read(state as State<S>, aws)) as Values | undefined;
      if (!found || !tags) return found;
      const id = String(found.id ?? state.id);
      const all = tags === "inline" ? found.tags_all : await during(`listing tags (${id})`, tags.list(id, aws));
      return { ...found, ...aws.session.tags.split((all ?? {}) as Tags, state.tags as Tags | null) };
    },

    async update(planned, prior, call) {
      const aws = scope(planned, call, "update");
      if (typeof tags === "object")
        await during(`updating tags (${String(prior.id)})`, retag(tags, prior, planned, aws));
      const changed = (...names: string[]): boolean =>
        names.some((name) => schema[name] && !isEquivalent(schema[name], prior[name] ?? null, planned[name] ?? null));
      await definition.update?.(planned as State<S>, { prior: prior as State<S>, changed }, aws);
      return {};
    },

    async delete(state, call) {
      await definition.delete?.(state as State<S>, scope(state, call, "delete"));
    },

    import:
      parseId &&
      (async (text, call) => {
        if (global) return parseId(text) as Values;
        const [, id = text, region] = /^(.+)@([a-z]+(?:-[a-z]+)+-\d)$/.exec(text) ?? [];
        return { region: region || parseArn(id)?.region || call.context.region, ...(parseId(id) as Values) };
      }),
  };
}

export function awsDataSource<S extends Schema>({
  schema,
  global,
  read,
}: DataSourceDefinition<S>): DataSource<Session> {
  return {
    schema: { ...ID, ...(!global && REGION), ...schema },
    async read(config, call) {
      const aws = new Aws(call, regionOf(global ? {} : config, call.context));
      return { ...(!global && { region: aws.region }), ...((await read(config as StateOf<S>, aws)) as Values) };
    },
  };
}

export function regionOf({ region }: Values, session: Session): string {
  if (typeof region !== "string" || region === "") return session.region;
  checkRegion(region, session.checksRegions);
  const [own, providers] = [partitionOf(region).id, partitionOf(session.region).id];
  if (own === providers) return region;
  throw new UserError(
    `partition (${own}) for per-resource Region (${region}) is not the provider's configured partition (${providers})`,
  );
}

async function retag(api: TagApi, prior: Values, planned: Values, aws: Aws): Promise<void> {
  const [before, after] = [(prior.tags_all ?? {}) as Tags, (planned.tags_all ?? {}) as Tags];
  const removed = filterTags(before, (key) => !Object.hasOwn(after, key));
  const added = filterTags(after, (key, value) => before[key] !== value);
  if (!isEmpty(removed) || !isEmpty(added)) await api.change(String(prior.id), removed, added, aws);
}
