import { AwsError } from "../../aws/errors";
import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { AuthorityKeys } from "../authority-keys";
import { authorityMember, authorityResource } from "../inputs";

export const getCertificateAuthorityCsr = query({
  name: "GetCertificateAuthorityCsr",
  input: structure(authorityMember),
  resource: authorityResource,
  async run({ CertificateAuthorityArn }, call) {
    const authority = call.world.use(Authorities).requireLive(call, CertificateAuthorityArn);
    if (authority.status === "CREATING")
      throw new AwsError("RequestInProgressException", "The certificate authority is still being created.");
    return { Csr: (await call.world.use(AuthorityKeys).ensure(authority)).csr };
  },
});
