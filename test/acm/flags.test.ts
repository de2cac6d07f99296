import { certificateAt, createZone, expectError, issued, request, writeRecord } from "../support/acm";
import { backend } from "../support/backend";
import { temporaryFolder } from "../support/tools";

const count = async (aws) => (await aws.acm.listCertificates({})).CertificateSummaryList.length;

describe("--pace aws", () => {
  test("REN-13: names, records, the list, the change and the issue each come late", async () => {
    const aws = await backend({ pace: "aws" });
    const zone = await createZone(aws);
    const certificate = await request(aws);
    const fresh = await certificate.detail();
    expect([fresh.Status, fresh.DomainName, fresh.DomainValidationOptions]).toEqual([
      "PENDING_VALIDATION",
      undefined,
      undefined,
    ]);
    await aws.advance("2s");
    expect([await certificate.records(), await certificate.codes(), await count(aws)]).toEqual([[undefined], [], 0]);
    await aws.advance("1m");
    expect(await count(aws)).toBe(1);
    const { ChangeInfo } = await writeRecord(aws, zone, (await certificate.records())[0]);
    const statuses = async () => [
      await certificate.status(),
      (await aws.route53.getChange(ChangeInfo)).ChangeInfo.Status,
    ];
    expect(await statuses()).toEqual(["PENDING_VALIDATION", "PENDING"]);
    await aws.advance("30s");
    expect(await statuses()).toEqual(["ISSUED", "INSYNC"]);

    await certificate.use();
    await certificate.advanceTo(45);
    expect((await certificate.detail()).RenewalSummary.RenewalStatus).toBe("PENDING_AUTO_RENEWAL");
    await aws.advance("30s");
    expect((await certificate.detail()).RenewalSummary.RenewalStatus).toBe("SUCCESS");

    await certificate.release();
    await aws.acm.deleteCertificate(certificate);
    await expectError(certificate.detail(), "ResourceNotFoundException");
    expect(await count(aws)).toBe(1);
    await aws.advance("10s");
    expect(await count(aws)).toBe(0);
  });

  test("mail goes out late, and an approval is noticed late", async () => {
    const aws = await backend({ pace: "aws" });
    const certificate = await request(aws, "example.com", { ValidationMethod: "EMAIL" });
    const resend = aws.acm.resendValidationEmail({
      ...certificate,
      Domain: "example.com",
      ValidationDomain: "example.com",
    });
    await expectError(resend, "InvalidStateException", "The certificate request is still in progress. Try again later");
    await aws.advance("1m");
    await aws.control("POST", `mail/${(await certificate.mail())[0].id}/approve`);
    expect(await certificate.status()).toBe("PENDING_VALIDATION");
    await aws.advance("30s");
    expect(await certificate.status()).toBe("ISSUED");
  });
});

test("--auto-issue issues and renews without proof, and sends no mail", async () => {
  const aws = await backend({ autoIssue: true });
  for (const ValidationMethod of ["DNS", "EMAIL"]) {
    const certificate = await request(aws, "app.test", { ValidationMethod });
    await certificate.use();
    await aws.advance("400d");
    expect([await certificate.status(), await certificate.codes(), await certificate.mail()]).toEqual([
      "ISSUED",
      [],
      [],
    ]);
  }
});

test("--strict throttles each operation at AWS's rate, per account", async () => {
  const aws = await backend({ strict: true });
  const outcomes = await Promise.all(
    Array.from({ length: 20 }, () =>
      aws.acm.getAccountConfiguration({}).then(
        () => "ok",
        (error) => `${error.name}: ${error.message}`,
      ),
    ),
  );
  expect(new Set(outcomes)).toEqual(new Set(["ok", "ThrottlingException: Rate exceeded"]));
  await aws.as({ account: "222222222222" }).acm.getAccountConfiguration({});
  await aws.advance("1s");
  await aws.acm.getAccountConfiguration({});
});

test("--rules 2018 requests RSA 2048 alone", async () => {
  await expectError(
    issued(await backend({ rules: 2018 }), "example.com", { KeyAlgorithm: "EC_prime256v1" }),
    "ValidationException",
  );
});

test("a reset forgets everything but the zones of --zone, and puts the clock back", async () => {
  const aws = await backend({ zone: "example.net=Z1" });
  await createZone(aws);
  await request(aws, "example.com", { ValidationMethod: "EMAIL" });
  await aws.advance("400d");
  await aws.control("POST", "reset");
  expect([await count(aws), (await aws.control("GET", "mail")).messages]).toEqual([0, []]);
  expect((await aws.route53.listHostedZones({})).HostedZones).toMatchObject([
    { Id: "/hostedzone/Z1", Name: "example.net." },
  ]);
  expect(Math.abs(Date.parse((await aws.control("GET", "clock")).now) - Date.now())).toBeLessThan(86_400_000);
});

test("a certificate that waited under one set of flags goes on after a restart with another", async () => {
  const dataDir = temporaryFolder();
  const strict = await backend({ dataDir, strict: true });
  const { arn, records } = await request(strict, "my-site.com");
  await writeRecord(strict, await createZone(strict, "my-site.com"), (await records())[0]);
  expect(await certificateAt(strict, arn).status()).toBe("PENDING_VALIDATION");
  await strict.server.close();
  expect(await certificateAt(await backend({ dataDir }), arn).status()).toBe("ISSUED");
});
