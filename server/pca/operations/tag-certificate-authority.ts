import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { MAX_TAGS, tagList, withTags } from "../../aws/tags";
import { Authorities } from "../authorities";
import { authorityMember, authorityResource, checkTags } from "../inputs";

export const tagCertificateAuthority = command({
  name: "TagCertificateAuthority",
  input: structure({ ...authorityMember, Tags: required(tagList) }),
  resource: authorityResource,
  run({ CertificateAuthorityArn, Tags }, call) {
    const authorities = call.world.use(Authorities);
    const authority = authorities.requireLive(call, CertificateAuthorityArn);
    checkTags(Tags);
    const tags = withTags(authority.tags, Tags);
    if (tags.length > MAX_TAGS)
      throw new AwsError("TooManyTagsException", `A certificate authority cannot have more than ${MAX_TAGS} tags.`);
    authorities.save({ ...authority, tags });
    return {};
  },
});
