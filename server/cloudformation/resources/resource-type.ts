import type { Settings, StackFinding } from "../model";
import { type Fields, guessIn, type Path, type Value } from "../template/values";
import type { ResourceContext } from "./context";

/** Why a resource is not done yet. Any one of these makes the engine look again. */
export interface Wait {
  /** The ARN of a certificate, a private CA or a stack that has to change. */
  readonly subject?: string;
  readonly until?: number;
  /**
   * Work that cannot be done inside a transaction. What it gives is added to the resource's `data`. It is started again
   * after a restart, so it must be safe to repeat.
   */
  readonly task?: () => Promise<Fields>;
}

/** How one type of resource is made, changed and deleted. Each step runs inside a transaction. */
export interface ResourceType {
  /** Every property that AWS knows, where a misspelt one is to be refused. */
  readonly properties?: readonly string[];
  readonly required?: readonly string[];
  /** The properties that cannot change without a new resource. */
  readonly replacedBy: readonly string[] | ((name: string, properties: Fields) => boolean);
  /** The properties that it cannot be judged without. Where one holds a guess, the resource is a placeholder. */
  readonly vital?: readonly string[];
  /** What `Fn::GetAtt` can ask for. A function answers for any name. */
  readonly attributes:
    | { readonly [name: string]: (context: ResourceContext) => Value }
    | ((context: ResourceContext, name: string) => Value);
  /** Whether failures are worded as AWS's older resource providers word them. */
  readonly legacy?: boolean;

  /** Gives the physical id, or `""` where `settle` will set it. */
  create(context: ResourceContext): string;
  /** All or nothing. */
  update?(context: ResourceContext, before: Settings): void;
  /** Follows `create` and `update`, and is called again after each wait until it gives none. */
  settle?(context: ResourceContext): Wait | undefined;
  /** Called again after each wait until it gives none. */
  delete?(context: ResourceContext): Wait | undefined;
  /** The same, in the clean-up after an update that changed it in place. */
  cleanUp?(context: ResourceContext): Wait | undefined;

  /** Why it waits, or what is going to go wrong with it. A `path` starts inside `Properties`. */
  explain?(context: ResourceContext): StackFinding[];
  /** What its last event says if it stands in for something that is not modelled. */
  placeholder?(context: ResourceContext): string | undefined;
}

/** A resource's failure, in the words of its event. */
export class ResourceFailure extends Error {
  constructor(
    message: string,
    readonly findings: readonly StackFinding[] = [],
    /** The property to blame, where there are no findings. */
    readonly path?: Path,
  ) {
    super(message);
  }
}

export function restsOnGuess({ vital = [] }: ResourceType, properties: Fields): boolean {
  return vital.some((name) => guessIn(properties[name]) !== undefined);
}

export function isReplacedBy(type: ResourceType, name: string, properties: Fields): boolean {
  // A placeholder cannot become the real thing in place, nor the other way round.
  if (type.vital?.includes(name) && guessIn(properties[name])) return true;
  const { replacedBy } = type;
  return typeof replacedBy === "function" ? replacedBy(name, properties) : replacedBy.includes(name);
}
