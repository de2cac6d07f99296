import { command } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { resourceNotFound } from "../errors";
import { authorityResource } from "../inputs";
import { ACM_PRINCIPAL, permissionMembers } from "./create-permission";

export const deletePermission = command({
  name: "DeletePermission",
  input: structure(permissionMembers),
  resource: authorityResource,
  run({ CertificateAuthorityArn, Principal }, call) {
    const authorities = call.world.use(Authorities);
    const { permission, ...authority } = authorities.requireLive(call, CertificateAuthorityArn);
    if (!permission || Principal !== ACM_PRINCIPAL)
      throw resourceNotFound(`Could not find a permission for ${Principal}.`);
    authorities.save(authority);
    return {};
  },
});
