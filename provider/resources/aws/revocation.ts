// The `revocation_configuration` of a certificate authority.
import { block, optional, required, type StateOf } from "../../plugin/schema";
import { between, lengthBetween, oneOf } from "../../plugin/validation";
import type { Found } from "./define";
import type { RevocationConfiguration } from "./pca";

export const REVOCATION = {
  crl_configuration: block(
    "list",
    {
      enabled: optional("bool"),
      custom_cname: optional("string", { validate: lengthBetween(0, 253) }),
      custom_path: optional("string", { validate: lengthBetween(0, 253) }),
      expiration_in_days: optional("number", { validate: between(1, 5000) }),
      s3_bucket_name: optional("string", { validate: lengthBetween(3, 255) }),
      s3_object_acl: optional("string", {
        computed: true,
        validate: oneOf("PUBLIC_READ", "BUCKET_OWNER_FULL_CONTROL"),
      }),
    },
    { maxItems: 1, computed: true },
  ),
  ocsp_configuration: block(
    "list",
    { enabled: required("bool"), ocsp_custom_cname: optional("string", { validate: lengthBetween(0, 253) }) },
    { maxItems: 1, computed: true },
  ),
};

type Revocation = StateOf<typeof REVOCATION>;

/** Private CA refuses any other setting beside `Enabled: false`. */
export function revocationInput(written: Revocation | undefined): RevocationConfiguration | undefined {
  const [crl, ocsp] = [written?.crl_configuration?.[0], written?.ocsp_configuration?.[0]];
  if (!crl && !ocsp) return undefined;
  return {
    CrlConfiguration: crl?.enabled
      ? {
          Enabled: true,
          CustomCname: crl.custom_cname || undefined,
          CustomPath: crl.custom_path || undefined,
          ExpirationInDays: crl.expiration_in_days || undefined,
          S3BucketName: crl.s3_bucket_name || undefined,
          S3ObjectAcl: crl.s3_object_acl || undefined,
        }
      : { Enabled: false },
    OcspConfiguration: ocsp?.enabled
      ? { Enabled: true, OcspCustomCname: ocsp.ocsp_custom_cname || undefined }
      : { Enabled: false },
  };
}

/** The settings of a disabled part are never sent, so they are kept from `written`. */
export function revocationFound(found: RevocationConfiguration = {}, written?: Revocation): Found<Revocation> {
  const { CrlConfiguration: crl, OcspConfiguration: ocsp } = found;
  return {
    crl_configuration: [
      crl?.Enabled
        ? {
            enabled: true,
            custom_cname: crl.CustomCname,
            custom_path: crl.CustomPath,
            expiration_in_days: crl.ExpirationInDays,
            s3_bucket_name: crl.S3BucketName,
            s3_object_acl: crl.S3ObjectAcl,
          }
        : { ...written?.crl_configuration?.[0], enabled: false },
    ],
    ocsp_configuration: [
      ocsp?.Enabled
        ? { enabled: true, ocsp_custom_cname: ocsp.OcspCustomCname }
        : { ...written?.ocsp_configuration?.[0], enabled: false },
    ],
  };
}
