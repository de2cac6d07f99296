import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { MAX_TAGS, tagList, withTags } from "../../aws/tags";
import { Certificates } from "../certificates";
import { acmArn, certificateResource } from "../inputs";
import { checkTags } from "../tags";

export const addTagsToCertificate = command({
  name: "AddTagsToCertificate",
  rate: 5,
  input: structure({ CertificateArn: required(acmArn), Tags: required(tagList) }),
  resource: certificateResource,
  run({ CertificateArn, Tags }, call) {
    const certificates = call.world.use(Certificates);
    const certificate = certificates.require(call, CertificateArn);
    checkTags(call.world, Tags);
    const tags = withTags(certificate.tags, Tags);
    if (tags.length > MAX_TAGS)
      throw new AwsError(
        "TooManyTagsException",
        `The resultant tag set must not have more than ${MAX_TAGS} user tags.`,
      );
    certificates.table.put({ ...certificate, tags });
    return {};
  },
});
