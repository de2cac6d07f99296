import { MINUTE } from "../../../common/duration";
import type { Call } from "../../plugin/provider";
import { AwsClient } from "./client";
import type { Session } from "./session";

/** What one operation on one object works with: the backend in the object's region, and Terraform's request. */
export class Aws extends AwsClient {
  readonly session: Session;

  constructor(
    readonly call: Call<Session>,
    region: string,
    /** From the resource's `timeouts` block, in milliseconds. */
    readonly timeout = 20 * MINUTE,
  ) {
    super(call.context.connection, region, call.signal);
    this.session = call.context;
  }
}
