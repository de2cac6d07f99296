import { AwsError, errorOf } from "../aws/errors";
import type { Certificate } from "./certificate";

export const validationError = errorOf("ValidationException");
export const invalidState = errorOf("InvalidStateException");
export const invalidArgs = errorOf("InvalidArgsException");
export const invalidOptions = errorOf("InvalidDomainValidationOptionsException");
export const limitExceeded = errorOf("LimitExceededException");
export const resourceNotFound = errorOf("ResourceNotFoundException");
export const conflict = errorOf("ConflictException");

export function inUse({ arn, account }: Certificate): AwsError {
  return new AwsError("ResourceInUseException", `Certificate ${arn} in account ${account} is in use.`);
}

export function notIssued({ arn }: Certificate): AwsError {
  return resourceNotFound(`Could not find an issued certificate ${arn}`);
}
