import { createHash } from "node:crypto";
import {
  type Certificate,
  isEligibleForRenewal,
  isIssued,
  isPending,
  isRenewing,
  type Validation,
} from "../acm/certificate";
import { explainCertificate } from "../acm/explain";
import { renewalStart } from "../acm/lifecycle/renewal";
import { openValidations } from "../acm/validation/mail";
import type { World } from "../world/world";
import type { CertificateRow, CertificateStory, Proof } from "./api";
import { dnsProof } from "./dns-proof";
import { milestones } from "./milestones";

export function certificateRow(world: World, certificate: Certificate): CertificateRow {
  const { arn, domainName, names, status, type, keyAlgorithm, createdAt, tags } = certificate;
  return {
    ...{ arn, domainName, status, type, keyAlgorithm, createdAt, tags },
    additionalNames: names.filter((name) => name !== domainName),
    notAfter: certificate.body?.notAfter,
    isInUse: certificate.users.length > 0,
    isRenewable: isEligibleForRenewal(certificate),
    isExportable: isIssued(certificate) && (type === "PRIVATE" || certificate.exportOption === "ENABLED"),
    renewalStatus: certificate.renewal?.status,
    awaitingMail: awaitingMail(certificate),
    findings: explainCertificate(world, certificate),
  };
}

export function certificateStory(world: World, certificate: Certificate): CertificateStory {
  return {
    ...certificateRow(world, certificate),
    revision: createHash("sha256").update(JSON.stringify(certificate)).digest("base64url"),
    madeAt: certificate.body?.madeAt,
    renewsFrom: isIssued(certificate) && certificate.type !== "IMPORTED" ? renewalStart(world, certificate) : undefined,
    proofs: currentValidations(certificate).map((validation) => proof(world, certificate, validation)),
    milestones: milestones(world, certificate),
  };
}

export function awaitingMail(certificate: Certificate): string[] {
  return openValidations(certificate)
    .filter((validation) => validation.mail && isPending(validation))
    .map(({ domain }) => domain);
}

/** Those of whatever is under way, else those of the request. */
function currentValidations(certificate: Certificate): readonly Validation[] {
  const { migration, renewal } = certificate;
  if (migration?.status === "PENDING_DOMAIN_VALIDATION") return migration.validations;
  return renewal && (isRenewing(certificate) || renewal.status === "FAILED")
    ? renewal.validations
    : certificate.validations;
}

function proof(world: World, certificate: Certificate, validation: Validation): Proof {
  const { domain, method, status, mail } = validation;
  const dns = method === "DNS" && certificate.isReviewed ? dnsProof(world, certificate, domain) : undefined;
  return { domain, method, status, recipients: mail?.recipients, dns };
}
