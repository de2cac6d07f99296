import { command } from "../../aws/operation";
import { isIssued, isRenewing } from "../certificate";
import { Certificates } from "../certificates";
import { notIssued, validationError } from "../errors";
import { byArn, certificateResource } from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";
import { startRenewal } from "../lifecycle/renewal";

export const renewCertificate = command({
  name: "RenewCertificate",
  rate: 5,
  input: byArn,
  resource: certificateResource,
  run({ CertificateArn }, call) {
    const { world } = call;
    const certificate = world.use(Certificates).require(call, CertificateArn);
    const notEligible = (): Error =>
      validationError(
        `Certificate ARN ${CertificateArn} is for a public or imported certificate and not eligible for the Renew Certificate API`,
      );
    if (certificate.type === "IMPORTED") throw notEligible();
    if (!isIssued(certificate)) throw notIssued(certificate);
    if (certificate.type !== "PRIVATE" && certificate.exportOption !== "ENABLED") throw notEligible();
    if (!certificate.exportedSerial)
      throw validationError(`Certificate ${CertificateArn} must be exported before it can be renewed.`);
    const renewing = isRenewing(certificate)
      ? { ...certificate, renewal: { ...certificate.renewal, isRequested: true } }
      : undefined;
    world.use(Lifecycle).save(renewing ?? startRenewal(certificate, world.clock.now(), true));
    return {};
  },
});
