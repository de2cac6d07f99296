import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { oneOf, required, string, structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import { issuedCertificateArn } from "../authority";
import { invalidRequest, resourceNotFound } from "../errors";
import { authorityMember, authorityResource } from "../inputs";

const REASONS = [
  "UNSPECIFIED",
  "KEY_COMPROMISE",
  "CERTIFICATE_AUTHORITY_COMPROMISE",
  "AFFILIATION_CHANGED",
  "SUPERSEDED",
  "CESSATION_OF_OPERATION",
  "PRIVILEGE_WITHDRAWN",
  "A_A_COMPROMISE",
] as const;

const SERIAL_DIGITS = 32;

export const revokeCertificate = command({
  name: "RevokeCertificate",
  input: structure({
    ...authorityMember,
    CertificateSerial: required(string({ max: 128 })),
    RevocationReason: required(oneOf(REASONS)),
  }),
  resource: authorityResource,
  run({ CertificateAuthorityArn, CertificateSerial, RevocationReason }, call) {
    const authorities = call.world.use(Authorities);
    const { arn } = authorities.requireLive(call, CertificateAuthorityArn);
    // Terraform sends it without colons or leading zeros.
    const serial = CertificateSerial.toLowerCase().replaceAll(":", "").padStart(SERIAL_DIGITS, "0");
    const issued = authorities.issued.get(issuedCertificateArn(arn, serial));
    if (!issued) throw resourceNotFound(`Could not find a certificate with the serial ${CertificateSerial}.`);
    if (issued.isSelfSigned) throw invalidRequest("Self-signed certificate can not be revoked");
    if (issued.revocation)
      throw new AwsError("RequestAlreadyProcessedException", "The certificate has already been revoked.");
    const reason = RevocationReason === "CERTIFICATE_AUTHORITY_COMPROMISE" ? "CA_COMPROMISE" : RevocationReason;
    authorities.issued.put({ ...issued, revocation: { at: call.world.clock.now(), reason } });
    return {};
  },
});
