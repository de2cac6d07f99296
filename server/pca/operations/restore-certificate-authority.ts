import { command } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { invalidState } from "../errors";
import { authorityMember, authorityResource } from "../inputs";

export const restoreCertificateAuthority = command({
  name: "RestoreCertificateAuthority",
  input: structure(authorityMember),
  resource: authorityResource,
  run({ CertificateAuthorityArn }, call) {
    const authorities = call.world.use(Authorities);
    const { deletion, ...authority } = authorities.require(call, CertificateAuthorityArn);
    if (!deletion) throw invalidState("The certificate authority must be in the DELETED state to be restored.");
    authorities.save({ ...authority, status: deletion.statusBefore });
    return {};
  },
});
