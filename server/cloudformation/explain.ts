import type { World } from "../world/world";
import { explainStack } from "./findings";
import { isBusy, type StackFinding } from "./model";
import { Stacks } from "./stacks";

/** The findings for the stack with this id, or for every stack of this name. `undefined` if there is none. */
export function explainStacks(world: World, subject: string): StackFinding[] | undefined {
  const { stacks } = world.use(Stacks).ledger;
  const byId = stacks.get(subject);
  const found = byId ? [byId] : stacks.find("bareName", subject);
  return found.length > 0 ? found.flatMap((stack) => explainStack(world, stack)) : undefined;
}

/** The outermost stack that is under way and is, contains or waits for the thing with this ARN. */
export function waitingStack(world: World, arn: string): { id: string; causes(): StackFinding[] } | undefined {
  const { stacks, resources } = world.use(Stacks).ledger;
  const own = stacks.get(resources.first("awaited", arn)?.stackId ?? arn);
  const stack = [own?.rootId && stacks.get(own.rootId), own].find((each) => each && isBusy(each.status));
  if (!stack) return undefined;
  const causes = (): StackFinding[] =>
    explainStack(world, { ...stack, failures: [] }).filter(({ code }) => code !== "NOT_MODELLED");
  return { id: stack.id, causes };
}
