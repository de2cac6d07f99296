import { AwsError, errorOf } from "../aws/errors";
import type { Stack } from "./model";
import type { TemplateError } from "./template/values";

export const validationError = errorOf("ValidationError");
export const alreadyExists = errorOf("AlreadyExistsException");
export const insufficientCapabilities = errorOf("InsufficientCapabilitiesException");
export const invalidChangeSetStatus = errorOf("InvalidChangeSetStatus");

export function changeSetNotFound(name: string): AwsError {
  return new AwsError("ChangeSetNotFound", `ChangeSet [${name}] does not exist`, 404);
}

export function cannotBeUpdated({ id, status }: Stack): AwsError {
  return validationError(`Stack:${id} is in ${status} state and can not be updated.`);
}

/** A ValidationError that remembers where in the template the fault is. */
export class RefusedTemplate extends AwsError {
  constructor(readonly fault: TemplateError) {
    super("ValidationError", fault.message);
  }
}
