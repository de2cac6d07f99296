// Random calls, DNS changes and clock steps, after each of which every certificate must be in a state that AWS has.
import fc from "fast-check";
import { request, writeOutside } from "../support/acm";
import { backend } from "../support/backend";

const NAMES = ["example.com", "*.example.com", "www.example.com"];
const NEXT = {
  PENDING_VALIDATION: ["PENDING_VALIDATION", "ISSUED", "FAILED", "VALIDATION_TIMED_OUT", "EXPIRED"],
  ISSUED: ["ISSUED", "EXPIRED", "REVOKED"],
};

const ACTIONS = {
  prove: async (aws, certificate) => {
    const { DomainValidationSummaryList } = await aws.acm.listCertificateDomainValidations(certificate);
    for (const {
      RequestedValidationConfiguration: requested,
      ActiveValidationConfiguration: active,
    } of DomainValidationSummaryList) {
      const record = (requested ?? active).ValidationChallenge?.DnsValidationChallenge?.ResourceRecord;
      if (record) await writeOutside(aws, record);
    }
    for (const mail of await certificate.mail())
      if (mail.link === "open") await aws.control("POST", `mail/${mail.id}/approve`);
  },
  tidy: async (aws, certificate) => {
    const record = (await certificate.detail()).DomainValidationOptions?.[0].ResourceRecord;
    if (record) await aws.control("DELETE", `dns/${record.Name}/CNAME`);
  },
  use: (_, certificate) => certificate.use(),
  release: (_, certificate) => certificate.release(),
  export: (aws, certificate) => aws.acm.exportCertificate({ ...certificate, Passphrase: Buffer.from("abcd") }),
  renew: (aws, certificate) => aws.acm.renewCertificate(certificate),
  revoke: (aws, certificate) => aws.acm.revokeCertificate({ ...certificate, RevocationReason: "UNSPECIFIED" }),
  migrate: (aws, certificate) =>
    aws.acm.updateCertificateOptions({ ...certificate, Options: { ValidationMethod: "DNS" } }),
  resend: (aws, certificate) =>
    aws.acm.resendValidationEmail({ ...certificate, Domain: "example.com", ValidationDomain: "example.com" }),
  forbid: (aws) => aws.control("PUT", "dns/example.com/CAA", { values: ['0 issue ";"'] }),
  allow: (aws) => aws.control("DELETE", "dns/example.com/CAA"),
};

const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ action: fc.constantFrom("prove", "use"), on: fc.nat(2) }) },
  { weight: 3, arbitrary: fc.record({ action: fc.constantFrom(...Object.keys(ACTIONS)), on: fc.nat(2) }) },
  { weight: 3, arbitrary: fc.record({ advance: fc.constantFrom("1m", "1m", "1d", "30d", "155d", "155d") }) },
);
const order = fc.record({ names: fc.subarray(NAMES, { minLength: 1 }), method: fc.constantFrom("DNS", "EMAIL") });

function expectPossible(before, detail, now, codes, isFast) {
  const { Status, RenewalSummary: renewal, NotAfter, DomainValidationOptions: options } = detail;
  expect(NEXT[before.Status] ?? [before.Status]).toContain(Status);
  const hasBody = ["ISSUED", "EXPIRED", "REVOKED"].includes(Status);
  expect([detail.Serial, NotAfter, detail.IssuedAt].map(Boolean)).toEqual([hasBody, hasBody, hasBody]);
  expect(Boolean(detail.FailureReason)).toBe(Status === "FAILED");
  if (hasBody) expect(options.map((option) => option.ValidationStatus)).toEqual(options.map(() => "SUCCESS"));
  if (Status === "PENDING_VALIDATION") expect(now - detail.CreatedAt).toBeLessThan(72 * 3_600_000);
  if (Status === "ISSUED" || Status === "EXPIRED") expect(now < NotAfter).toBe(Status === "ISSUED");
  if (before.NotAfter) expect(NotAfter >= before.NotAfter).toBe(true);
  if (before.Serial && before.Serial !== detail.Serial) expect(renewal).toBeDefined();
  if (Status !== "ISSUED") expect(detail.RenewalEligibility).toBe("INELIGIBLE");
  if (renewal?.RenewalStatus.startsWith("PENDING")) expect(Status).toBe("ISSUED");
  if (renewal?.RenewalStatus === "FAILED") expect(["EXPIRED", "REVOKED"]).toContain(Status);
  // Nothing waits or ends without a cause that explain can name: a missed wake-up would show here.
  const isOverdue = detail.RenewalEligibility === "ELIGIBLE" && NotAfter - now < 44 * 86_400_000;
  if (isFast && (Status !== "ISSUED" || isOverdue)) expect(codes).not.toEqual([]);
}

test.each([[{}], [{ rules: "2018" }], [{ pace: "aws" }]])(
  "no sequence of events leads to an impossible state: %j",
  async (options: any) => {
    const aws = await backend(options);
    const seen = new Set();
    const live = async (orders, steps) => {
      await aws.control("POST", "reset");
      const extras = options.rules ? {} : { KeyAlgorithm: "EC_prime256v1", Options: { Export: "ENABLED" } };
      const certificates = [];
      for (const { names, method } of orders)
        certificates.push(
          await request(aws, names[0], { SubjectAlternativeNames: names, ValidationMethod: method, ...extras }),
        );
      await aws.advance("1m");
      await ACTIONS.prove(aws, certificates[0]);
      const last = await Promise.all(certificates.map((certificate) => certificate.detail()));
      for (const { action, on, advance } of [...steps, { advance: "400d" }]) {
        if (advance) await aws.advance(advance);
        else
          await ACTIONS[action](aws, certificates[on % certificates.length]).catch((error) =>
            expect(error.$metadata?.httpStatusCode).toBe(400),
          );
        for (const [at, certificate] of certificates.entries()) {
          const detail = await certificate.detail();
          expectPossible(last[at], detail, aws.server.clock.now(), await certificate.codes(), !options.pace);
          seen.add(detail.Status).add(`renewal ${detail.RenewalSummary?.RenewalStatus}`);
          last[at] = detail;
        }
      }
    };
    await fc.assert(
      fc.asyncProperty(
        fc.array(order, { minLength: 1, maxLength: 2 }),
        fc.array(step, { minLength: 12, maxLength: 20 }),
        live,
      ),
      { seed: 7, numRuns: 15 },
    );
    expect([...seen]).toEqual(
      expect.arrayContaining(["ISSUED", "EXPIRED", "VALIDATION_TIMED_OUT", "renewal SUCCESS", "renewal FAILED"]),
    );
  },
  90_000,
);
