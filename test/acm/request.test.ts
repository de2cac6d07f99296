import { certificateAt, expectError, issued, LOAD_BALANCER, request } from "../support/acm";
import { backend } from "../support/backend";

const names = (count) => Array.from({ length: count }, (_, at) => `n${at}.example.com`);
const listed = async (aws) => (await aws.acm.listCertificates({ Includes: {} })).CertificateSummaryList;

describe("RequestCertificate", () => {
  test("REQ-1 REQ-3 CERT-7 OPS-3: a new request is pending, with AWS's fields and no others", async () => {
    const aws = await backend();
    const certificate = await request(aws, "WWW.Example.com");
    expect(certificate.arn).toMatch(/^arn:aws:acm:us-east-1:000000000000:certificate\/[0-9a-f-]{36}$/);
    expect(await certificate.detail()).toEqual({
      CertificateArn: certificate.arn,
      DomainName: "www.example.com",
      SubjectAlternativeNames: ["www.example.com"],
      DomainValidationOptions: [
        {
          DomainName: "www.example.com",
          ValidationDomain: "www.example.com",
          ValidationMethod: "DNS",
          ValidationStatus: "PENDING_VALIDATION",
          ResourceRecord: {
            Name: expect.stringMatching(/^_[0-9a-f]{32}\.www\.example\.com\.$/),
            Type: "CNAME",
            Value: expect.stringMatching(/^_[0-9a-f]{32}\.[a-z]{10}\.acm-validations\.aws\.$/),
          },
        },
      ],
      Subject: "CN=www.example.com",
      Issuer: "Amazon",
      CreatedAt: expect.any(Date),
      Status: "PENDING_VALIDATION",
      Type: "AMAZON_ISSUED",
      KeyAlgorithm: "RSA-2048",
      SignatureAlgorithm: "SHA256WITHRSA",
      InUseBy: [],
      KeyUsages: [],
      ExtendedKeyUsages: [],
      RenewalEligibility: "INELIGIBLE",
      Options: { CertificateTransparencyLoggingPreference: "ENABLED", Export: "DISABLED" },
      CertificateKeyPairOrigin: "AWS_MANAGED",
    });
    await expectError(
      aws.acm.getCertificate(certificate),
      "RequestInProgressException",
      `Certificate ${certificate.arn} in account 000000000000 not yet issued`,
    );
  });

  test("NAME-1: the main name comes first and once, and after issue only each name's status differs", async () => {
    const aws = await backend();
    const more = { SubjectAlternativeNames: ["*.www.example.com", "example.net", "WWW.example.com", "example.net"] };
    const before = await (await request(aws, "www.example.com", more)).detail();
    const after = await (await issued(aws, "www.example.com", more)).detail();
    expect(after.SubjectAlternativeNames).toEqual(["www.example.com", "*.www.example.com", "example.net"]);
    expect(before.DomainValidationOptions.map((option) => option.ValidationDomain)).toEqual(
      after.SubjectAlternativeNames,
    );
    expect(after.DomainValidationOptions).toEqual(
      before.DomainValidationOptions.map((option) => ({ ...option, ValidationStatus: "SUCCESS" })),
    );
  });

  test.each([
    "api.example.com.",
    "*.*.example.com",
    "a.*.example.com",
    "*a.example.com",
    "localhost",
    "a_b.example.com",
    "-a.example.com",
    "bücher.example.com",
  ])("NAME-2 NAME-4: %s breaks the pattern, as the main name and as another", async (name) => {
    const aws = await backend();
    const prefix = "^1 validation error detected: Value of the input at";
    await expectError(
      request(aws, name),
      "ValidationException",
      new RegExp(
        `${prefix} 'domainName' failed to satisfy constraint: Member must satisfy regular expression pattern: `,
      ),
    );
    await expectError(
      request(aws, "example.com", { SubjectAlternativeNames: [name] }),
      "ValidationException",
      new RegExp(`${prefix} 'subjectAlternativeNames' failed`),
    );
    expect(await listed(aws)).toEqual([]);
  });

  test("NAME-4: Punycode is taken, and other labels with -- in places 3 and 4 are not", async () => {
    const aws = await backend();
    expect(await (await issued(aws, "xn--bcher-kva.example.com")).status()).toBe("ISSUED");
    expect(await (await issued(aws, "abc--d.example.com")).status()).toBe("ISSUED");
    await expectError(request(aws, "ab--c.example.com"), "ValidationException", /Punycode/);
  });

  test.each([
    [
      { DomainName: `${"a".repeat(53)}.example.com` },
      "InvalidDomainValidationOptionsException",
      "The first domain name can be no longer than 64 characters.",
    ],
    [{ SubjectAlternativeNames: names(10) }, "LimitExceededException", "Certificate has too many domains."],
    [
      { IdempotencyToken: "a-b" },
      "ValidationException",
      "1 validation error detected: Value of the input at 'idempotencyToken' failed to satisfy constraint: Member must satisfy regular expression pattern: \\w+",
    ],
    [
      { IdempotencyToken: "a-b", KeyAlgorithm: "DSA" },
      "ValidationException",
      /^2 validation errors detected: .*; .*enum value set/,
    ],
    [
      { DomainName: undefined },
      "ValidationException",
      "1 validation error detected: Value null at 'domainName' failed to satisfy constraint: Member must not be null",
    ],
    [
      { DomainValidationOptions: [{ DomainName: "example.org", ValidationDomain: "example.org" }] },
      "InvalidDomainValidationOptionsException",
      "The domain specified in ValidationOptions, example.org, is not the PrimaryDomain or part of SubjectAlternativeNames.",
    ],
    [
      { DomainValidationOptions: [{ DomainName: "example.com", ValidationDomain: "ample.com" }] },
      "InvalidDomainValidationOptionsException",
      /must be a superdomain/,
    ],
    [{ KeyAlgorithm: "RSA_4096" }, "ValidationException", /RSA_4096 cannot be requested/],
    [{ Tags: [{ Key: "Name", Value: "*.example.com" }] }, "ValidationException", /at 'tags\.1\.member\.value' failed/],
    [{ ValidationMethod: "HTTP" }, "ValidationException", /not modelled/],
    [{ RootHierarchyType: "N2_AMAZON_MANAGED" }, "ValidationException", /not modelled/],
  ])("ERR-3 QUO-4: %j is refused, and makes nothing", async (more, code, message) => {
    const aws = await backend();
    await expectError(request(aws, "example.com", more), code, message);
    expect(await listed(aws)).toEqual([]);
  });

  test("REQ-2: a token gives the same certificate for an hour; without a method, e-mail is used", async () => {
    const aws = await backend();
    const ask = async (IdempotencyToken) =>
      (await aws.acm.requestCertificate({ DomainName: "example.com", IdempotencyToken })).CertificateArn;
    const first = await ask("one");
    expect((await certificateAt(aws, first).detail()).DomainValidationOptions[0].ValidationMethod).toBe("EMAIL");
    await aws.advance("59m");
    expect(await ask("one")).toBe(first);
    expect(await ask("two")).not.toBe(first);
    await aws.advance("1m");
    expect(await ask("one")).not.toBe(first);
  });
});

