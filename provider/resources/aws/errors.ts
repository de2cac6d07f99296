import { messageOf, UserError } from "../../../common/errors";
import { type Finding, formatFindings } from "../../../common/findings";
import { DetailedError } from "../../plugin/provider";

/** A refusal by the backend, worded as AWS's SDK for Go words it. */
export class AwsError extends UserError {
  constructor(
    operation: string,
    readonly status: number,
    requestId: string,
    readonly code: string,
    message: string,
    /** What lies behind it, where AWS's words do not say. */
    readonly hint?: Finding,
  ) {
    super(
      `operation error ${operation}, https response error StatusCode: ${status}, RequestID: ${requestId}, ${code}: ${message}`,
    );
  }
}

/** Puts what was being done before an error's message. */
export async function during<T>(activity: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const summary = `${activity}: ${messageOf(error)}`;
    if (error instanceof AwsError && error.hint) throw new DetailedError(summary, formatFindings([error.hint]));
    throw error instanceof DetailedError ? new DetailedError(summary, error.detail) : new UserError(summary);
  }
}

/** An error code, or a code and a part of the message. */
export type Refusal = string | readonly [code: string, text: string];

export function isRefusal(error: unknown, ...refusals: readonly Refusal[]): error is AwsError {
  const matches = ({ code, message }: AwsError, refusal: Refusal): boolean =>
    typeof refusal === "string" ? code === refusal : code === refusal[0] && message.includes(refusal[1]);
  return error instanceof AwsError && refusals.some((refusal) => matches(error, refusal));
}

/** Turns some refusals into `undefined`. */
export async function unless<T>(refusals: Refusal[], work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isRefusal(error, ...refusals)) return undefined;
    throw error;
  }
}
