import { cloudformation } from "./client";

/** Each ten resources are a certificate that validates itself in the zone Z1, and nine in a row that wait for it. */
export function createStack(name: string, resources: number): Buffer {
  const resource = (at: number): object => {
    if (at % 10 > 0) return { Type: "AWS::SNS::Topic", DependsOn: `R${at - 1}` };
    const DomainName = `r${at}.${name}.example.com`;
    const DomainValidationOptions = [{ DomainName, HostedZoneId: "Z1" }];
    return {
      Type: "AWS::CertificateManager::Certificate",
      Properties: { DomainName, ValidationMethod: "DNS", DomainValidationOptions },
    };
  };
  const Resources = Object.fromEntries(Array.from({ length: resources }, (_, at) => [`R${at}`, resource(at)]));
  return cloudformation("CreateStack", { StackName: name, TemplateBody: JSON.stringify({ Resources }) });
}
