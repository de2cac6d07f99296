import { query } from "../../aws/operation";
import { pageToken, readPageToken } from "../../aws/paging";
import { integer, required, structure } from "../../aws/shapes";
import type { Certificate, Validation } from "../certificate";
import { Certificates } from "../certificates";
import { validationError } from "../errors";
import { acmArn, certificateResource, nextToken } from "../inputs";
import { domainValidation } from "../views";

export const listCertificateDomainValidations = query({
  name: "ListCertificateDomainValidations",
  input: structure({
    CertificateArn: required(acmArn),
    MaxItems: integer({ min: 1, max: 1000 }),
    NextToken: nextToken,
  }),
  resource: certificateResource,
  run({ CertificateArn, MaxItems = 1000, NextToken }, call) {
    const certificate = call.world.use(Certificates).require(call, CertificateArn);
    const from = NextToken ? Number(readPageToken(CertificateArn, NextToken)) : 0;
    if (Number.isNaN(from)) throw validationError("Invalid next token.");
    const { names, validations, migration, body } = certificate;
    // A method is in effect once it has led to a certificate.
    const active = body ? validations : [];
    const requested = body
      ? migration?.status === "PENDING_DOMAIN_VALIDATION"
        ? migration.validations
        : []
      : validations;
    return {
      DomainValidationSummaryList: names.slice(from, from + MaxItems).map((DomainName) => ({
        DomainName,
        ActiveValidationConfiguration: configurationOf(certificate, active, DomainName),
        RequestedValidationConfiguration: configurationOf(certificate, requested, DomainName),
      })),
      NextToken: from + MaxItems < names.length ? pageToken(CertificateArn, String(from + MaxItems)) : undefined,
    };
  },
});

function configurationOf(
  certificate: Certificate,
  validations: readonly Validation[],
  name: string,
): object | undefined {
  const validation = validations.find(({ domain }) => domain === name);
  if (!validation) return undefined;
  const { ValidationMethod, ValidationStatus, ResourceRecord, ValidationEmails, ValidationDomain } = domainValidation(
    certificate,
    validation,
  );
  const ValidationChallenge = ValidationEmails
    ? { EmailValidationChallenge: { ValidationEmails, ValidationDomain } }
    : ResourceRecord && { DnsValidationChallenge: { ResourceRecord } };
  return { ValidationMethod, ValidationStatus, ValidationChallenge };
}
