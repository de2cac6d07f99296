import { epochSeconds, query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { authorityMember, authorityResource, pageMembers } from "../inputs";
import { ACM_PRINCIPAL } from "./create-permission";

export const listPermissions = query({
  name: "ListPermissions",
  input: structure({ ...authorityMember, ...pageMembers }),
  resource: authorityResource,
  run({ CertificateAuthorityArn }, call) {
    const { permission, account } = call.world.use(Authorities).requireLive(call, CertificateAuthorityArn);
    if (!permission) return { Permissions: [] };
    const statement = {
      Effect: "Allow",
      Principal: { Service: ACM_PRINCIPAL },
      Action: permission.actions.map((action) => `acm-pca:${action}`),
      Resource: CertificateAuthorityArn,
    };
    return {
      Permissions: [
        {
          CertificateAuthorityArn,
          Principal: ACM_PRINCIPAL,
          SourceAccount: account,
          Actions: permission.actions,
          CreatedAt: epochSeconds(permission.createdAt),
          Policy: JSON.stringify({ Version: "2012-10-17", Statement: [statement] }),
        },
      ],
    };
  },
});
