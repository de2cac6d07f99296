import type { Aws } from "../aws/scope";
import { arnOf, certificateUser, randomHex } from "./define";

/** The zone of every alias record that points at CloudFront. */
export const CLOUDFRONT_ZONE_ID = "Z2FDTNDATAQYW2";

export function cloudFrontHost(): string {
  return `d${randomHex(13)}.cloudfront.net`;
}

const distributionArn = (id: string, aws: Aws): string =>
  arnOf("cloudfront", `distribution/${id}`, aws, { region: "" });

export const distribution = certificateUser<{
  aliases: string[] | null;
  domain_name: string;
  retain_on_delete: boolean | null;
  viewer_certificate: { acm_certificate_arn: string | null; iam_certificate_id: string | null }[];
}>({
  title: "CloudFront Distribution",
  operations: ["CloudFront: CreateDistributionWithTags", "CloudFront: UpdateDistribution"],
  arguments: {
    aliases: {},
    "viewer_certificate.acm_certificate_arn": {},
    "viewer_certificate.iam_certificate_id": {},
    "viewer_certificate.minimum_protocol_version": { default: "TLSv1" },
  },
  retries: true,
  identify(_planned, aws) {
    const id = `E${randomHex(13).toUpperCase()}`;
    const arn = distributionArn(id, aws);
    return { id, arn, domain_name: cloudFrontHost(), hosted_zone_id: CLOUDFRONT_ZONE_ID, status: "Deployed" };
  },
  describe({ id, aliases, domain_name, viewer_certificate: [viewer] }, aws) {
    const user = { kind: "cloudfront", id: distributionArn(id, aws), dnsName: domain_name };
    // ACM never sees an IAM certificate, so its names cannot be checked.
    if (viewer?.iam_certificate_id) return user;
    return { ...user, certificateArns: [viewer?.acm_certificate_arn], domainNames: aliases ?? [] };
  },
  isRetained: ({ retain_on_delete }) => Boolean(retain_on_delete),
});
