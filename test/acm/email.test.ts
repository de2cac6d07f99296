import { expectError, issued, request, writeOutside } from "../support/acm";
import { backend } from "../support/backend";

const byMail = (aws, name = "example.com", more = {}) => request(aws, name, { ValidationMethod: "EMAIL", ...more });
const approve = (aws, mail) => aws.control("POST", `mail/${mail.id}/approve`);
const addresses = (domain) =>
  ["admin", "administrator", "hostmaster", "postmaster", "webmaster"].map((box) => `${box}@${domain}`);
const recipients = async (certificate) => (await certificate.mail()).map((mail) => mail.to);
const resend = (aws, certificate, Domain = "example.com", ValidationDomain = Domain) =>
  aws.acm.resendValidationEmail({ ...certificate, Domain, ValidationDomain });

describe("where mail goes", () => {
  test.each([
    ["sub.example.com", "sub.example.com"],
    ["www.example.com", "example.com"],
    ["*.test.example.com", "test.example.com"],
    ["www.com", "www.com"],
  ])("MAIL-3 MAIL-4 OPS-7: for %s, to the five addresses at %s", async (name, domain) => {
    const certificate = await byMail(await backend(), name);
    expect((await certificate.detail()).DomainValidationOptions).toEqual([
      {
        DomainName: name,
        ValidationDomain: name,
        ValidationMethod: "EMAIL",
        ValidationStatus: "PENDING_VALIDATION",
        ValidationEmails: addresses(domain),
      },
    ]);
    expect(await recipients(certificate)).toEqual(addresses(domain));
    const [mail] = await certificate.mail();
    expect(mail).toMatchObject({
      from: "no-reply@certificates.amazon.com",
      subject: `Certificate request for ${name}`,
      domain: name,
    });
    expect(mail.text).toContain(mail.approvalUrl);
    expect(await certificate.findings()).toMatchObject([
      { code: "AWAITING_EMAIL", message: expect.stringContaining(`admin@${domain}`) },
    ]);
  });

  test("MAIL-5: to the validation domain, if there is one", async () => {
    const DomainValidationOptions = [{ DomainName: "a.b.example.com", ValidationDomain: "example.com" }];
    expect(await recipients(await byMail(await backend(), "a.b.example.com", { DomainValidationOptions }))).toEqual(
      addresses("example.com"),
    );
  });

  test.each([
    ["2018", "example.com", 8],
    ["2018", "example.io", 5],
    ["current", "example.com", 5],
  ])("MAIL-1 TS-5: under the %s rules, %s with WHOIS contacts gets %i messages", async (rules, domain, count) => {
    const aws = await backend({ rules });
    await aws.control("PUT", `whois/${domain}`, {
      contacts: ["owner@example.net", "tech@example.net", "office@example.net"],
    });
    expect(await recipients(await byMail(aws, `app.${domain}`))).toHaveLength(count);
  });

  test("FAIL-2 TS-3: under --strict it needs an MX record, or in 2018 a WHOIS contact", async () => {
    const aws = await backend({ strict: true, rules: "2018" });
    const failed = await byMail(aws, "my-site.com");
    expect(await failed.detail()).toMatchObject({ Status: "FAILED", FailureReason: "NO_AVAILABLE_CONTACTS" });
    expect(await failed.mail()).toEqual([]);
    await aws.control("PUT", "whois/my-site.com", { contacts: ["owner@example.net"] });
    expect(await recipients(await byMail(aws, "my-site.com"))).toEqual(["owner@example.net"]);
    await writeOutside(aws, { Name: "my-site.com", Type: "MX", Value: "10 mail.my-site.com" });
    expect(await recipients(await byMail(aws, "my-site.com"))).toHaveLength(6);
  });
});

