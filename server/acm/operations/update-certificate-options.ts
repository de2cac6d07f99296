import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { type Certificate, isIssued, type Migration } from "../certificate";
import { Certificates } from "../certificates";
import { conflict, invalidState, validationError } from "../errors";
import { acmArn, certificateOptions, certificateResource } from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";

export const updateCertificateOptions = command({
  name: "UpdateCertificateOptions",
  rate: 5,
  input: structure({ CertificateArn: required(acmArn), Options: required(certificateOptions) }),
  resource: certificateResource,
  run({ CertificateArn, Options }, call) {
    const { world } = call;
    const certificate = world.use(Certificates).require(call, CertificateArn);
    if (certificate.type !== "AMAZON_ISSUED") {
      throw invalidState(
        `The UpdateCertificateOptions command is not permitted for ${certificate.type.toLowerCase()} certificates.`,
      );
    }
    // Terraform sends the unchanged value along with any other change.
    const changesExport =
      Options.Export !== certificate.exportOption ||
      !(Options.CertificateTransparencyLoggingPreference || Options.ValidationMethod || isIssued(certificate));
    if (Options.Export && changesExport) throw validationError("Export option for certificates cannot be updated");
    if (!isIssued(certificate)) {
      throw Options.ValidationMethod
        ? validationError("Certificate is not issued")
        : invalidState("The selected certificate is not Issued and/or Valid.");
    }
    world.use(Lifecycle).save({
      ...certificate,
      transparency: Options.CertificateTransparencyLoggingPreference ?? certificate.transparency,
      migration: migrationTo(Options.ValidationMethod, certificate, world.clock.now()),
    });
    return {};
  },
});

function migrationTo(
  method: string | undefined,
  { arn, validations, migration }: Certificate,
  now: number,
): Migration | undefined {
  if (!method || method === validations[0]?.method) return migration;
  if (method !== "DNS") throw validationError("The validation method can be changed only from EMAIL to DNS.");
  if (migration?.status === "PENDING_DOMAIN_VALIDATION")
    throw conflict(`An update of the validation method of ${arn} is already in progress.`);
  return {
    status: "PENDING_DOMAIN_VALIDATION",
    requestedAt: now,
    updatedAt: now,
    validations: validations.map(({ domain }) => ({ domain, method, status: "PENDING_VALIDATION" })),
  };
}
