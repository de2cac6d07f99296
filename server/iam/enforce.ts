import type { World } from "../world/world";
import { authenticate } from "./authenticate";
import { Authorizer } from "./authorizer";

/** The checks of `--enforce-iam`. Without the flag none of their code is loaded. */
export interface Enforcement {
  readonly authenticate: typeof authenticate;
  readonly authorizer: Authorizer;
}

export function enforceIam(world: World): void {
  world.iam = { authenticate, authorizer: world.use(Authorizer) };
}
