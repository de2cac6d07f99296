import type { Caller } from "../aws/operation";
import type { World } from "../world/world";
import { roleKey } from "./principals";

/** Ids that would differ in the next deployment. */
const GENERATED_ID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|(?<=:(hostedzone|change)\/).*/g;
/** Past this many resources, an action is said to need them all. */
const MAX_RESOURCES = 50;
const MAX_PRINCIPALS = 1000;

/** What each user and role has asked to do since the backend started, allowed or not. */
export class Needs {
  private readonly principals = new Map<string, Map<string, Set<string>>>();

  constructor(world: World) {
    world.onReset(() => this.principals.clear());
  }

  note({ account, accessKeyId, role }: Caller, action: string, resource: string): void {
    const key = role ? roleKey({ account, name: role.name }) : accessKeyId;
    const actions = this.principals.get(key) ?? new Map<string, Set<string>>();
    if (this.principals.size < MAX_PRINCIPALS) this.principals.set(key, actions);
    const resources = (actions.get(action) ?? new Set<string>()).add(resource.replace(GENERATED_ID, "*"));
    actions.set(action, resources.has("*") || resources.size > MAX_RESOURCES ? new Set(["*"]) : resources);
  }

  /** The policy that allows just that, for an access key or a `roleKey`. */
  policyOf(key: string): object {
    const statements = new Map<string, { Effect: "Allow"; Action: string[]; Resource: string[] }>();
    const actions = this.principals.get(key) ?? new Map<string, Set<string>>();
    for (const action of [...actions.keys()].sort()) {
      const Resource = [...(actions.get(action) ?? [])].sort();
      const statement = statements.get(Resource.join()) ?? { Effect: "Allow", Action: [], Resource };
      statement.Action.push(action);
      statements.set(Resource.join(), statement);
    }
    return { Version: "2012-10-17", Statement: [...statements.values()] };
  }
}
