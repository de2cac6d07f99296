import type { AwsError } from "../../aws/errors";
import type { Operation } from "../../aws/operation";
import type { WireReply, WireRequest } from "../exchange";

/** One of AWS's wire protocols. */
export interface Codec {
  decode(request: WireRequest): { operation: Operation; input: unknown };
  encode(operation: Operation, output: unknown, requestId: string): WireReply;
  encodeError(error: AwsError, requestId: string): WireReply;
}
