import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { AuthorityKeys } from "../authority-keys";
import { invalidState } from "../errors";
import { authorityMember, authorityResource } from "../inputs";

export const getCertificateAuthorityCertificate = query({
  name: "GetCertificateAuthorityCertificate",
  input: structure(authorityMember),
  resource: authorityResource,
  run({ CertificateAuthorityArn: arn }, call) {
    const { status } = call.world.use(Authorities).requireUsable(call, arn);
    const key = call.world.use(AuthorityKeys).table.get(arn);
    if (!key?.certificate || status === "DELETED") {
      throw invalidState(
        `The certificate authority ${arn} is not in the correct state to have a certificate signing request.`,
      );
    }
    return { Certificate: key.certificate, CertificateChain: key.chain };
  },
});
