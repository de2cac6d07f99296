import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";

export const getCallerIdentity = query({
  name: "GetCallerIdentity",
  input: structure({}),
  run: (_input, { caller }) => ({ Arn: caller.arn, UserId: caller.userId, Account: caller.account }),
});
