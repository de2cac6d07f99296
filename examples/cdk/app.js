// An ordinary AWS CDK app. With the zone example.com in place, it deploys with no bootstrap stack:
//   localacm run --zone example.com -- npx cdk deploy --require-approval never
const { App, CfnOutput, Stack } = require("aws-cdk-lib/core");
const { Certificate, CertificateValidation } = require("aws-cdk-lib/aws-certificatemanager");
const { Distribution } = require("aws-cdk-lib/aws-cloudfront");
const { HttpOrigin } = require("aws-cdk-lib/aws-cloudfront-origins");
const { ARecord, HostedZone, RecordTarget } = require("aws-cdk-lib/aws-route53");
const { CloudFrontTarget } = require("aws-cdk-lib/aws-route53-targets");

const stack = new Stack(new App(), "Site", { env: { account: process.env.CDK_DEFAULT_ACCOUNT, region: "us-east-1" } });
const zone = HostedZone.fromLookup(stack, "Zone", { domainName: "example.com" });

const certificate = new Certificate(stack, "Certificate", {
  domainName: "example.com",
  subjectAlternativeNames: ["*.example.com"],
  validation: CertificateValidation.fromDns(zone),
});

const distribution = new Distribution(stack, "Distribution", {
  certificate,
  domainNames: ["www.example.com"],
  defaultBehavior: { origin: new HttpOrigin("origin.example.com") },
});
new ARecord(stack, "Alias", {
  zone,
  recordName: "www",
  target: RecordTarget.fromAlias(new CloudFrontTarget(distribution)),
});

new CfnOutput(stack, "CertificateArn", { value: certificate.certificateArn });
