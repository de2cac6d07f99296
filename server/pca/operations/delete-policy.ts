import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { resourceNotFound } from "../errors";
import { pcaArn } from "../inputs";

export const deletePolicy = command({
  name: "DeletePolicy",
  input: structure({ ResourceArn: required(pcaArn) }),
  resource: ({ ResourceArn }) => ResourceArn,
  run({ ResourceArn }, call) {
    const authorities = call.world.use(Authorities);
    const { policy, ...authority } = authorities.requireLive(call, ResourceArn);
    if (!policy) throw resourceNotFound(`Could not find a policy for ${ResourceArn}.`);
    authorities.save(authority);
    return {};
  },
});
