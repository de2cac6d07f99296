import { errorOf } from "../aws/errors";

export const invalidState = errorOf("InvalidStateException");
export const invalidArgs = errorOf("InvalidArgsException");
export const invalidRequest = errorOf("InvalidRequestException");
export const validationError = errorOf("ValidationException");
export const resourceNotFound = errorOf("ResourceNotFoundException");
export const limitExceeded = errorOf("LimitExceededException");
