// A certificate as the API shows it.

import { epochSeconds } from "../aws/operation";
import { fieldsOfName, formatName } from "../pki/distinguished-names";
import { type PublicKeyAlgorithm, publicSignatureAlgorithm } from "../pki/public-authority";
import { type Certificate, isEligibleForRenewal, keyPairOrigin, type Validation } from "./certificate";
import { extendedKeyUsageNames, extendedKeyUsages, keyUsageNames } from "./key-usages";
import { type ValidationRecord, validationRecord } from "./validation/record";

const MAX_SUMMARY_NAMES = 100;

export interface DomainValidation {
  readonly DomainName: string;
  readonly ValidationDomain?: string;
  readonly ValidationMethod?: string;
  readonly ValidationStatus?: string;
  readonly ResourceRecord?: ValidationRecord;
  readonly ValidationEmails?: readonly string[];
}

/** What Describe, List and Search all tell, under the same names. */
export function commonFields(certificate: Certificate): Record<string, unknown> {
  const { type, body } = certificate;
  const madeAt = epochSeconds(body?.madeAt);
  return {
    Status: certificate.status,
    Type: type,
    CreatedAt: epochSeconds(certificate.createdAt),
    IssuedAt: type === "IMPORTED" ? undefined : madeAt,
    ImportedAt: type === "IMPORTED" ? madeAt : undefined,
    RevokedAt: epochSeconds(certificate.revocation?.at),
    RenewalEligibility: isEligibleForRenewal(certificate) ? "ELIGIBLE" : "INELIGIBLE",
    ManagedBy: certificate.managedBy,
    CertificateKeyPairOrigin: keyPairOrigin(certificate),
  };
}

/** What List and Search tell beyond that. */
export function useFields({ type, users, exportedSerial, exportOption }: Certificate): Record<string, unknown> {
  return {
    InUse: users.length > 0,
    Exported: type === "IMPORTED" ? undefined : exportedSerial !== undefined,
    ExportOption: exportOption,
  };
}

function identityFields(certificate: Certificate): Record<string, unknown> {
  return {
    CertificateArn: certificate.arn,
    DomainName: certificate.domainName,
    // Outside the model's own enum, but it is what AWS sends.
    KeyAlgorithm: certificate.keyAlgorithm.replace("_", "-"),
    NotBefore: epochSeconds(certificate.body?.notBefore),
    NotAfter: epochSeconds(certificate.body?.notAfter),
    ...commonFields(certificate),
  };
}

export function certificateSummary(certificate: Certificate): Record<string, unknown> {
  return {
    ...identityFields(certificate),
    ...useFields(certificate),
    SubjectAlternativeNameSummaries: certificate.names.slice(0, MAX_SUMMARY_NAMES),
    HasAdditionalSubjectAlternativeNames: certificate.names.length > MAX_SUMMARY_NAMES,
    KeyUsages: keyUsageNames(certificate),
    ExtendedKeyUsages: extendedKeyUsageNames(certificate),
  };
}

export function certificateDetail(certificate: Certificate): Record<string, unknown> {
  const { body, renewal, migration, type } = certificate;
  const isPublic = type === "AMAZON_ISSUED";
  const issuer = fieldsOfName(body?.issuer ?? []);
  return {
    ...identityFields(certificate),
    SubjectAlternativeNames: certificate.names,
    DomainValidationOptions: domainValidations(certificate, certificate.validations),
    Serial: body?.serial,
    Subject: body ? formatName(body.subject) : `CN=${certificate.domainName}`,
    Issuer: isPublic ? "Amazon" : (issuer.Organization ?? issuer.CommonName),
    SignatureAlgorithm:
      body?.signatureAlgorithm ?? publicSignatureAlgorithm(certificate.keyAlgorithm as PublicKeyAlgorithm),
    KeyUsages: keyUsageNames(certificate).map((Name) => ({ Name })),
    ExtendedKeyUsages: extendedKeyUsages(certificate),
    InUseBy: certificate.users.map(({ arn }) => arn),
    Options: { CertificateTransparencyLoggingPreference: certificate.transparency, Export: certificate.exportOption },
    FailureReason: certificate.failure?.reason,
    RevocationReason: certificate.revocation?.reason,
    CertificateAuthorityArn: certificate.authorityArn,
    RenewalSummary: renewal && {
      RenewalStatus: renewal.status,
      RenewalStatusReason: renewal.obstacle?.reason,
      DomainValidationOptions: domainValidations(certificate, renewal.validations),
      UpdatedAt: epochSeconds(renewal.updatedAt),
    },
    UpdateSummary: migration && {
      Type: "DOMAIN_VALIDATION_METHOD",
      Status: migration.status,
      DomainValidationMethodUpdateSummary: { From: "EMAIL", To: "DNS" },
      RequestedAt: epochSeconds(migration.requestedAt),
      UpdatedAt: epochSeconds(migration.updatedAt),
    },
  };
}

function domainValidations(certificate: Certificate, validations: readonly Validation[]): DomainValidation[] {
  if (certificate.type === "IMPORTED") return certificate.names.map((DomainName) => ({ DomainName }));
  if (certificate.type === "AMAZON_ISSUED")
    return validations.map((validation) => domainValidation(certificate, validation));
  const ValidationStatus = certificate.body ? "SUCCESS" : certificate.status;
  return certificate.names.map((DomainName) => ({ DomainName, ValidationStatus }));
}

export function domainValidation({ account, isReviewed }: Certificate, validation: Validation): DomainValidation {
  const { domain, method, status, validationDomain, mail } = validation;
  return {
    DomainName: domain,
    ValidationDomain: method === "DNS" ? domain : (validationDomain ?? domain),
    ValidationMethod: method,
    ValidationStatus: status,
    ResourceRecord: method === "DNS" && isReviewed ? validationRecord(account, domain) : undefined,
    ValidationEmails: method === "EMAIL" ? (mail?.recipients ?? []) : undefined,
  };
}

/** A stored certificate never changes in place, so a view of it is worked out, and written as JSON, once. */
export function cached<View>(view: (certificate: Certificate) => View): (certificate: Certificate) => View {
  const views = new WeakMap<Certificate, View>();
  return (certificate) => {
    let known = views.get(certificate);
    if (!known) {
      known = Object.freeze(view(certificate));
      views.set(certificate, known);
    }
    return known;
  };
}
