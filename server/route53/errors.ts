import { AwsError, errorOf } from "../aws/errors";

export const invalidInput = errorOf("InvalidInput");
export const conflictingDomain = errorOf("ConflictingDomainExists");

export function noSuchHostedZone(id: string): AwsError {
  return new AwsError("NoSuchHostedZone", `No hosted zone found with ID: ${id}`, 404);
}

export function invalidChangeBatch(problems: readonly string[]): AwsError {
  return new AwsError("InvalidChangeBatch", `[${problems.join(", ")}]`);
}
