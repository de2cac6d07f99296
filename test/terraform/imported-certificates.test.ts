import { X509Certificate } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pemFiles } from "../constructs/pem-files";
import { describeWith, onPath } from "../support/tools";
import { CERTIFICATE, certificatesIn, TERRAFORM, workspace } from "./workspace";

const imported = (key = 'private_key = file("key.pem")') => `
  resource "aws_acm_certificate" "site" {
    certificate_body = file("certificate.pem")
    tags             = { team = "web" }
    ${key}
  }`;

function give(tf, { certificate, privateKey }) {
  writeFileSync(join(tf.folder, "certificate.pem"), certificate);
  writeFileSync(join(tf.folder, "key.pem"), privateKey);
}

async function servedName(tf) {
  const { Certificate } = await tf.aws.acm.getCertificate({ CertificateArn: tf.state(CERTIFICATE).arn });
  return new X509Certificate(Certificate).subject;
}

describeWith("terraform and openssl", TERRAFORM && onPath("openssl"), "imported certificates", () => {
  let old;
  let renewed;
  beforeAll(() => {
    const { issue } = pemFiles();
    [old, renewed] = [issue("old.example.com"), issue("new.example.com")];
  });

  test("new PEM text re-imports in place, and a refused one stays pending in the plan", async () => {
    const tf = await workspace(imported());
    give(tf, { ...old, certificate: old.certificate.replaceAll("\n", "\r\n") });
    await tf.run("apply");
    const { arn } = tf.state(CERTIFICATE);
    expect(tf.state(CERTIFICATE)).toMatchObject({
      type: "IMPORTED",
      status: "ISSUED",
      domain_name: "old.example.com",
      validation_method: "NONE",
      key_algorithm: "EC_prime256v1",
      not_after: new Date(new X509Certificate(old.certificate).validTo).toISOString().replace(".000", ""),
    });
    expect(await tf.plan()).toEqual({});

    give(tf, { ...renewed, privateKey: old.privateKey });
    const refusal = await tf.fail("apply");
    expect(refusal).toContain(`importing ACM Certificate (${arn}): `);
    expect(refusal).toContain("ValidationException: Key provided does not match the certificate.");
    expect(refusal).not.toContain("PRIVATE KEY");
    expect(await servedName(tf)).toBe("CN=old.example.com");
    expect(await tf.plan()).toEqual({ [CERTIFICATE]: "update" });

    give(tf, renewed);
    await tf.run("apply");
    expect(tf.state(CERTIFICATE)).toMatchObject({ arn, domain_name: "new.example.com", tags: { team: "web" } });
    expect(await servedName(tf)).toBe("CN=new.example.com");
    expect(await certificatesIn(tf.aws)).toHaveLength(1);
    expect(await tf.plan()).toEqual({});
  });

  test("a leaf with its issuer in one field is refused, and nothing is stored", async () => {
    const tf = await workspace(imported());
    give(tf, { ...old, certificate: old.certificate + renewed.certificate });
    expect(await tf.fail("apply")).toMatch(
      /The certificate field contains more than one certificate\..*PEM_SEVERAL_CERTIFICATES/s,
    );
    expect(tf.addresses()).toEqual([]);
  });

  test("an import needs no validation", async () => {
    const validation = `resource "aws_acm_certificate_validation" "site" { certificate_arn = ${CERTIFICATE}.arn }`;
    const tf = await workspace(`${imported()}\n${validation}`);
    give(tf, old);
    expect(await tf.fail("apply")).toContain("has type IMPORTED, no validation necessary");
  });

  test("a write-only key is not stored, and a new version re-imports", async () => {
    const version = (number) => imported(`private_key_wo = file("key.pem")\nprivate_key_wo_version = ${number}`);
    const tf = await workspace(version(1));
    give(tf, old);
    await tf.run("apply");
    expect(readFileSync(tf.stateFile, "utf8")).not.toContain("PRIVATE KEY");
    expect(await tf.plan()).toEqual({});

    give(tf, renewed);
    tf.write(version(2));
    await tf.run("apply");
    expect(await servedName(tf)).toBe("CN=new.example.com");
  });
});
