// Imports a certificate from two files beside this one. Make them with:
//
//   openssl req -x509 -newkey rsa:2048 -nodes -days 90 -subj /CN=example.com -keyout key.pem -out certificate.pem
//
// Run that again and deploy again, and the new certificate takes the place of the old one under the same ARN.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { App, Fn, TerraformOutput, TerraformStack } = require("cdktf");
const { Certificate, LocalAcmProvider } = require("localacm");

const app = new App();
const stack = new TerraformStack(app, "import");

new LocalAcmProvider(stack, "aws", { region: "us-east-1" });
const certificate = Certificate.fromPem(stack, "site", {
  certificate: readFileSync(join(__dirname, "certificate.pem"), "utf8"),
  // Terraform reads the key itself, which keeps it out of cdktf.out.
  privateKey: Fn.file(join(__dirname, "key.pem").replaceAll("\\", "/")),
});
new TerraformOutput(stack, "arn", { value: certificate.arn });

app.synth();
