import { AwsError } from "../../aws/errors";
import { query } from "../../aws/operation";
import type { Issued } from "../certificate";
import { Certificates } from "../certificates";
import { byArn, certificateResource } from "../inputs";
import { Materials } from "../materials";

export const getCertificate = query({
  name: "GetCertificate",
  rate: 10,
  input: byArn,
  resource: certificateResource,
  async run({ CertificateArn }, call) {
    const certificate = call.world.use(Certificates).require(call, CertificateArn);
    if (!certificate.body) {
      throw new AwsError(
        "RequestInProgressException",
        `Certificate ${CertificateArn} in account ${call.account} not yet issued`,
      );
    }
    const material = await call.world.use(Materials).of(certificate as Issued);
    return { Certificate: material.certificate, CertificateChain: material.chain };
  },
});
