// The types that answer for a domain of the user's own: CloudFront, API Gateway and Cognito.

import { partitionOf } from "../../../common/arn";
import { asText } from "../template/values";
import type { ResourceContext } from "./context";
import { Inventor } from "./invent";
import { entries, fields, requiredText, text, texts } from "./properties";
import { ResourceFailure } from "./resource-type";
import { present, type Served, serving } from "./serving";

const CLOUDFRONT_ZONE = "Z2FDTNDATAQYW2";

const distributionHost = ({ invent }: ResourceContext): string => `d${invent.lower(13, "host")}.cloudfront.net`;

const regionalHost = ({ invent, region }: ResourceContext): string =>
  `d-${invent.lower(10, "host")}.execute-api.${region}.amazonaws.com`;

const domainArn = ({ region, physicalId }: ResourceContext): string =>
  `arn:${partitionOf(region)}:apigateway:${region}::/domainnames/${physicalId}`;

const regionalAttributes = {
  DomainNameArn: domainArn,
  RegionalDomainName: regionalHost,
  RegionalHostedZoneId: ({ region }: ResourceContext): string =>
    region === "us-east-1" ? "Z1UJRXOUMOOFQ8" : `Z${new Inventor(region).upper(13, "apigateway")}`,
};

export const distribution = serving({
  properties: ["DistributionConfig", "Tags"],
  required: ["DistributionConfig"],
  replacedBy: [],
  attributes: { DomainName: distributionHost, Id: ({ physicalId }) => physicalId },
  physicalId: ({ invent }) => `E${invent.upper(13)}`,
  user(context) {
    const { properties, account, region, physicalId } = context;
    const config = fields(properties, "DistributionConfig");
    const viewer = fields(config, "ViewerCertificate");
    const certificateArns = present([text(viewer, "AcmCertificateArn")]);
    if (certificateArns.length > 0 && !viewer.SslSupportMethod) {
      const reason = "Invalid request provided: AcmCertificateArn or IamCertificateId requires SslSupportMethod";
      throw new ResourceFailure(reason, [], ["DistributionConfig", "ViewerCertificate"]);
    }
    return {
      kind: "cloudfront",
      id: `arn:${partitionOf(region)}:cloudfront::${account}:distribution/${physicalId}`,
      certificateArns,
      domainNames: viewer.IamCertificateId ? [] : present([...texts(config, "Aliases"), ...texts(config, "CNAMEs")]),
      dnsName: distributionHost(context),
    };
  },
});

function apiDomain(context: ResourceContext, isEdge: boolean, certificates: (string | undefined)[]): Served {
  return {
    kind: isEdge ? "api-gateway-edge" : "api-gateway-regional",
    id: domainArn(context),
    certificateArns: present(certificates),
    domainNames: [context.physicalId],
    dnsName: (isEdge ? distributionHost : regionalHost)(context),
  };
}

export const apiGatewayDomain = serving({
  replacedBy: ["DomainName"],
  attributes: {
    ...regionalAttributes,
    DistributionDomainName: distributionHost,
    DistributionHostedZoneId: () => CLOUDFRONT_ZONE,
  },
  physicalId: ({ properties }) => requiredText(properties, "DomainName"),
  user(context) {
    const { properties } = context;
    const isEdge = !texts(fields(properties, "EndpointConfiguration"), "Types").includes("REGIONAL");
    return apiDomain(context, isEdge, [text(properties, isEdge ? "CertificateArn" : "RegionalCertificateArn")]);
  },
});

export const apiGatewayV2Domain = serving({
  replacedBy: ["DomainName"],
  attributes: regionalAttributes,
  physicalId: ({ properties }) => requiredText(properties, "DomainName"),
  user(context) {
    const configurations = entries(context.properties, "DomainNameConfigurations");
    return apiDomain(
      context,
      false,
      configurations.map((configuration) => text(configuration, "CertificateArn")),
    );
  },
});

export const userPoolDomain = serving({
  required: ["UserPoolId"],
  replacedBy: ["Domain", "UserPoolId"],
  attributes: { CloudFrontDistribution: distributionHost },
  physicalId: ({ properties }) => requiredText(properties, "Domain"),
  user(context) {
    const { properties, physicalId } = context;
    const certificateArns = present([text(fields(properties, "CustomDomainConfig"), "CertificateArn")]);
    // Without a certificate it is only a prefix below a domain of Cognito's own.
    const domainNames = certificateArns.length > 0 ? [physicalId] : [];
    return {
      kind: "cognito",
      id: `${asText(properties.UserPoolId)}/${physicalId}`,
      certificateArns,
      domainNames,
      dnsName: distributionHost(context),
    };
  },
});
