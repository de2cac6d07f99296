import { DetailedError, type Provider } from "../plugin/provider";
import { acmCertificate } from "./acm-certificate";
import { acmCertificateValidation } from "./acm-certificate-validation";
import { PROVIDER_BLOCK, PROVIDER_META } from "./aws/provider-block";
import { openSession, type ProviderOptions, type Session } from "./aws/session";
import { route53Record } from "./route53-record";
import { route53Zone } from "./route53-zone";

const resources = {
  aws_acm_certificate: acmCertificate,
  aws_acm_certificate_validation: acmCertificateValidation,
  aws_route53_record: route53Record,
  aws_route53_zone: route53Zone,
};

const dataSources = {};

/** Our stand-in for hashicorp/aws. Called for each connection from Terraform. */
export async function awsProvider(options: ProviderOptions): Promise<Provider<Session>> {
  return {
    schema: PROVIDER_BLOCK,
    metaSchema: PROVIDER_META,
    resources,
    dataSources,
    configure: (config, closed) => openSession(config, options, closed),
    // Stored in users' state, so it never changes.
    marker: "localacm",
    foreignState: (typeName) =>
      new DetailedError(
        `This ${typeName} was not made by localacm`,
        "The state seems to come from real AWS. localacm would find its objects missing and drop them, so it has " +
          "stopped before changing any. Give local runs a state of their own, such as a workspace: " +
          "terraform workspace new local",
      ),
  };
}
