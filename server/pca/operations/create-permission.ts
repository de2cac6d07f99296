import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { list, oneOf, required, string, structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { PERMISSION_ACTIONS } from "../authority";
import { validationError } from "../errors";
import { authorityMember, authorityResource } from "../inputs";

export const permissionMembers = {
  ...authorityMember,
  Principal: required(string({ max: 128, pattern: "[^*]+" })),
  SourceAccount: string({ min: 12, max: 12, pattern: "[0-9]+" }),
};

export const ACM_PRINCIPAL = "acm.amazonaws.com";

export const createPermission = command({
  name: "CreatePermission",
  input: structure({ ...permissionMembers, Actions: required(list(oneOf(PERMISSION_ACTIONS), { min: 1, max: 3 })) }),
  resource: authorityResource,
  run({ CertificateAuthorityArn, Principal, SourceAccount, Actions }, call) {
    const authorities = call.world.use(Authorities);
    const authority = authorities.requireLive(call, CertificateAuthorityArn);
    if (Principal !== ACM_PRINCIPAL) throw validationError(`The only valid principal is ${ACM_PRINCIPAL}.`);
    if (SourceAccount && SourceAccount !== call.account)
      throw validationError("The source account must be the calling account.");
    if (authority.permission)
      throw new AwsError("PermissionAlreadyExistsException", "The permission has already been given.");
    authorities.save({ ...authority, permission: { actions: Actions, createdAt: call.world.clock.now() } });
    return {};
  },
});
