import type { Aws } from "../aws/scope";
import { CLOUDFRONT_ZONE_ID, cloudFrontHost } from "./cloudfront";
import { arnOf, certificateUser, randomHex } from "./define";

function identity(domain: string, aws: Aws): { id: string; arn: string } {
  return { id: domain, arn: arnOf("apigateway", `/domainnames/${domain}`, aws, { account: "" }) };
}

function regionalHost(aws: Aws): string {
  return `d-${randomHex(10)}.execute-api.${aws.region}.amazonaws.com`;
}

export const restDomain = certificateUser<{
  domain_name: string;
  certificate_arn: string | null;
  certificate_body: string | null;
  regional_certificate_arn: string | null;
  endpoint_configuration: { types: string[] | null }[] | null;
  cloudfront_domain_name: string;
  regional_domain_name: string;
}>({
  title: "API Gateway Domain Name",
  operations: ["API Gateway: CreateDomainName", "API Gateway: UpdateDomainName"],
  arguments: {
    domain_name: { forceNew: true },
    certificate_arn: { conflictsWith: ["regional_certificate_arn"] },
    certificate_body: {},
    regional_certificate_arn: {},
    "endpoint_configuration.types": {},
  },
  identify: ({ domain_name }, aws) => ({
    ...identity(domain_name, aws),
    cloudfront_domain_name: cloudFrontHost(),
    cloudfront_zone_id: CLOUDFRONT_ZONE_ID,
    regional_domain_name: regionalHost(aws),
  }),
  describe(state) {
    const type = state.endpoint_configuration?.[0]?.types?.[0] ?? "EDGE";
    return {
      kind: type === "EDGE" ? "api-gateway-edge" : "api-gateway-regional",
      id: `apigateway/${state.id}`,
      certificateArns: [type === "REGIONAL" ? state.regional_certificate_arn : state.certificate_arn],
      // A certificate that is uploaded with the domain is none of ACM's.
      domainNames: state.certificate_body ? [] : [state.id],
      dnsName: type === "EDGE" ? state.cloudfront_domain_name : state.regional_domain_name,
    };
  },
});

export const httpDomain = certificateUser<{
  domain_name: string;
  domain_name_configuration: { certificate_arn: string | null; target_domain_name: string }[];
}>({
  title: "API Gateway v2 Domain Name",
  operations: ["ApiGatewayV2: CreateDomainName", "ApiGatewayV2: UpdateDomainName"],
  arguments: { domain_name: { forceNew: true }, "domain_name_configuration.certificate_arn": {} },
  identify: ({ domain_name, domain_name_configuration }, aws) => ({
    ...identity(domain_name, aws),
    domain_name_configuration: domain_name_configuration.map((it) => ({
      ...it,
      target_domain_name: regionalHost(aws),
    })),
  }),
  describe: ({ id, domain_name_configuration: [configuration] }) => ({
    kind: "api-gateway-regional",
    id: `apigateway/${id}`,
    certificateArns: [configuration?.certificate_arn],
    domainNames: [id],
    dnsName: configuration?.target_domain_name,
  }),
});
