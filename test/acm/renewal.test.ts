import { createPrivateKey, X509Certificate } from "node:crypto";
import { expectError, issued, request, writeOutside } from "../support/acm";
import { backend } from "../support/backend";

const EXPORTABLE = { Options: { Export: "ENABLED" }, KeyAlgorithm: "EC_prime256v1" };
const Passphrase = Buffer.from("open sesame");

const eventsOf = async (certificate, type) =>
  (await certificate.events()).filter((event) => event["detail-type"].endsWith(type)).map((event) => event.detail);
const days = async (certificate, type) => (await eventsOf(certificate, type)).map((detail) => detail.DaysToExpiry);

async function inUse(options = {}, more = {}) {
  const aws = await backend(options);
  const certificate = await issued(aws, "example.com", more);
  await certificate.use();
  const [record] = await certificate.records();
  return { aws, certificate, record, tidyAway: () => aws.control("DELETE", `dns/${record.Name}/CNAME`) };
}

describe("managed renewal", () => {
  test("REN-1 REN-4 REN-12 DNS-5 TS-8: 45 days before the end it gets a new key and dates, under the same ARN", async () => {
    const { aws, certificate } = await inUse({}, { KeyAlgorithm: "EC_prime256v1" });
    const leaf = async () => new X509Certificate((await aws.acm.getCertificate(certificate)).Certificate);
    const [before, oldLeaf] = [await certificate.detail(), await leaf()];
    await certificate.advanceTo(45.01);
    expect(await certificate.detail()).toEqual(before);
    await certificate.advanceTo(45);
    const after = await certificate.detail();
    expect(after).toMatchObject({
      Status: "ISSUED",
      CreatedAt: before.CreatedAt,
      InUseBy: before.InUseBy,
      RenewalSummary: { RenewalStatus: "SUCCESS", DomainValidationOptions: before.DomainValidationOptions },
    });
    expect(after.Serial).not.toBe(before.Serial);
    expect(new Date((await leaf()).validTo)).toEqual(after.NotAfter);
    expect((await leaf()).publicKey.equals(oldLeaf.publicKey)).toBe(false);
  });

  test("one step of ten years renews each time at its own moment", async () => {
    const { aws, certificate } = await inUse();
    await aws.advance("3700d");
    const available = (await certificate.events()).filter(
      (event) => event["detail-type"] === "ACM Certificate Available",
    );
    expect(available.map((event) => event.detail.Action)).toEqual(["ISSUANCE", ...Array(24).fill("RENEWAL")]);
    const gaps = available
      .slice(2)
      .map((event, at) => (Date.parse(event.time) - Date.parse(available[at + 1].time)) / 86_400_000);
    expect(new Set(gaps)).toEqual(new Set([152]));
    expect(await certificate.status()).toBe("ISSUED");
  });

  test("REN-3: one that is not in use counts down and expires, and explain foretells it", async () => {
    const aws = await backend();
    const certificate = await issued(aws);
    await certificate.advanceTo(46);
    expect(await certificate.codes()).toEqual([]);
    await certificate.advanceTo(0.01);
    expect([await certificate.status(), await certificate.codes()]).toEqual(["ISSUED", ["NOT_RENEWABLE"]]);
    await certificate.advanceTo(0);
    const detail = await certificate.detail();
    expect([detail.Status, detail.RenewalSummary]).toEqual(["EXPIRED", undefined]);
    expect(await days(certificate, "Approaching Expiration")).toEqual(Array.from({ length: 30 }, (_, at) => 30 - at));
    expect((await certificate.events()).at(-1)).toEqual({
      version: "0",
      id: expect.any(String),
      "detail-type": "ACM Certificate Expired",
      source: "aws.acm",
      account: "000000000000",
      region: "us-east-1",
      time: detail.NotAfter.toISOString().replace(".000", ""),
      resources: [certificate.arn],
      detail: expect.objectContaining({
        CertificateType: "AMAZON_ISSUED",
        CommonName: "example.com",
        DomainValidationMethod: "DNS",
        InUse: false,
        ValidityInDays: 198,
      }),
    });
    expect(await eventsOf(certificate, "Health Event")).toEqual([]);
  });

  test("one that comes into use late is renewed at once", async () => {
    const certificate = await issued(await backend());
    await certificate.advanceTo(2);
    await certificate.use();
    expect((await certificate.detail()).RenewalSummary.RenewalStatus).toBe("SUCCESS");
  });

  test("REN-9 REN-11: with its record tidied away it stalls, and recovers when the record returns", async () => {
    const { aws, certificate, record, tidyAway } = await inUse();
    const before = await certificate.detail();
    await tidyAway();
    expect(await certificate.detail()).toEqual(before);
    expect(await certificate.findings()).toMatchObject([
      { code: "RECORD_MISSING", message: expect.stringContaining("is not renewed") },
    ]);
    await certificate.advanceTo(10);
    expect(await certificate.detail()).toMatchObject({
      Status: "ISSUED",
      NotAfter: before.NotAfter,
      RenewalSummary: {
        RenewalStatus: "PENDING_VALIDATION",
        DomainValidationOptions: [{ ValidationStatus: "PENDING_VALIDATION", ResourceRecord: record }],
      },
    });
    const [notice, ...others] = await certificate.mail();
    expect([notice.to, notice.approvalUrl, others]).toEqual(["account-000000000000@localacm.invalid", undefined, []]);
    await writeOutside(aws, record);
    expect([(await certificate.detail()).RenewalSummary.RenewalStatus, await certificate.codes()]).toEqual([
      "SUCCESS",
      [],
    ]);
  });

  test("REN-10 REN-11: if it never returns, notices go out and the certificate expires in use", async () => {
    const { aws, certificate, record, tidyAway } = await inUse();
    await tidyAway();
    await aws.advance("200d");
    expect(await certificate.codes()).toEqual(["RECORD_MISSING", "EXPIRED"]);
    await writeOutside(aws, record);
    expect(await certificate.detail()).toMatchObject({
      Status: "EXPIRED",
      RenewalEligibility: "INELIGIBLE",
      InUseBy: [expect.any(String)],
      RenewalSummary: { RenewalStatus: "FAILED" },
    });
    expect(await days(certificate, "Action Required")).toEqual([30, 15, 7, 3, 1]);
    const health = await eventsOf(certificate, "Health Event");
    expect(health.map((detail) => /(\d+) days?|expired/.exec(detail.eventDescription[0].latestDescription)[0])).toEqual(
      ["45 days", "30 days", "15 days", "7 days", "3 days", "1 day", "expired"],
    );
    expect(health[0]).toMatchObject({
      service: "ACM",
      eventTypeCode: "AWS_ACM_RENEWAL_STATE_CHANGE",
      eventTypeCategory: "scheduledChange",
    });
  });

  test.each([
    ["CAA_ERROR", "CAA_FORBIDS", ["PUT", "dns/example.com/CAA", { values: ['0 issue ";"'] }]],
    [
      "DOMAIN_NOT_ALLOWED",
      "DOMAIN_NOT_ALLOWED",
      ["POST", "faults", { domain: "example.com", failureReason: "DOMAIN_NOT_ALLOWED" }],
    ],
  ])("it is held up by %s until the cause goes", async (reason, code, [method, route, body]: any) => {
    const { aws, certificate } = await inUse();
    await aws.control(method, route, body);
    expect(await certificate.codes()).toEqual([code]);
    await certificate.advanceTo(30);
    expect((await certificate.detail()).RenewalSummary).toMatchObject({
      RenewalStatus: "PENDING_VALIDATION",
      RenewalStatusReason: reason,
    });
    expect(await eventsOf(certificate, "Action Required")).toMatchObject([{ RenewalStatusReason: reason }]);
    await aws.control("DELETE", route);
    const { RenewalStatus, RenewalStatusReason } = (await certificate.detail()).RenewalSummary;
    expect([RenewalStatus, RenewalStatusReason]).toEqual(["SUCCESS", undefined]);
  });
});

