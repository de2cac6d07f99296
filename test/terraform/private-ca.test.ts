import { X509Certificate } from "node:crypto";
import { CERTIFICATE, describeTerraform, workspace } from "./workspace";

const ROOT = "aws_acmpca_certificate_authority.root";

function authority(name, { issuer = name, template = "RootCACertificate", years = 10, more = 'type = "ROOT"' } = {}) {
  const issuedBy =
    issuer === name
      ? `aws_acmpca_certificate_authority.${name}.arn`
      : `aws_acmpca_certificate_authority_certificate.${issuer}.id`;
  return `
    resource "aws_acmpca_certificate_authority" "${name}" {
      ${more}
      certificate_authority_configuration {
        key_algorithm     = "EC_prime256v1"
        signing_algorithm = "SHA256WITHECDSA"
        subject { common_name = "${name}" }
      }
    }
    resource "aws_acmpca_certificate" "${name}" {
      certificate_authority_arn   = ${issuedBy}
      certificate_signing_request = aws_acmpca_certificate_authority.${name}.certificate_signing_request
      signing_algorithm           = "SHA256WITHECDSA"
      template_arn                = "arn:aws:acm-pca:::template/${template}/V1"
      validity {
        type  = "YEARS"
        value = ${years}
      }
    }
    resource "aws_acmpca_certificate_authority_certificate" "${name}" {
      certificate_authority_arn = aws_acmpca_certificate_authority.${name}.arn
      certificate               = aws_acmpca_certificate.${name}.certificate
      certificate_chain         = aws_acmpca_certificate.${name}.certificate_chain
    }`;
}

const certificate = (issuer, more = "") => `
  resource "aws_acm_certificate" "site" {
    domain_name               = "api.internal.example.com"
    certificate_authority_arn = aws_acmpca_certificate_authority_certificate.${issuer}.id
    key_algorithm             = "EC_prime256v1"
    ${more}
  }`;

const PERMISSION = `
  resource "aws_acmpca_permission" "renewal" {
    certificate_authority_arn = aws_acmpca_certificate_authority_certificate.root.id
    principal                 = "acm.amazonaws.com"
    actions                   = ["IssueCertificate", "GetCertificate", "ListPermissions"]
  }`;

describeTerraform("Private CA", () => {
  test("a root signs a subordinate, which signs an ACM certificate", async () => {
    const subordinate = { issuer: "root", template: "SubordinateCACertificate_PathLen0", years: 5, more: "" };
    const lookups = `
      data "aws_acmpca_certificate_authority" "root" { arn = aws_acmpca_certificate_authority_certificate.root.id }
      data "aws_acmpca_certificate" "issuing" {
        arn                       = aws_acmpca_certificate.issuing.arn
        certificate_authority_arn = ${ROOT}.arn
      }`;
    const tf = await workspace(
      authority("root") + authority("issuing", subordinate) + certificate("issuing") + lookups,
    );
    await tf.run("apply");
    expect(tf.state(CERTIFICATE)).toMatchObject({ type: "PRIVATE", status: "ISSUED", validation_method: "NONE" });
    const { Certificate } = await tf.aws.acm.getCertificate({ CertificateArn: tf.state(CERTIFICATE).arn });
    const [leaf, issuing, root] = [
      Certificate,
      tf.state("data.aws_acmpca_certificate.issuing").certificate,
      tf.state(`data.${ROOT}`).certificate,
    ].map((pem) => new X509Certificate(pem));
    expect([leaf.verify(issuing.publicKey), issuing.verify(root.publicKey)]).toEqual([true, true]);
    expect(await tf.plan()).toEqual({});

    await tf.run("destroy");
    const { CertificateAuthorities } = await tf.aws.pca.listCertificateAuthorities({});
    expect(CertificateAuthorities!.map(({ Status }) => Status)).toEqual(["DELETED", "DELETED"]);
  });

  test("an authority is tagged, disabled and given a revocation list in place", async () => {
    const tf = await workspace(authority("root"));
    await tf.run("apply");
    const more = `type = "ROOT"
      enabled = false
      tags    = { team = "security" }
      revocation_configuration {
        crl_configuration {
          enabled            = true
          expiration_in_days = 7
          s3_bucket_name     = "revocations"
        }
      }`;
    tf.write(authority("root", { more }));
    expect(await tf.run("apply")).toContain("0 added, 1 changed, 0 destroyed");
    const CertificateAuthorityArn = tf.state(ROOT).arn;
    expect(
      (await tf.aws.pca.describeCertificateAuthority({ CertificateAuthorityArn })).CertificateAuthority,
    ).toMatchObject({
      Status: "DISABLED",
      RevocationConfiguration: { CrlConfiguration: { Enabled: true, ExpirationInDays: 7 } },
    });
    expect((await tf.aws.pca.listTags({ CertificateAuthorityArn })).Tags).toEqual([{ Key: "team", Value: "security" }]);
    expect(await tf.plan()).toEqual({});
  });

  test("an authority, its certificate and its policy are imported, and plan empty", async () => {
    const policy = `
      resource "aws_acmpca_policy" "shared" {
        resource_arn = ${ROOT}.arn
        policy = jsonencode({
          Version   = "2012-10-17"
          Statement = [{ Effect = "Allow", Principal = { AWS = "222222222222" }, Action = "acm-pca:IssueCertificate", Resource = ${ROOT}.arn }]
        })
      }`;
    const tf = await workspace(authority("root") + policy);
    await tf.run("apply");
    for (const address of [ROOT, "aws_acmpca_certificate_authority_certificate.root", "aws_acmpca_policy.shared"]) {
      const { id } = tf.state(address);
      await tf.run("state", "rm", address);
      await tf.run("import", address, id);
    }
    expect(await tf.plan()).toEqual({});
  });

  test("early renewal comes into the plan as the backend's clock advances", async () => {
    const tf = await workspace(authority("root") + PERMISSION + certificate("root", 'early_renewal_duration = "P6M"'));
    await tf.run("apply");
    const { arn, not_after } = tf.state(CERTIFICATE);
    await tf.aws.acm.exportCertificate({ CertificateArn: arn, Passphrase: Buffer.from("passphrase") });
    await tf.run("apply", "-refresh-only");
    expect(await tf.plan()).toEqual({});

    await tf.aws.advance("240d");
    expect(await tf.run("apply")).toContain("0 added, 1 changed, 0 destroyed");
    const renewed = tf.state(CERTIFICATE);
    expect(renewed).toMatchObject({ arn, pending_renewal: false, renewal_summary: [{ renewal_status: "SUCCESS" }] });
    expect(renewed.not_after > not_after).toBe(true);
    expect(await tf.plan()).toEqual({});
  });
});
