import { UserError } from "../../common/errors";
import { quote } from "../../common/text";

const reading = (service: string): string[] => ["Describe*", "Get*", "List*"].map((verb) => `${service}:${verb}`);

/** What AWS's managed policies allow, on every resource, as far as the modelled services go. */
const ACTIONS = new Map(
  Object.entries({
    AdministratorAccess: ["*"],
    ReadOnlyAccess: [
      ...["acm", "acm-pca", "cloudformation", "route53", "s3", "ssm"].flatMap(reading),
      ...["acm:SearchCertificates", "cloudformation:ValidateTemplate", "cloudtrail:LookupEvents"],
    ],
    AWSCertificateManagerFullAccess: ["acm:*"],
    AWSCertificateManagerReadOnly: [
      "acm:DescribeCertificate",
      "acm:GetAccountConfiguration",
      "acm:GetCertificate",
      "acm:ListCertificates",
      "acm:ListTagsForCertificate",
      "acm:SearchCertificates",
    ],
    AWSCertificateManagerPrivateCAFullAccess: ["acm-pca:*"],
    AWSCertificateManagerPrivateCAReadOnly: reading("acm-pca"),
    AWSPrivateCAFullAccess: ["acm-pca:*"],
    AWSPrivateCAReadOnly: reading("acm-pca"),
    AWSCloudFormationFullAccess: ["cloudformation:*"],
    AWSCloudFormationReadOnlyAccess: [...reading("cloudformation"), "cloudformation:ValidateTemplate"],
    AWSCloudTrail_ReadOnlyAccess: ["cloudtrail:LookupEvents"],
    AmazonRoute53FullAccess: ["route53:*"],
    AmazonRoute53ReadOnlyAccess: reading("route53"),
    AmazonS3FullAccess: ["s3:*"],
    AmazonSSMFullAccess: ["ssm:*"],
    AmazonSSMReadOnlyAccess: reading("ssm"),
  }),
);

export function managedPolicy(arn: string): object {
  const Action = ACTIONS.get(/^arn:aws[a-z-]*:iam::aws:policy\/(.+)$/.exec(arn)?.[1] ?? "");
  if (Action) return { Version: "2012-10-17", Statement: { Effect: "Allow", Action, Resource: "*" } };
  throw new UserError(
    `${quote(arn)} is not a managed policy that localacm knows. Give its document, or arn:aws:iam::aws:policy/ and one of ${[...ACTIONS.keys()].join(", ")}.`,
  );
}
