import { command } from "../../aws/operation";
import { oneOf, required, structure } from "../../aws/shapes";
import { isIssued } from "../certificate";
import { Certificates } from "../certificates";
import { conflict, inUse, notIssued, validationError } from "../errors";
import { acmArn, certificateResource } from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";

const REASONS = [
  "UNSPECIFIED",
  "KEY_COMPROMISE",
  "CA_COMPROMISE",
  "AFFILIATION_CHANGED",
  "SUPERCEDED",
  "SUPERSEDED",
  "CESSATION_OF_OPERATION",
  "CERTIFICATE_HOLD",
  "REMOVE_FROM_CRL",
  "PRIVILEGE_WITHDRAWN",
  "A_A_COMPROMISE",
] as const;

export const revokeCertificate = command({
  name: "RevokeCertificate",
  input: structure({ CertificateArn: required(acmArn), RevocationReason: required(oneOf(REASONS)) }),
  resource: certificateResource,
  run({ CertificateArn, RevocationReason }, call) {
    const certificate = call.world.use(Certificates).require(call, CertificateArn);
    if (certificate.type !== "AMAZON_ISSUED")
      throw validationError(`Certificate ${CertificateArn} is not a public certificate.`);
    if (certificate.exportOption !== "ENABLED")
      throw validationError(`Export not allowed for certificate ${CertificateArn}`);
    if (certificate.status === "REVOKED") throw conflict(`Certificate ${CertificateArn} is already revoked.`);
    if (!isIssued(certificate)) throw notIssued(certificate);
    if (!certificate.exportedSerial)
      throw validationError(`Certificate ${CertificateArn} must be exported before it can be revoked.`);
    if (certificate.users.length > 0) throw inUse(certificate);
    call.world.use(Lifecycle).revoke(certificate, RevocationReason);
    return { CertificateArn };
  },
});
