import type { World } from "../world/world";
import { explainStack } from "./findings";
import type { StackFinding } from "./model";
import { Stacks } from "./stacks";

/** The findings for the stack with this id, or for every stack of this name. `undefined` if there is none. */
export function explainStacks(world: World, subject: string): StackFinding[] | undefined {
  const { stacks } = world.use(Stacks).ledger;
  const byId = stacks.get(subject);
  const found = byId ? [byId] : stacks.find("bareName", subject);
  return found.length > 0 ? found.flatMap((stack) => explainStack(world, stack)) : undefined;
}
