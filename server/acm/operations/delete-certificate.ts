import { command } from "../../aws/operation";
import { Certificates } from "../certificates";
import { inUse } from "../errors";
import { byArn, certificateResource } from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";
import { Refusals } from "../refusals";

export const deleteCertificate = command({
  name: "DeleteCertificate",
  rate: 10,
  input: byArn,
  resource: certificateResource,
  run({ CertificateArn }, call) {
    const { world } = call;
    const certificate = world.use(Certificates).require(call, CertificateArn);
    if (certificate.users.length > 0) {
      world.use(Refusals).note(CertificateArn, {
        code: "IN_USE",
        domain: certificate.domainName ?? "",
        message: `It could not be deleted, as it is used by ${certificate.users.map(({ arn }) => arn).join(", ")}.`,
        fix: "Move those to another certificate first. In Terraform, give the certificate lifecycle { create_before_destroy = true }.",
      });
      throw inUse(certificate);
    }
    world.use(Lifecycle).delete(certificate);
    return {};
  },
});
