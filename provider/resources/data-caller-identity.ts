import { computed, fields } from "../plugin/schema";
import { awsDataSource } from "./aws/define";
import { during } from "./aws/errors";
import type { CallerIdentity } from "./aws/session";

export const dataCallerIdentity = awsDataSource({
  schema: fields(["account_id", "arn", "user_id"], computed("string")),
  global: true,

  async read(_query, aws) {
    const caller = await during("reading STS Caller Identity", aws.sts<CallerIdentity>("GetCallerIdentity", {}));
    return { id: caller.Account, account_id: caller.Account, arn: caller.Arn, user_id: caller.UserId };
  },
});
