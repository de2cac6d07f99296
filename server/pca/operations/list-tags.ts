import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { authorityMember, authorityResource, pageMembers, pageOf } from "../inputs";

export const listTags = query({
  name: "ListTags",
  input: structure({ ...authorityMember, ...pageMembers }),
  resource: authorityResource,
  run(request, call) {
    const { arn, tags } = call.world.use(Authorities).require(call, request.CertificateAuthorityArn);
    const { items, NextToken } = pageOf(arn, tags, request);
    return { Tags: items, NextToken };
  },
});
