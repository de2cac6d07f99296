import { CLOUDFRONT_ZONE_ID, cloudFrontHost } from "./cloudfront";
import { certificateUser } from "./define";

export const userPoolDomain = certificateUser<{
  domain: string;
  certificate_arn: string | null;
  cloudfront_distribution: string;
}>({
  title: "Cognito User Pool Domain",
  operations: ["Cognito Identity Provider: CreateUserPoolDomain", "Cognito Identity Provider: UpdateUserPoolDomain"],
  arguments: { domain: { forceNew: true }, user_pool_id: { forceNew: true }, certificate_arn: {} },
  identify({ domain }) {
    const host = cloudFrontHost();
    return {
      id: domain,
      cloudfront_distribution: host,
      // Despite its name, this is the host on AWS too.
      cloudfront_distribution_arn: host,
      cloudfront_distribution_zone_id: CLOUDFRONT_ZONE_ID,
    };
  },
  describe: ({ id, certificate_arn, cloudfront_distribution }) => ({
    kind: "cognito",
    id: `cognito/${id}`,
    certificateArns: [certificate_arn],
    // One without a dot is a prefix under Cognito's own domain, and needs no certificate.
    domainNames: id.includes(".") ? [id] : [],
    dnsName: cloudfront_distribution,
  }),
});
