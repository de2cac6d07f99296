import { optional, required } from "../plugin/schema";
import { validArn } from "./aws/arn";
import { awsResource, importById } from "./aws/define";
import { during, unless } from "./aws/errors";
import type { Pems } from "./aws/pca";
import { blob } from "./aws/wire-values";

/** A certificate cannot be taken out of its authority again, so destroying this makes no call. */
export const acmpcaCertificateAuthorityCertificate = awsResource({
  schema: {
    certificate_authority_arn: required("string", { forceNew: true, validate: validArn }),
    certificate: required("string", { forceNew: true }),
    certificate_chain: optional("string", { forceNew: true }),
  },
  import: importById,

  async create({ certificate_authority_arn: arn, certificate, certificate_chain }, aws) {
    await during(
      `associating ACM PCA Certificate with Certificate Authority (${arn})`,
      aws.pca("ImportCertificateAuthorityCertificate", {
        CertificateAuthorityArn: arn,
        Certificate: blob(certificate),
        CertificateChain: blob(certificate_chain),
      }),
    );
    return { id: arn };
  },

  async read({ id }, aws) {
    const pems = await during(
      `reading ACM PCA Certificate Authority Certificate (${id})`,
      unless(
        ["ResourceNotFoundException", "InvalidStateException"],
        aws.pca<Pems>("GetCertificateAuthorityCertificate", { CertificateAuthorityArn: id }),
      ),
    );
    return (
      pems && { certificate_authority_arn: id, certificate: pems.Certificate, certificate_chain: pems.CertificateChain }
    );
  },
});
