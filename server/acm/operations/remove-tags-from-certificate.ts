import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { tagList, withoutTags } from "../../aws/tags";
import { Certificates } from "../certificates";
import { acmArn, certificateResource } from "../inputs";
import { checkTags } from "../tags";

export const removeTagsFromCertificate = command({
  name: "RemoveTagsFromCertificate",
  rate: 5,
  input: structure({ CertificateArn: required(acmArn), Tags: required(tagList) }),
  resource: certificateResource,
  run({ CertificateArn, Tags }, call) {
    const certificates = call.world.use(Certificates);
    const certificate = certificates.require(call, CertificateArn);
    checkTags(call.world, Tags);
    certificates.table.put({ ...certificate, tags: withoutTags(certificate.tags, Tags) });
    return {};
  },
});
