import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { required, string, structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { pcaArn } from "../inputs";
import { statementsOf } from "../sharing";

export const putPolicy = command({
  name: "PutPolicy",
  input: structure({ ResourceArn: required(pcaArn), Policy: required(string({ min: 1, max: 81_920 })) }),
  resource: ({ ResourceArn }) => ResourceArn,
  run({ ResourceArn, Policy }, call) {
    const authorities = call.world.use(Authorities);
    const authority = authorities.requireLive(call, ResourceArn);
    if (statementsOf(Policy).length === 0)
      throw new AwsError("InvalidPolicyException", "The policy is not JSON with at least one statement.");
    authorities.save({ ...authority, policy: Policy });
    return {};
  },
});
