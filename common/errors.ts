const USER_ERROR = Symbol.for("localacm.UserError");

/** A problem that the user can put right. Its message is the whole story, so no stack trace is shown. */
export class UserError extends Error {
  get [USER_ERROR](): boolean {
    return true;
  }
}

/** Unlike `instanceof`, this also knows the errors of another bundle, which has a `UserError` class of its own. */
export function isUserError(error: unknown): error is UserError {
  return error instanceof Error && USER_ERROR in error;
}

export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
