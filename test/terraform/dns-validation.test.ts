import { backend } from "../support/backend";
import { CERTIFICATE, CREATE_FIRST, certificatesIn, describeTerraform, validated, workspace, ZONE } from "./workspace";

const LOOKED_UP = { zoneId: '"ZSHARED"' };

describeTerraform("DNS validation", () => {
  test("deploys, plans empty whatever the order of names, replaces for a new name, and destroys", async () => {
    const site = (names) => ZONE + validated({ names, certificate: CREATE_FIRST });
    const tf = await workspace(site('["*.example.com", "example.com"]'));
    await tf.run("apply");
    const first = tf.state(CERTIFICATE);
    expect(await certificatesIn(tf.aws)).toMatchObject([{ CertificateArn: first.arn, Status: "ISSUED" }]);
    expect(first).toMatchObject({
      id: first.arn,
      region: "us-east-1",
      key_algorithm: "RSA_2048",
      type: "AMAZON_ISSUED",
    });
    const proof = tf.state('aws_route53_record.proof["*.example.com"]');
    expect(proof.id).toBe(`${proof.zone_id}_${proof.fqdn}._CNAME`);
    expect(tf.state("aws_acm_certificate_validation.site").id).toMatch(/^\d{4}-\d\d-\d\d [\d:.]+ \+0000 UTC$/);
    expect(await tf.plan()).toEqual({});

    for (const names of ['["example.com", "*.example.com"]', '["*.example.com"]', "null"]) {
      tf.write(site(names));
      expect(await tf.plan()).toEqual({});
    }

    tf.write(site('["*.example.com", "api.v1.example.com"]'));
    expect(await tf.run("apply")).not.toContain("Warning");
    const second = tf.state(CERTIFICATE);
    expect(second.arn).not.toBe(first.arn);
    expect(await certificatesIn(tf.aws)).toMatchObject([{ CertificateArn: second.arn, Status: "ISSUED" }]);
    expect(await tf.plan()).toEqual({});

    expect(await tf.run("destroy")).not.toContain("Warning");
    expect(await certificatesIn(tf.aws)).toEqual([]);
    expect((await tf.aws.route53.listHostedZones({})).HostedZones).toEqual([]);
  });

  test("an apex and its wildcard collide on one record unless it may be overwritten", async () => {
    const tf = await workspace(ZONE + validated({ names: '["*.example.com"]', record: "" }));
    expect(await tf.fail("apply")).toMatch(
      /creating Route53 Record: operation error Route 53: ChangeResourceRecordSets, https response error StatusCode: 400, RequestID: \S+, InvalidChangeBatch: \[Tried to create resource record set \[name='_\w+\.example\.com\.', type='CNAME'\] but it already exists\].*RECORD_SHARED.*allow_overwrite/s,
    );
  });

  test("a name built from the zone's has no final dot, and is known in the first plan", async () => {
    const zone = `resource "aws_route53_zone" "main" { name = "Example.com." }`;
    const tf = await workspace(zone + validated({ domain: '"api.${aws_route53_zone.main.name}"' }));
    await tf.run("apply");
    expect(tf.state(CERTIFICATE).subject_alternative_names).toEqual(["api.example.com"]);
    expect(await tf.plan()).toEqual({});
  });

  test("a name that is unknown at plan leaves all validation options unknown, and applies", async () => {
    const hcl = `${ZONE}
      resource "aws_acm_certificate" "site" {
        domain_name               = "example.com"
        subject_alternative_names = ["\${lower(aws_route53_zone.main.zone_id)}.example.com"]
        validation_method         = "DNS"
      }`;
    const tf = await workspace(hcl);
    expect(await tf.run("apply")).toContain("domain_validation_options = (known after apply)");
    expect(tf.state(CERTIFICATE).domain_validation_options).toHaveLength(2);
    expect(await tf.plan()).toEqual({});
  });

  test("the list of records must hold every name's", async () => {
    const tf = await workspace(`
      resource "aws_acm_certificate" "site" {
        domain_name       = "example.com"
        validation_method = "DNS"
      }
      resource "aws_acm_certificate_validation" "site" {
        certificate_arn         = aws_acm_certificate.site.arn
        validation_record_fqdns = ["www.example.com"]
      }`);
    expect(await tf.fail("apply")).toMatch(/missing example\.com DNS validation record: _[0-9a-f]{32}\.example\.com /);
  });

  test("removing a record warns while another stack's certificate needs it", async () => {
    const aws = await backend({ zone: ["example.com=ZSHARED"] });
    const [ours, theirs] = [
      await workspace(validated(LOOKED_UP), { aws }),
      await workspace(validated(LOOKED_UP), { aws }),
    ];
    await ours.run("apply");
    await theirs.run("apply");
    const { arn } = ours.state(CERTIFICATE);

    const text = await ours.run("destroy");
    expect(text).toMatch(/Warning: Another certificate still needs the record _\w+\.example\.com/);
    expect(text.slice(text.indexOf("Warning"))).toContain(theirs.state(CERTIFICATE).arn);
    expect(text.slice(text.indexOf("Warning"))).not.toContain(arn);
    expect(await theirs.plan()).toMatchObject({ 'aws_route53_record.proof["example.com"]': "create" });
  });

  test("arguments that cannot go together are refused before anything is planned", async () => {
    const tf = await workspace(`
      resource "aws_acm_certificate" "dotted" {
        domain_name               = "api.example.com."
        subject_alternative_names = ["www.example.com."]
        validation_method         = "NONE"
        early_renewal_duration    = "P1W"
      }
      resource "aws_acm_certificate" "mixed" {
        domain_name      = "example.com"
        certificate_body = "body"
        private_key      = "key"
      }
      resource "aws_acm_certificate" "empty" {}
      resource "aws_acm_certificate_validation" "site" {
        certificate_arn = "arn"
        timeouts { create = "1d" }
      }`);
    const text = await tf.fail("validate");
    for (const message of [
      "invalid value for domain_name (cannot end with a period)",
      "invalid value for subject_alternative_names (cannot end with a period)",
      'expected validation_method to be one of ["EMAIL" "DNS" "HTTP"], got NONE',
      '"early_renewal_duration" cannot be parsed',
      '"early_renewal_duration": conflicts with validation_method',
      '"domain_name": conflicts with certificate_body',
      "only one of `domain_name,private_key,private_key_wo` can be specified, but `domain_name,private_key` were specified.",
      '"domain_name": one of `domain_name,private_key,private_key_wo` must be specified',
      'timeouts.create: time: invalid duration "1d"',
    ]) {
      expect(text).toContain(message);
    }
  });

  test("a request needs a method or an authority", async () => {
    const tf = await workspace(`resource "aws_acm_certificate" "site" { domain_name = "example.com" }`);
    expect(await tf.fail("apply")).toContain("`certificate_authority_arn` or `validation_method` must be set");
    expect(tf.addresses()).toEqual([]);
  });

  test("transparency changes in place, and export does not", async () => {
    const site = (options) =>
      ZONE + validated({ certificate: `key_algorithm = "EC_prime256v1"\noptions { ${options} }` });
    const tf = await workspace(site(""));
    await tf.run("apply");
    const { arn } = tf.state(CERTIFICATE);

    tf.write(site('certificate_transparency_logging_preference = "DISABLED"'));
    expect(await tf.run("apply")).toContain("0 added, 1 changed, 0 destroyed");
    expect((await tf.aws.acm.describeCertificate({ CertificateArn: arn })).Certificate).toMatchObject({
      KeyAlgorithm: "EC-prime256v1",
      Options: { CertificateTransparencyLoggingPreference: "DISABLED" },
    });

    tf.write(site('export = "ENABLED"'));
    expect(await tf.fail("apply")).toContain("ValidationException: Export option for certificates cannot be updated");
  });
});
