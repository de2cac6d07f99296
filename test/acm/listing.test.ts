import { paginateListCertificates } from "@aws-sdk/client-acm";
import { expectError, issued, request } from "../support/acm";
import { backend } from "../support/backend";

async function three() {
  const aws = await backend();
  const shop = await issued(aws, "shop.example.com", {
    SubjectAlternativeNames: ["example.net"],
    Options: { Export: "ENABLED" },
  });
  await shop.use();
  await request(aws, "blog.example.com", { ValidationMethod: "EMAIL" });
  await request(aws, "api.example.com", { KeyAlgorithm: "EC_secp384r1" });
  return { aws, shop };
}

describe("ListCertificates", () => {
  test.each([
    [{}, ["shop", "blog"]],
    [{ Includes: {} }, ["shop", "blog", "api"]],
    [{ Includes: { keyTypes: ["EC_secp384r1", "RSA_4096"] } }, ["api"]],
    [{ Includes: { extendedKeyUsage: ["TLS_WEB_SERVER_AUTHENTICATION"], keyUsage: ["KEY_ENCIPHERMENT"] } }, ["shop"]],
    [{ Includes: { exportOption: "DISABLED" } }, ["blog", "api"]],
    [{ CertificateStatuses: ["PENDING_VALIDATION", "FAILED"] }, ["blog"]],
    [{ CertificateKeyPairOrigins: ["CUSTOMER_PROVIDED"] }, []],
    [{ SortBy: "CREATED_AT", SortOrder: "DESCENDING" }, ["blog", "shop"]],
  ])("OPS-1 OPS-2: %j lists %j", async (input: any, expected) => {
    const { CertificateSummaryList } = await (await three()).aws.acm.listCertificates(input);
    expect(CertificateSummaryList.map((summary) => summary.DomainName.split(".")[0])).toEqual(expected);
  });

  test("a summary is a full one", async () => {
    const { aws, shop } = await three();
    const { CreatedAt, IssuedAt, NotBefore, NotAfter } = await shop.detail();
    expect((await aws.acm.listCertificates({})).CertificateSummaryList[0]).toEqual({
      ...{ CertificateArn: shop.arn, CreatedAt, IssuedAt, NotBefore, NotAfter },
      DomainName: "shop.example.com",
      SubjectAlternativeNameSummaries: ["shop.example.com", "example.net"],
      HasAdditionalSubjectAlternativeNames: false,
      Status: "ISSUED",
      Type: "AMAZON_ISSUED",
      KeyAlgorithm: "RSA-2048",
      KeyUsages: ["DIGITAL_SIGNATURE", "KEY_ENCIPHERMENT"],
      ExtendedKeyUsages: ["TLS_WEB_SERVER_AUTHENTICATION"],
      ExportOption: "ENABLED",
      InUse: true,
      Exported: false,
      RenewalEligibility: "ELIGIBLE",
      CertificateKeyPairOrigin: "AWS_MANAGED",
    });
  });

  test.each(["ASCENDING", "DESCENDING"] as const)(
    "pages neither overlap nor skip while certificates are deleted, %s",
    async (SortOrder) => {
      const aws = await backend();
      const arns = [];
      for (let count = 0; count < 6; count++) arns.push((await request(aws)).arn);
      if (SortOrder === "DESCENDING") arns.reverse();
      const pages = [];
      for await (const page of paginateListCertificates(
        { client: aws.acm, pageSize: 2 },
        { SortBy: "CREATED_AT", SortOrder },
      )) {
        pages.push(page.CertificateSummaryList.map((summary) => summary.CertificateArn));
        if (pages.length === 1)
          for (const CertificateArn of arns.slice(1, 3)) await aws.acm.deleteCertificate({ CertificateArn });
      }
      expect(pages).toEqual([arns.slice(0, 2), arns.slice(3, 5), arns.slice(5)]);
    },
  );

  test("its refusals", async () => {
    const { acm } = await backend();
    await expectError(
      acm.listCertificates({ NextToken: "abc" }),
      "InvalidArgsException",
      "Invalid Next Token received abc",
    );
    await expectError(
      acm.listCertificates({ SortBy: "CREATED_AT" }),
      "InvalidArgsException",
      /^Request contains either SortBy or SortOrder/,
    );
    await expectError(acm.listCertificates({ MaxItems: 0 }), "ValidationException", /greater than or equal to 1/);
  });
});

