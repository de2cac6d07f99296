// A certificate that is validated by e-mail. `cdktf deploy` waits until the request is approved: in another terminal,
// `localacm mail` shows the message and its link.
const { App, TerraformOutput, TerraformStack } = require("cdktf");
const { Certificate, CertificateValidation, LocalAcmProvider } = require("localacm");

const app = new App();
const stack = new TerraformStack(app, "email");

new LocalAcmProvider(stack, "aws", { region: "us-east-1" });
const certificate = new Certificate(stack, "site", {
  domainName: "www.example.com",
  validationMethod: "EMAIL",
  // Without this, the mail goes to admin@www.example.com and the like, which few people read.
  validationDomains: { "www.example.com": "example.com" },
});
const validation = new CertificateValidation(stack, "site-validation", { certificate, timeout: "10m" });
new TerraformOutput(stack, "arn", { value: validation.certificateArn });

app.synth();
