import { computed, fields, required } from "../plugin/schema";
import { validArn } from "./aws/arn";
import { awsDataSource } from "./aws/define";
import { during } from "./aws/errors";
import type { Pems } from "./aws/pca";

export const dataAcmpcaCertificate = awsDataSource({
  schema: {
    ...fields(["arn", "certificate_authority_arn"], required("string", { validate: validArn })),
    ...fields(["certificate", "certificate_chain"], computed("string")),
  },

  async read({ arn, certificate_authority_arn }, aws) {
    const pems = await during(
      `reading ACM PCA Certificate (${arn})`,
      aws.pca<Pems>("GetCertificate", { CertificateArn: arn, CertificateAuthorityArn: certificate_authority_arn }),
    );
    return { id: arn, certificate: pems.Certificate, certificate_chain: pems.CertificateChain };
  },
});
