import { computed, fields, optional, required, STRING_MAP } from "../plugin/schema";
import { awsDataSource } from "./aws/define";
import { during } from "./aws/errors";
import { authorityAttributes, authorityTags, describeAuthority } from "./aws/pca";
import { revocationFound } from "./aws/revocation";

const CRL = {
  enabled: "bool",
  custom_cname: "string",
  custom_path: "string",
  expiration_in_days: "number",
  s3_bucket_name: "string",
  s3_object_acl: "string",
} as const;
const OCSP = { enabled: "bool", ocsp_custom_cname: "string" } as const;

export const dataAcmpcaCertificateAuthority = awsDataSource({
  schema: {
    arn: required("string"),
    tags: optional(STRING_MAP, { computed: true }),
    ...fields(["certificate", "certificate_chain", "certificate_signing_request", "serial"], computed("string")),
    ...fields(
      ["key_storage_security_standard", "not_after", "not_before", "status", "type", "usage_mode"],
      computed("string"),
    ),
    revocation_configuration: computed([
      "list",
      ["object", { crl_configuration: ["list", ["object", CRL]], ocsp_configuration: ["list", ["object", OCSP]] }],
    ]),
  },

  async read({ arn }, aws) {
    const authority = await during(`reading ACM PCA Certificate Authority (${arn})`, describeAuthority(arn, aws));
    return {
      ...(await authorityAttributes(authority, aws)),
      id: arn,
      status: authority.Status,
      revocation_configuration: [revocationFound(authority.RevocationConfiguration) as object],
      tags: aws.session.tags.visible(await authorityTags.list(arn, aws)),
    };
  },
});