describe("approval", () => {
  test("MAIL-2: each name needs one approval, a wildcard and its apex too", async () => {
    const aws = await backend();
    const certificate = await byMail(aws, "example.com", { SubjectAlternativeNames: ["*.example.com"] });
    const mail = await certificate.mail();
    expect(mail).toHaveLength(10);
    await approve(aws, mail[0]);
    await approve(aws, mail[1]);
    expect(await certificate.findings()).toMatchObject([{ code: "AWAITING_EMAIL", domain: "*.example.com" }]);
    await approve(aws, mail[9]);
    expect(await certificate.status()).toBe("ISSUED");
  });

  test("MAIL-7: opening the link approves nothing; its button does", async () => {
    const certificate = await byMail(await backend());
    const [{ approvalUrl }] = await certificate.mail();
    expect(await (await fetch(approvalUrl)).text()).toContain('<form method="post"><button>I Approve</button>');
    expect(await certificate.status()).toBe("PENDING_VALIDATION");
    expect(await (await fetch(approvalUrl, { method: "POST" })).text()).toContain("/_localacm/console/");
    expect(await certificate.status()).toBe("ISSUED");
    expect((await fetch(`${approvalUrl}0`)).status).toBe(404);
  });

  test("MAIL-10: after 72 hours the link is dead and a resend is refused", async () => {
    const aws = await backend();
    const certificate = await byMail(aws);
    await aws.advance("72h");
    const [mail] = await certificate.mail();
    await expect(approve(aws, mail)).rejects.toThrow("expired");
    expect((await fetch(mail.approvalUrl, { method: "POST" })).status).toBe(410);
    await expectError(
      resend(aws, certificate),
      "InvalidStateException",
      `Certificate ${certificate.arn} is not in pending validation state`,
    );
    expect(await certificate.status()).toBe("VALIDATION_TIMED_OUT");
  });

  test("a deleted certificate's link approves nothing", async () => {
    const aws = await backend();
    const certificate = await byMail(aws);
    await aws.acm.deleteCertificate(certificate);
    await expect(approve(aws, (await certificate.mail())[0])).rejects.toThrow("no longer waits");
  });
});

describe("ResendValidationEmail", () => {
  test("MAIL-8 MAIL-11 TS-4: it mails a parent domain and new contacts, and leaves the certificate as it was", async () => {
    const aws = await backend({ rules: "2018" });
    const certificate = await byMail(aws, "sub.example.com");
    const before = await certificate.detail();
    await aws.control("PUT", "whois/example.com", { contacts: ["owner@example.net"] });
    await resend(aws, certificate, "sub.example.com", "example.com");
    expect((await recipients(certificate)).slice(5)).toEqual(["owner@example.net", ...addresses("example.com")]);
    expect(await certificate.detail()).toEqual(before);
    await approve(aws, (await certificate.mail()).at(-1));
    expect(await certificate.status()).toBe("ISSUED");
  });

  test("MAIL-9 ERR-4: its refusals", async () => {
    const aws = await backend();
    const [mailed, byDns] = [await byMail(aws), await request(aws)];
    await expectError(
      resend(aws, byDns),
      "InvalidStateException",
      `Certificate ${byDns.arn} is not using EMAIL validation for domain example.com`,
    );
    await expectError(
      resend(aws, mailed, "example.net"),
      "ResourceNotFoundException",
      `Could not find certificate ${mailed.arn} with domain example.net in account 000000000000`,
    );
    await expectError(
      resend(aws, mailed, "example.com", "a.example.com"),
      "InvalidDomainValidationOptionsException",
      "The validation domain, a.example.com, must be a superdomain of the requested domain, example.com.",
    );
    await expectError(resend(aws, await issued(aws)), "InvalidStateException", /is not in pending validation state$/);
    expect(await mailed.mail()).toHaveLength(5);
  });
});