describe("account configuration", () => {
  const put = (aws, DaysBeforeExpiry, IdempotencyToken = "a") =>
    aws.acm.putAccountConfiguration({ ExpiryEvents: { DaysBeforeExpiry }, IdempotencyToken });

  test.each([3, 40])("DaysBeforeExpiry %i moves the first notice of certificates that exist", async (count) => {
    const aws = await backend();
    const certificate = await issued(aws);
    await put(aws, count);
    await aws.advance("200d");
    expect(await days(certificate, "Approaching Expiration")).toHaveLength(count);
  });

  test("its default, its limits and its token", async () => {
    const aws = await backend();
    const get = async (client) => (await client.acm.getAccountConfiguration({})).ExpiryEvents.DaysBeforeExpiry;
    await expectError(put(aws, 46), "ValidationException", "Days before expiry cannot be over 45.");
    await expectError(
      aws.acm.putAccountConfiguration({ IdempotencyToken: "a" }),
      "ValidationException",
      "Configuration for events is empty.",
    );
    await put(aws, 10);
    await put(aws, 20, "b");
    await put(aws, 10);
    await expectError(
      put(aws, 11),
      "ConflictException",
      "A different request with same idempotency token has already been processed.",
    );
    expect([await get(aws), await get(aws.as({ region: "eu-west-1" }))]).toEqual([20, 45]);
  });
});