describe("SearchCertificates", () => {
  const x509 = (X509AttributeFilter) => ({ Filter: { X509AttributeFilter } });
  const metadata = (AcmCertificateMetadataFilter) => ({ Filter: { AcmCertificateMetadataFilter } });
  const labels = ({ Results }) => Results.map((result) => result.X509Attributes.Subject.CommonName.split(".")[0]);

  test.each([
    [undefined, ["shop", "blog", "api"]],
    [x509({ KeyAlgorithm: "EC_secp384r1" }), ["api"]],
    [x509({ Subject: { CommonName: { Value: "LOG.", ComparisonOperator: "CONTAINS" } } }), ["blog"]],
    [x509({ SubjectAlternativeName: { DnsName: { Value: "example.net", ComparisonOperator: "EQUALS" } } }), ["shop"]],
    [x509({ NotAfter: { Start: new Date() } }), ["shop"]],
    [x509({ NotAfter: { End: new Date() } }), []],
    [{ Not: metadata({ InUse: true }) }, ["blog", "api"]],
    [
      {
        And: [
          metadata({ ValidationMethod: "DNS" }),
          { Or: [metadata({ Status: "PENDING_VALIDATION" }), metadata({ Type: "IMPORTED" })] },
        ],
      },
      ["api"],
    ],
    [{ Filter: { CertificateArn: "arn:aws:acm:us-east-1:000000000000:certificate/none" } }, []],
  ])("%j finds %j", async (FilterStatement: any, expected) => {
    expect(labels(await (await three()).aws.acm.searchCertificates({ FilterStatement }))).toEqual(expected);
  });

  test("it sorts and pages", async () => {
    const { acm } = (await three()).aws;
    const input = { SortBy: "COMMON_NAME", SortOrder: "ASCENDING", MaxResults: 2 } as const;
    const first = await acm.searchCertificates(input);
    const last = await acm.searchCertificates({ ...input, NextToken: first.NextToken });
    expect([labels(first), labels(last), last.NextToken]).toEqual([["api", "blog"], ["shop"], undefined]);
    expect(last.Results[0]).toMatchObject({
      X509Attributes: {
        KeyAlgorithm: "RSA_2048",
        Issuer: { Organization: "Amazon" },
        SubjectAlternativeNames: [{ DnsName: "shop.example.com" }, { DnsName: "example.net" }],
      },
      CertificateMetadata: {
        AcmCertificateMetadata: { Status: "ISSUED", Type: "AMAZON_ISSUED", ValidationMethod: "DNS" },
      },
    });
  });

  test("a statement has one member", async () => {
    const leaf = metadata({ InUse: true });
    const headers = { "x-amz-target": "CertificateManager.SearchCertificates" };
    const reply = await fetch((await backend()).endpoint, {
      method: "POST",
      headers,
      body: JSON.stringify({ FilterStatement: { And: [leaf], Or: [leaf] } }),
    });
    expect(await reply.json()).toEqual({
      __type: "ValidationException",
      message:
        "Each CertificateFilterStatement must contain exactly one member. A CertificateFilterStatement in your request contains the members [And, Or].",
    });
  });
});

test("ListCertificateDomainValidations pages, and shows a pending name's record as requested", async () => {
  const aws = await backend();
  const certificate = await request(aws, "example.com", { SubjectAlternativeNames: ["*.example.com"] });
  const { NextToken } = await aws.acm.listCertificateDomainValidations({ ...certificate, MaxItems: 1 });
  const ValidationChallenge = { DnsValidationChallenge: { ResourceRecord: (await certificate.records())[0] } };
  expect(
    (await aws.acm.listCertificateDomainValidations({ ...certificate, NextToken })).DomainValidationSummaryList,
  ).toEqual([
    {
      DomainName: "*.example.com",
      RequestedValidationConfiguration: {
        ValidationMethod: "DNS",
        ValidationStatus: "PENDING_VALIDATION",
        ValidationChallenge,
      },
    },
  ]);
  await expectError(
    aws.acm.listCertificateDomainValidations({ ...certificate, NextToken: "x" }),
    "ValidationException",
    "Invalid next token.",
  );
});
