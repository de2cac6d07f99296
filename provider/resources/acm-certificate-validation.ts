import { MINUTE } from "../../common/duration";
import { UserError } from "../../common/errors";
import { optional, required, STRING_SET } from "../plugin/schema";
import { type CertificateDetail, describeCertificate, findCertificate } from "./aws/acm";
import { awsResource } from "./aws/define";
import { during } from "./aws/errors";
import { explained, waitForState } from "./aws/wait";

export const acmCertificateValidation = awsResource({
  schema: {
    certificate_arn: required("string", { forceNew: true }),
    validation_record_fqdns: optional(STRING_SET, { forceNew: true }),
  },
  timeouts: { create: 75 * MINUTE },
  import: (arn) => ({ id: goTime(undefined), certificate_arn: arn }),

  async create({ certificate_arn: arn, validation_record_fqdns: fqdns }, aws) {
    const certificate = await during(`reading ACM Certificate (${arn})`, describeCertificate(arn, aws));
    if (certificate.Status === "VALIDATION_TIMED_OUT") {
      throw await explained(aws, arn, `reading ACM Certificate (${arn}): ${certificate.Status}`);
    }
    if (certificate.Type !== "AMAZON_ISSUED") {
      throw new UserError(`ACM Certificate (${arn}) has type ${certificate.Type}, no validation necessary`);
    }
    const missing = fqdns?.length ? missingRecords(certificate, fqdns) : [];
    if (missing.length > 0) throw await explained(aws, arn, missing.join("\n"));

    const wait = { subject: arn, timeout: aws.timeout, pending: ["PENDING_VALIDATION"], target: ["ISSUED"] };
    await during(
      `waiting for ACM Certificate (${arn}) to be issued`,
      waitForState(aws, wait, async () => {
        const { Status, FailureReason, RevocationReason } = await describeCertificate(arn, aws);
        return { state: Status, reason: FailureReason ?? RevocationReason };
      }),
    );
    aws.session.abandoned.delete(arn);
    return { id: goTime(certificate.IssuedAt) };
  },

  async read({ certificate_arn }, aws) {
    return (await findCertificate(certificate_arn, aws))?.Status === "ISSUED" ? {} : undefined;
  },

  async delete({ certificate_arn }, aws) {
    aws.session.abandoned.add(certificate_arn);
  },
});

function missingRecords({ DomainValidationOptions = [] }: CertificateDetail, fqdns: readonly string[]): string[] {
  const withoutDot = (name: string | null): string => name?.replace(/\.$/, "") ?? "";
  const given = new Set(fqdns.map(withoutDot));
  const missing = new Map<string, string>();
  for (const { DomainName, ValidationMethod, ResourceRecord } of DomainValidationOptions) {
    if (ValidationMethod !== "DNS") {
      throw new UserError(`validation_record_fqdns is not valid for ${ValidationMethod} validation`);
    }
    const name = ResourceRecord && withoutDot(ResourceRecord.Name);
    if (name && !given.has(name)) missing.set(name, `missing ${DomainName} DNS validation record: ${name}`);
  }
  return [...missing.values()];
}

/** The id is the time of issue as Go prints it, or Go's zero time if the certificate was still pending. */
function goTime(seconds: number | undefined): string {
  const time = seconds === undefined ? "0001-01-01T00:00:00.000Z" : new Date(seconds * 1000).toISOString();
  return time.replace("T", " ").replace(/\.?0*Z$/, " +0000 UTC");
}
