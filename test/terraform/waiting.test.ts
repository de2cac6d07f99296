import { setTimeout as sleep } from "node:timers/promises";
import {
  applyUntilWaiting,
  CERTIFICATE,
  certificatesIn,
  describeTerraform,
  validated,
  workspace,
  ZONE,
} from "./workspace";

const VALIDATION = "aws_acm_certificate_validation.site";
const FAIL_SOON = { LOCALACM_FAIL_STUCK: "0.2s" };

const unattended = (certificate = 'validation_method = "DNS"', validation = "") => `
  resource "aws_acm_certificate" "site" {
    domain_name = "app.example.com"
    ${certificate}
  }
  resource "aws_acm_certificate_validation" "site" {
    certificate_arn = aws_acm_certificate.site.arn
    ${validation}
  }`;

async function addRecordOutsideAws(aws) {
  const [{ CertificateArn }] = await certificatesIn(aws);
  const { Certificate } = await aws.acm.describeCertificate({ CertificateArn });
  const { Name, Value } = Certificate.DomainValidationOptions[0].ResourceRecord;
  await aws.control("PUT", `dns/${Name}/CNAME`, { values: [Value] });
}

describeTerraform("waiting for a certificate", () => {
  test("ends when the record appears", async () => {
    const tf = await workspace(unattended());
    const applying = await applyUntilWaiting(tf);
    await addRecordOutsideAws(tf.aws);
    expect((await applying.done).text).toContain("2 added");
  });

  test("outlasts the session of an assumed role", async () => {
    const role = `provider "aws" {\n assume_role { role_arn = "arn:aws:iam::222222222222:role/deploy" }\n}`;
    const tf = await workspace(role + unattended());
    const applying = await applyUntilWaiting(tf);
    // Sessions last an hour of real time, which the clock of the backend does not move.
    const now = Date.now;
    const later = jest.spyOn(Date, "now").mockImplementation(() => now() + 65 * 60_000);
    const caller = tf.aws.as({ account: "222222222222" });
    await addRecordOutsideAws(caller);
    const { text } = await applying.done.finally(() => later.mockRestore());
    expect(text).toContain("2 added");
  });

  test("a record in the private zone times out with the reason; in the public one it issues the same certificate", async () => {
    const zones = `${ZONE}
      resource "aws_route53_zone" "inside" {
        name = "example.com"
        vpc { vpc_id = "vpc-0123456789abcdef0" }
      }`;
    const site = (zone) =>
      zones +
      validated({
        domain: '"app.example.com"',
        zoneId: `aws_route53_zone.${zone}.id`,
        validation: 'timeouts { create = "300ms" }',
      });
    const tf = await workspace(site("inside"));
    const text = await tf.fail("apply");
    const { arn } = tf.state(CERTIFICATE);
    expect(text).toContain(
      `waiting for ACM Certificate (${arn}) to be issued: timeout while waiting for state to become 'ISSUED' (last state: 'PENDING_VALIDATION', timeout: 300ms)`,
    );
    expect(text).toContain("ZONE_PRIVATE app.example.com");
    expect(tf.addresses()).not.toContain(VALIDATION);

    tf.write(site("main"));
    await tf.run("apply");
    expect(await certificatesIn(tf.aws)).toMatchObject([{ CertificateArn: arn, Status: "ISSUED" }]);
  });

  test("a record with the zone's name twice fails under --fail-stuck, and the certificate stays pending", async () => {
    const doubled = `${ZONE} ${unattended(undefined, "depends_on = [aws_route53_record.proof]")}
      resource "aws_route53_record" "proof" {
        zone_id = aws_route53_zone.main.id
        name    = "\${one(aws_acm_certificate.site.domain_validation_options).resource_record_name}example.com"
        type    = "CNAME"
        ttl     = 60
        records = [one(aws_acm_certificate.site.domain_validation_options).resource_record_value]
      }`;
    const tf = await workspace(doubled, { flags: { failStuck: "0.2s" } });
    const text = await tf.fail("apply");
    expect(text).toContain("no progress while waiting for state to become 'ISSUED'");
    expect(text).toContain("RECORD_NAME_DOUBLED app.example.com");
    expect(await certificatesIn(tf.aws)).toMatchObject([{ Status: "PENDING_VALIDATION" }]);
  });

  test("after 72 hours the wait fails, and the next plan asks for a new certificate", async () => {
    const tf = await workspace(unattended());
    const applying = await applyUntilWaiting(tf);
    await tf.aws.advance("73h");
    expect(await applying.done).toMatchObject({ code: 1, text: expect.stringContaining("VALIDATION_TIMED_OUT") });
    expect(await tf.plan()).toEqual({ [CERTIFICATE]: "create", [VALIDATION]: "create" });
  });

  test("a failed certificate gives its reason at once", async () => {
    const caa = `
      resource "aws_route53_record" "caa" {
        zone_id = aws_route53_zone.main.id
        name    = ""
        type    = "CAA"
        ttl     = 60
        records = ["0 issue \\"letsencrypt.org\\""]
      }`;
    const tf = await workspace(ZONE + caa + validated({ certificate: "depends_on = [aws_route53_record.caa]" }));
    const text = await tf.fail("apply");
    expect(text).toContain("unexpected state 'FAILED', wanted target 'ISSUED'. last error: CAA_ERROR");
    expect(text).toContain("CAA_FORBIDS");
  });

  test("one that fails review before it has records is stored as tainted, with its reason", async () => {
    const tf = await workspace(ZONE + validated(), { flags: { strict: true } });
    expect(await tf.fail("apply")).toContain("last error: ADDITIONAL_VERIFICATION_REQUIRED");
    expect(tf.instance(CERTIFICATE).status).toBe("tainted");
  });

  test("a backend that goes away gives an error, and the state keeps what was made", async () => {
    const tf = await workspace(unattended());
    const applying = await applyUntilWaiting(tf);
    await tf.aws.server.close();
    expect(await applying.done).toMatchObject({
      code: 1,
      text: expect.stringContaining("No localacm backend answers"),
    });
    expect(tf.addresses()).toEqual([CERTIFICATE]);
  });

  test("at AWS's pace every step waits for the clock, and --fail-stuck lets it", async () => {
    const tf = await workspace(ZONE + validated(), { flags: { pace: "aws" }, env: FAIL_SOON });
    const applying = tf.begin("apply");
    await applying.printed(/aws_route53_zone.main: Creating/);
    // Twice as long as --fail-stuck allows, with the clock standing nearly still.
    await applying.printed(/aws_acm_certificate.site: Creating/);
    await sleep(400);
    let end;
    applying.done.then((result) => {
      end = result;
    });
    while (!end) await tf.aws.advance("1s");
    expect(end.text).toContain("4 added");
    expect(await tf.plan()).toEqual({});
  });

  test("mail goes to the name itself, unless a validation domain is given", async () => {
    const tf = await workspace(unattended('validation_method = "EMAIL"'), { env: FAIL_SOON });
    expect(await tf.fail("apply")).toContain("AWAITING_EMAIL app.example.com");
    expect(tf.state(CERTIFICATE)).toMatchObject({ domain_validation_options: [] });
    expect(tf.state(CERTIFICATE).validation_emails.toSorted()).toEqual(
      ["admin", "administrator", "hostmaster", "postmaster", "webmaster"].map((name) => `${name}@app.example.com`),
    );

    const atApex = `validation_method = "EMAIL"
      validation_option {
        domain_name       = "app.example.com"
        validation_domain = "example.com"
      }`;
    tf.write(unattended(atApex, 'validation_record_fqdns = ["x.example.com"]'));
    expect(await tf.fail("apply")).toContain("validation_record_fqdns is not valid for EMAIL validation");
    const { messages } = await tf.aws.control("GET", "mail");
    const mail = messages.find(({ to }) => String(to).includes("admin@example.com"));
    await tf.aws.control("POST", `mail/${mail.id}/approve`);
    tf.write(unattended(atApex));
    expect(await tf.run("apply")).toContain("1 added, 0 changed, 0 destroyed");
  });

  test("a certificate in use is not deleted, and the error says who uses it", async () => {
    const tf = await workspace(ZONE + validated());
    await tf.run("apply");
    const resourceArn = "arn:aws:elasticloadbalancing:us-east-1:000000000000:loadbalancer/app/web/0123456789abcdef";
    const usage = { certificateArn: tf.state(CERTIFICATE).arn, resourceArn };
    await tf.aws.control("PUT", "usage", usage);
    const text = await tf.fail("destroy");
    expect(text).toMatch(/deleting ACM Certificate .* ResourceInUseException: .* IN_USE /);
    expect(text).toContain(resourceArn);
    expect(tf.addresses()).toEqual([CERTIFICATE]);

    const destroying = tf.begin("destroy");
    await destroying.printed(/aws_acm_certificate.site: Destroying/);
    await tf.aws.control("DELETE", "usage", usage);
    expect((await destroying.done).text).toContain("1 destroyed");
  });

  test("throttling is retried, as often as max_retries allows", async () => {
    const site = (retries) => `provider "aws" { max_retries = ${retries} }\n${ZONE}${validated()}`;
    const tf = await workspace(site(1));
    await tf.aws.control("POST", "faults", {
      action: "acm:RequestCertificate",
      error: "ThrottlingException",
      times: 4,
    });
    expect(await tf.fail("apply")).toContain("ThrottlingException");
    tf.write(site(2));
    await tf.run("apply");
    expect(await certificatesIn(tf.aws)).toMatchObject([{ Status: "ISSUED" }]);
  });
});
