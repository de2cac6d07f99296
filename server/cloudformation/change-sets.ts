import type { Call } from "../aws/operation";
import { changeSetNotFound, validationError } from "./errors";
import { Ledger } from "./ledger";
import type { ChangeSet, Stack } from "./model";
import { Stacks } from "./stacks";

interface Naming {
  readonly ChangeSetName: string;
  readonly StackName?: string;
}

export function findChangeSet(
  call: Call,
  { ChangeSetName, StackName }: Naming,
): { stack: Stack; changeSet: ChangeSet } | undefined {
  const ledger = call.world.use(Ledger);
  if (ChangeSetName.startsWith("arn:")) {
    const changeSet = ledger.changeSets.get(ChangeSetName);
    const stack = changeSet && ledger.findStack(call, changeSet.stackId);
    return stack && changeSet && { stack, changeSet };
  }
  if (StackName === undefined)
    throw validationError("StackName must be specified if ChangeSetName is not specified as an ARN.");
  const stack = call.world.use(Stacks).require(call, StackName);
  // The AWS CLI's change sets may share a name, which then means the newest.
  const changeSet = ledger.changeSets.find("stack", stack.id).findLast(({ name }) => name === ChangeSetName);
  return changeSet && { stack, changeSet };
}

export function requireChangeSet(call: Call, naming: Naming): { stack: Stack; changeSet: ChangeSet } {
  const found = findChangeSet(call, naming);
  if (!found) throw changeSetNotFound(naming.ChangeSetName);
  return found;
}
