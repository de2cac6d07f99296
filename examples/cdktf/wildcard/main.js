// A certificate for a domain and its wildcard, validated by DNS. Deploy it with `cdktf deploy`.
const { Route53Zone } = require("@cdktf/provider-aws/lib/route53-zone");
const { App, TerraformOutput, TerraformStack } = require("cdktf");
const { Certificate, CertificateValidation, LocalAcmProvider } = require("localacm");

const app = new App();
const stack = new TerraformStack(app, "wildcard");

// With the stock AwsProvider and your own domain, the same code deploys to AWS.
new LocalAcmProvider(stack, "aws", { region: "us-east-1" });
const zone = new Route53Zone(stack, "zone", { name: "example.com" });
const certificate = new Certificate(stack, "site", {
  domainName: "example.com",
  subjectAlternativeNames: ["*.example.com"],
});
const validation = new CertificateValidation(stack, "site-validation", { certificate, zone });
new TerraformOutput(stack, "arn", { value: validation.certificateArn }); // resolves only once ISSUED

app.synth();
