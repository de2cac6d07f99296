// A private root CA, and a certificate that it issues with no validation.
const { AcmpcaCertificate } = require("@cdktf/provider-aws/lib/acmpca-certificate");
const { AcmpcaCertificateAuthority } = require("@cdktf/provider-aws/lib/acmpca-certificate-authority");
const {
  AcmpcaCertificateAuthorityCertificate,
} = require("@cdktf/provider-aws/lib/acmpca-certificate-authority-certificate");
const { App, TerraformOutput, TerraformStack } = require("cdktf");
const { Certificate, LocalAcmProvider } = require("localacm");

const app = new App();
const stack = new TerraformStack(app, "private-ca");

new LocalAcmProvider(stack, "aws", { region: "us-east-1" });
const signingAlgorithm = "SHA256WITHECDSA";
const authority = new AcmpcaCertificateAuthority(stack, "authority", {
  type: "ROOT",
  certificateAuthorityConfiguration: {
    keyAlgorithm: "EC_prime256v1",
    signingAlgorithm,
    subject: { commonName: "Example Root CA" },
  },
});
// A root becomes active by signing its own request and importing the result.
const root = new AcmpcaCertificate(stack, "root", {
  certificateAuthorityArn: authority.arn,
  certificateSigningRequest: authority.certificateSigningRequest,
  signingAlgorithm,
  templateArn: "arn:aws:acm-pca:::template/RootCACertificate/V1",
  validity: { type: "YEARS", value: "10" },
});
const active = new AcmpcaCertificateAuthorityCertificate(stack, "activation", {
  certificateAuthorityArn: authority.arn,
  certificate: root.certificate,
});

const certificate = new Certificate(stack, "service", {
  domainName: "api.internal.example.com",
  keyAlgorithm: "EC_prime256v1",
  // Taking the ARN from the activation makes the request wait for it.
  certificateAuthorityArn: active.certificateAuthorityArn,
});
new TerraformOutput(stack, "arn", { value: certificate.arn });

app.synth();
