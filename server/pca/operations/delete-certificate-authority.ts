import { DAY } from "../../../common/duration";
import { command } from "../../aws/operation";
import { integer, structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { invalidState } from "../errors";
import { authorityMember, authorityResource } from "../inputs";

export const deleteCertificateAuthority = command({
  name: "DeleteCertificateAuthority",
  input: structure({ ...authorityMember, PermanentDeletionTimeInDays: integer({ min: 7, max: 30 }) }),
  resource: authorityResource,
  run({ CertificateAuthorityArn, PermanentDeletionTimeInDays = 30 }, call) {
    const authorities = call.world.use(Authorities);
    const authority = authorities.require(call, CertificateAuthorityArn);
    const { status } = authority;
    if (status === "ACTIVE" || status === "DELETED")
      throw invalidState("The certificate authority is not in a valid state for deletion.");
    // One that is still being created goes for good.
    const restorableUntil = call.world.clock.now() + (status === "CREATING" ? 0 : PermanentDeletionTimeInDays * DAY);
    authorities.save({ ...authority, status: "DELETED", deletion: { restorableUntil, statusBefore: status } });
    return {};
  },
});