describe("failed requests", () => {
  test.each([
    ["example.invalidpublicdomain", "INVALID_PUBLIC_DOMAIN"],
    ["app.internal", "INVALID_PUBLIC_DOMAIN"],
    ["*.co.uk", "INVALID_PUBLIC_DOMAIN"],
    ["d111.cloudfront.net", "ADDITIONAL_VERIFICATION_REQUIRED"],
    ["*.s3.amazonaws.com", "ADDITIONAL_VERIFICATION_REQUIRED"],
    ["app.elasticbeanstalk.com", "ADDITIONAL_VERIFICATION_REQUIRED"],
  ])("NAME-5 NAME-6 FAIL-1 FAIL-4 FAIL-5: %s fails with %s, for good", async (name, reason) => {
    const aws = await backend();
    const certificate = await request(aws, "example.co.uk", { SubjectAlternativeNames: [name] });
    await aws.advance("100d");
    const detail = await certificate.detail();
    expect(detail).toMatchObject({ Status: "FAILED", FailureReason: reason });
    expect(detail.DomainValidationOptions.map((option) => [option.ValidationStatus, option.ResourceRecord])).toEqual([
      ["PENDING_VALIDATION", undefined],
      ["FAILED", undefined],
    ]);
    expect(await certificate.findings()).toMatchObject([{ code: reason, domain: name }]);
  });

  test("example.com fails review only under --strict", async () => {
    const aws = await backend({ strict: true });
    expect(await (await request(aws, "a.example.org")).detail()).toMatchObject({
      Status: "FAILED",
      FailureReason: "ADDITIONAL_VERIFICATION_REQUIRED",
    });
    expect(await (await request(aws, "my-example.org")).status()).toBe("PENDING_VALIDATION");
  });

  test.each(["DOMAIN_NOT_ALLOWED", "DOMAIN_VALIDATION_DENIED", "OTHER", "SLR_NOT_FOUND"])(
    "FAIL-3 FAIL-6: a fault fails a name with %s, until it is cleared",
    async (failureReason) => {
      const aws = await backend();
      await aws.control("POST", "faults", { domain: "example.com", failureReason });
      expect(await (await request(aws, "*.example.com")).detail()).toMatchObject({
        Status: "FAILED",
        FailureReason: failureReason,
      });
      expect(await (await issued(aws, "www.example.com")).status()).toBe("ISSUED");
      await aws.control("DELETE", "faults");
      expect(await (await issued(aws)).status()).toBe("ISSUED");
    },
  );
});