describe("exportable public certificates", () => {
  test("an export gives the matching key, and makes the certificate eligible until it is renewed", async () => {
    const aws = await backend();
    const certificate = await issued(aws, "example.com", EXPORTABLE);
    await expectError(aws.acm.renewCertificate(certificate), "ValidationException", /must be exported/);
    const { Certificate, PrivateKey } = await aws.acm.exportCertificate({ ...certificate, Passphrase });
    expect(
      new X509Certificate(Certificate).checkPrivateKey(createPrivateKey({ key: PrivateKey, passphrase: Passphrase })),
    ).toBe(true);
    const before = await certificate.detail();
    expect(before.RenewalEligibility).toBe("ELIGIBLE");
    await aws.acm.renewCertificate(certificate);
    const after = await certificate.detail();
    expect([after.RenewalEligibility, after.RenewalSummary.RenewalStatus]).toEqual(["INELIGIBLE", "SUCCESS"]);
    expect(after.Serial).not.toBe(before.Serial);
  });

  test("revocation needs an export and no user, and is final", async () => {
    const { aws, certificate } = await inUse({}, EXPORTABLE);
    const revoke = () => aws.acm.revokeCertificate({ ...certificate, RevocationReason: "SUPERSEDED" });
    await expectError(revoke(), "ValidationException", /must be exported/);
    await aws.acm.exportCertificate({ ...certificate, Passphrase });
    await expectError(revoke(), "ResourceInUseException");
    await certificate.release();
    await revoke();
    await aws.advance("400d");
    expect(await certificate.detail()).toMatchObject({
      Status: "REVOKED",
      RevocationReason: "SUPERSEDED",
      RevokedAt: expect.any(Date),
    });
    expect(await eventsOf(certificate, "Revoked")).toMatchObject([{ Exportable: true }]);
    await expectError(revoke(), "ConflictException");
  });

  test("CERT-6: the refusals for other certificates", async () => {
    const aws = await backend();
    const [plain, waiting] = [await request(aws), await request(aws, "example.com", EXPORTABLE)];
    const update = (Options) => aws.acm.updateCertificateOptions({ ...plain, Options });
    await expectError(
      aws.acm.exportCertificate({ ...plain, Passphrase }),
      "ValidationException",
      `Certificate ARN: ${plain.arn} is not an export enabled certificate`,
    );
    await expectError(
      aws.acm.exportCertificate({ ...waiting, Passphrase }),
      "ResourceNotFoundException",
      `Could not find an issued certificate ${waiting.arn}`,
    );
    await expectError(
      aws.acm.exportCertificate({ ...waiting, Passphrase: Buffer.from("ab#d") }),
      "ValidationException",
      /except #/,
    );
    await expectError(
      aws.acm.renewCertificate(plain),
      "ResourceNotFoundException",
      `Could not find an issued certificate ${plain.arn}`,
    );
    await expectError(
      aws.acm.revokeCertificate({ ...plain, RevocationReason: "UNSPECIFIED" }),
      "ValidationException",
      `Export not allowed for certificate ${plain.arn}`,
    );
    await expectError(
      update({ CertificateTransparencyLoggingPreference: "ENABLED" }),
      "InvalidStateException",
      "The selected certificate is not Issued and/or Valid.",
    );
    await expectError(
      update({ Export: "ENABLED" }),
      "ValidationException",
      "Export option for certificates cannot be updated",
    );
    await expectError(update({ ValidationMethod: "DNS" }), "ValidationException", "Certificate is not issued");
    await expectError(
      request(await backend({ rules: "2018" }), "example.com", { Options: { Export: "ENABLED" } }),
      "ValidationException",
      /2018/,
    );
  });
});
