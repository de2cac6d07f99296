import { query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { resourceNotFound } from "../errors";
import { pcaArn } from "../inputs";

export const getPolicy = query({
  name: "GetPolicy",
  input: structure({ ResourceArn: required(pcaArn) }),
  resource: ({ ResourceArn }) => ResourceArn,
  run({ ResourceArn }, call) {
    const { policy } = call.world.use(Authorities).requireLive(call, ResourceArn);
    if (!policy) throw resourceNotFound(`Could not find a policy for ${ResourceArn}.`);
    return { Policy: policy };
  },
});