describe("finding and deleting", () => {
  test("REG-1 ERR-1: a certificate is known in its own account and region alone", async () => {
    const aws = await backend({ account: "111111111111" });
    const certificate = await request(aws);
    expect(certificate.arn).toContain(":111111111111:");
    const input = {
      ...certificate,
      Tags: [{ Key: "a" }],
      Passphrase: Buffer.from("abcd"),
      Domain: "example.com",
      ValidationDomain: "example.com",
      RevocationReason: "UNSPECIFIED",
    };
    const calls = [
      "describeCertificate",
      "getCertificate",
      "deleteCertificate",
      "exportCertificate",
      "renewCertificate",
      "revokeCertificate",
      "resendValidationEmail",
      "addTagsToCertificate",
      "removeTagsFromCertificate",
      "listTagsForCertificate",
    ];
    for (const other of [aws.as({ region: "eu-west-1" }), aws.as({ account: "222222222222" })]) {
      expect(await listed(other)).toEqual([]);
      for (const call of calls)
        await expectError(
          other.acm[call](input),
          "ResourceNotFoundException",
          `Could not find certificate ${certificate.arn}.`,
        );
    }
    await expectError(
      aws.acm.describeCertificate({ CertificateArn: LOAD_BALANCER }),
      "ValidationException",
      /at 'certificateArn' failed/,
    );
  });

  test("OPS-10 USE-2: one in use cannot be deleted, and explain then says by what", async () => {
    const aws = await backend();
    const certificate = await issued(aws);
    await certificate.use();
    await certificate.use();
    expect(await certificate.detail()).toMatchObject({ InUseBy: [LOAD_BALANCER], RenewalEligibility: "ELIGIBLE" });
    expect(await certificate.codes()).toEqual([]);
    await expectError(
      aws.acm.deleteCertificate(certificate),
      "ResourceInUseException",
      `Certificate ${certificate.arn} in account 000000000000 is in use.`,
    );
    expect(await certificate.findings()).toMatchObject([
      { code: "IN_USE", message: expect.stringContaining(LOAD_BALANCER) },
    ]);
    await certificate.release();
    expect(await certificate.codes()).toEqual([]);
    await aws.acm.deleteCertificate(certificate);
    await expectError(aws.acm.deleteCertificate(certificate), "ResourceNotFoundException");
  });
});

describe("quotas", () => {
  test("QUO-1 QUO-3: held and yearly counts are per account and region, and deleting gives back only the first", async () => {
    const aws = await backend();
    expect(await aws.control("PUT", "quotas", { certificates: 2 })).toMatchObject({
      certificates: 2,
      certificatesPerYear: 4,
    });
    const held = [await request(aws), await request(aws)];
    await expectError(request(aws), "LimitExceededException", /^Cannot request more certificates in this account/);
    await request(aws.as({ region: "eu-west-1" }));
    for (const certificate of held) await aws.acm.deleteCertificate(certificate);
    for (const _ of [1, 2]) await aws.acm.deleteCertificate(await request(aws));
    await aws.advance("364d");
    await expectError(
      request(aws),
      "LimitExceededException",
      "Error: you have reached your limit of 4 certificates in the last year.",
    );
    await aws.advance("1d");
    expect(await (await request(aws)).status()).toBe("PENDING_VALIDATION");
  });

  test("QUO-4: names can be raised to 100 and no further", async () => {
    const aws = await backend();
    await expect(aws.control("PUT", "quotas", { namesPerCertificate: 101 })).rejects.toThrow("100 at most");
    await expect(aws.control("PUT", "quotas", { names: 20 })).rejects.toThrow("is not a quota");
    await aws.control("PUT", "quotas", { namesPerCertificate: 100 });
    expect(await (await request(aws, "example.com", { SubjectAlternativeNames: names(99) })).records()).toHaveLength(
      100,
    );
  });

  test.each([
    ["current", { certificates: 2500, importedCertificatesPerYear: 5000, certificateAuthorities: 200 }],
    [
      "2018",
      { certificates: 1000, importedCertificates: 1000, certificateAuthorities: 10, certificatesPerAuthority: 50_000 },
    ],
  ])("QUO-2 QUO-5: the defaults under the %s rules", async (rules, quotas) => {
    expect(await (await backend({ rules })).control("GET", "quotas")).toMatchObject(quotas);
  });
});