describe("renewal", () => {
  async function inUse(options = {}, dnsName?) {
    const aws = await backend(options);
    const certificate = await byMail(aws, "example.com", { SubjectAlternativeNames: ["*.shop.example.com"] });
    for (const mail of await certificate.mail()) await approve(aws, mail);
    await certificate.use({ dnsName });
    const renewal = async () => (await certificate.detail()).RenewalSummary?.RenewalStatus;
    return { aws, certificate, renewal, newMail: async () => (await certificate.mail()).slice(10) };
  }

  test("REN-8 MAIL-10: each name is approved anew; a link that has expired can be sent again", async () => {
    const { aws, certificate, renewal, newMail } = await inUse();
    await certificate.advanceTo(45);
    expect([await renewal(), await certificate.codes()]).toEqual([
      "PENDING_VALIDATION",
      ["AWAITING_EMAIL", "AWAITING_EMAIL"],
    ]);
    await approve(aws, (await certificate.mail())[0]);
    await approve(aws, (await newMail())[9]);
    await aws.advance("72h");
    await expect(approve(aws, (await newMail())[0])).rejects.toThrow("expired");
    expect(await renewal()).toBe("PENDING_VALIDATION");
    await resend(aws, certificate);
    await approve(aws, (await newMail()).at(-1));
    expect(await renewal()).toBe("SUCCESS");
  });

  test("REN-2 REN-5 REN-6 REN-7 TS-7: in 2018 a name whose site serves the certificate needs no mail", async () => {
    const { aws, certificate, renewal, newMail } = await inUse({ rules: "2018" }, "web-1.us-east-1.elb.amazonaws.com");
    await writeOutside(aws, { Name: "www.example.com", Type: "CNAME", Value: "web-1.us-east-1.elb.amazonaws.com" });
    await writeOutside(aws, { Name: "shop.example.com", Type: "CNAME", Value: "other.us-east-1.elb.amazonaws.com" });
    await certificate.advanceTo(60.1);
    expect(await renewal()).toBeUndefined();
    await certificate.advanceTo(46);
    expect([await renewal(), await newMail()]).toEqual(["PENDING_AUTO_RENEWAL", []]);
    await certificate.advanceTo(45);
    expect(await renewal()).toBe("PENDING_VALIDATION");
    expect((await newMail()).map((mail) => mail.domain)).toEqual(Array(5).fill("*.shop.example.com"));
    await writeOutside(aws, { Name: "shop.example.com", Type: "CNAME", Value: "www.example.com" });
    expect(await renewal()).toBe("SUCCESS");
  });

  describe("after a migration to DNS", () => {
    const migrate = (aws, certificate, ValidationMethod = "DNS") =>
      aws.acm.updateCertificateOptions({ ...certificate, Options: { ValidationMethod } });
    const summaries = async (aws, certificate) =>
      (await aws.acm.listCertificateDomainValidations(certificate)).DomainValidationSummaryList;

    test("it needs no mail, and the ARN and the dates stay meanwhile", async () => {
      const { aws, certificate, renewal, newMail } = await inUse();
      const { NotAfter } = await certificate.detail();
      await migrate(aws, certificate);
      await expectError(migrate(aws, certificate), "ConflictException");
      expect(await certificate.codes()).toEqual(["RECORD_MISSING", "RECORD_MISSING"]);
      for (const summary of await summaries(aws, certificate)) {
        expect(summary.ActiveValidationConfiguration).toMatchObject({
          ValidationMethod: "EMAIL",
          ValidationStatus: "SUCCESS",
        });
        await writeOutside(
          aws,
          summary.RequestedValidationConfiguration.ValidationChallenge.DnsValidationChallenge.ResourceRecord,
        );
      }
      expect(await certificate.detail()).toMatchObject({
        NotAfter,
        UpdateSummary: { Status: "SUCCESS", DomainValidationMethodUpdateSummary: { From: "EMAIL", To: "DNS" } },
      });
      expect((await summaries(aws, certificate))[0].RequestedValidationConfiguration).toBeUndefined();
      await expectError(migrate(aws, certificate, "EMAIL"), "ValidationException", /only from EMAIL to DNS/);
      await certificate.advanceTo(45);
      expect([await renewal(), await newMail()]).toEqual(["SUCCESS", []]);
    });

    test("that lapsed, e-mail stays in force", async () => {
      const { aws, certificate } = await inUse();
      await migrate(aws, certificate);
      await aws.advance("72h");
      const { UpdateSummary, DomainValidationOptions } = await certificate.detail();
      expect([UpdateSummary.Status, DomainValidationOptions[0].ValidationMethod]).toEqual(["FAILED", "EMAIL"]);
    });
  });
});
