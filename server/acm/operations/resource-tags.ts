// These three are for ACME resources, which are not modelled. For a certificate, AWS names the call to use instead.
import { type Query, query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { acmArn } from "../inputs";

export const tagResource = nonCertificatesOnly("TagResource", "AddTagsToCertificate");
export const untagResource = nonCertificatesOnly("UntagResource", "RemoveTagsFromCertificate");
export const listTagsForResource = nonCertificatesOnly("ListTagsForResource", "ListTagsForCertificate");

function nonCertificatesOnly(name: string, instead: string): Query<{ ResourceArn: string }, never> {
  return query({
    name,
    rate: 5,
    input: structure({ ResourceArn: required(acmArn) }),
    resource: ({ ResourceArn }) => ResourceArn,
    run({ ResourceArn }): never {
      if (!ResourceArn.includes(":certificate/"))
        throw validationError(`${name} is for ACME resources, which are not modelled by localacm.`);
      throw validationError(
        `${name} only supports non-certificate resource types. Resource ${ResourceArn} is a certificate resource. Use ${instead} API instead.`,
      );
    },
  });
}
