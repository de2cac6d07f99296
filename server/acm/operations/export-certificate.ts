import { type Call, command } from "../../aws/operation";
import { blob, required, structure } from "../../aws/shapes";
import { encryptKey } from "../../pki/keys";
import { type Issued, isIssued } from "../certificate";
import { Certificates } from "../certificates";
import { notIssued, validationError } from "../errors";
import { acmArn, certificateResource } from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";
import { Materials } from "../materials";

export const exportCertificate = command({
  name: "ExportCertificate",
  rate: 10,
  input: structure({ CertificateArn: required(acmArn), Passphrase: required(blob({ min: 4, max: 128 })) }),
  resource: certificateResource,
  prepare({ CertificateArn, Passphrase }, call) {
    if (/[#$%\x80-\xff]/.test(Passphrase.toString("latin1")))
      throw validationError("The passphrase may hold any ASCII character except #, $ or %.");
    return call.world.use(Materials).of(exportable(call, CertificateArn));
  },
  run({ CertificateArn, Passphrase }, call, material) {
    const { world } = call;
    const certificate = exportable(call, CertificateArn);
    world.use(Lifecycle).save({ ...certificate, exportedSerial: material.serial });
    return {
      Certificate: material.certificate,
      CertificateChain: material.chain,
      PrivateKey: encryptKey(world.use(Materials).privateKey(certificate, material), Passphrase),
    };
  },
});

function exportable(call: Call, arn: string): Issued {
  const certificate = call.world.use(Certificates).require(call, arn);
  if (certificate.type !== "PRIVATE" && !(certificate.exportOption === "ENABLED" && call.world.rules.exportsPublic)) {
    const kind = call.world.rules.exportsPublic ? "an export enabled" : "a private";
    throw validationError(`Certificate ARN: ${arn} is not ${kind} certificate`);
  }
  if (!isIssued(certificate)) throw notIssued(certificate);
  return certificate;
}
