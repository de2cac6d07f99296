import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { tagList, withoutTags } from "../../aws/tags";
import { Authorities } from "../authorities";
import { authorityMember, authorityResource, checkTags } from "../inputs";

export const untagCertificateAuthority = command({
  name: "UntagCertificateAuthority",
  input: structure({ ...authorityMember, Tags: required(tagList) }),
  resource: authorityResource,
  run({ CertificateAuthorityArn, Tags }, call) {
    const authorities = call.world.use(Authorities);
    const authority = authorities.requireLive(call, CertificateAuthorityArn);
    checkTags(Tags);
    authorities.save({ ...authority, tags: withoutTags(authority.tags, Tags) });
    return {};
  },
});
