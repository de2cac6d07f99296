/** A refusal as AWS words it. Each protocol puts it on the wire in its own way. */
export class AwsError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly status: number = 400,
  ) {
    super(message);
  }
}

/** Makes a service's constructor for one error code. */
export function errorOf(code: string, status?: number): (message: string) => AwsError {
  return (message) => new AwsError(code, message, status);
}
