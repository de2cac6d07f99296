import { computed, optional, required, STRING_SET } from "../plugin/schema";
import { oneOf } from "../plugin/validation";
import { validArn } from "./aws/arn";
import { awsResource } from "./aws/define";
import { during, type Refusal, unless } from "./aws/errors";

interface Permission {
  readonly Principal: string;
  readonly SourceAccount?: string;
  readonly Actions: string[];
  readonly Policy?: string;
}

const AUTHORITY_GONE: Refusal[] = ["ResourceNotFoundException", ["InvalidStateException", "is in the DELETED state"]];

export const acmpcaPermission = awsResource({
  schema: {
    certificate_authority_arn: required("string", { forceNew: true, validate: validArn }),
    actions: required(STRING_SET, {
      forceNew: true,
      validate: oneOf("IssueCertificate", "GetCertificate", "ListPermissions"),
    }),
    principal: required("string", { forceNew: true, validate: oneOf("acm.amazonaws.com") }),
    source_account: optional("string", { computed: true, forceNew: true }),
    policy: computed("string"),
  },

  async create({ certificate_authority_arn: arn, actions, principal, source_account }, aws) {
    const id = [arn, principal, source_account ?? ""].join(",");
    await during(
      `creating ACM PCA Permission (${id})`,
      aws.pca("CreatePermission", {
        CertificateAuthorityArn: arn,
        Actions: actions,
        Principal: principal,
        SourceAccount: source_account,
      }),
    );
    return { id };
  },

  async read({ id, certificate_authority_arn, principal, source_account }, aws) {
    const reply = await during(
      `reading ACM PCA Permission (${id})`,
      unless(
        AUTHORITY_GONE,
        aws.pca<{ Permissions?: Permission[] }>("ListPermissions", {
          CertificateAuthorityArn: certificate_authority_arn,
        }),
      ),
    );
    const found = reply?.Permissions?.find(
      ({ Principal, SourceAccount }) =>
        Principal === principal && (!source_account || SourceAccount === source_account),
    );
    return found && { actions: found.Actions, source_account: found.SourceAccount, policy: found.Policy };
  },

  async delete({ id, certificate_authority_arn, principal, source_account }, aws) {
    const deletion = aws.pca("DeletePermission", {
      CertificateAuthorityArn: certificate_authority_arn,
      Principal: principal,
      SourceAccount: source_account || null,
    });
    await during(`deleting ACM PCA Permission (${id})`, unless(AUTHORITY_GONE, deletion));
  },
});
