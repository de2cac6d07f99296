import { command } from "../../aws/operation";
import { oneOf, structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { invalidArgs, invalidState } from "../errors";
import { authorityMember, authorityResource, revocationConfiguration, revocationOf } from "../inputs";

export const updateCertificateAuthority = command({
  name: "UpdateCertificateAuthority",
  input: structure({
    ...authorityMember,
    Status: oneOf(["CREATING", "PENDING_CERTIFICATE", "ACTIVE", "DELETED", "DISABLED", "EXPIRED", "FAILED"]),
    RevocationConfiguration: revocationConfiguration,
  }),
  resource: authorityResource,
  run({ CertificateAuthorityArn, Status, RevocationConfiguration: revocation }, call) {
    const authorities = call.world.use(Authorities);
    const authority = authorities.require(call, CertificateAuthorityArn);
    if (authority.status !== "ACTIVE" && authority.status !== "DISABLED") {
      throw invalidState("The certificate authority must be in the ACTIVE or DISABLED state to be updated");
    }
    if (Status && Status !== "ACTIVE" && Status !== "DISABLED")
      throw invalidArgs("The status can be set only to ACTIVE or DISABLED.");
    authorities.save({
      ...authority,
      status: Status ?? authority.status,
      revocation: revocationOf(revocation, authority.revocation),
    });
    return {};
  },
});
