import { X509Certificate } from "node:crypto";
import { MINUTE } from "../../common/duration";
import { UserError } from "../../common/errors";
import { block, computed, fields, optional, required, type Validator } from "../plugin/schema";
import { oneOf } from "../plugin/validation";
import { validArn } from "./aws/arn";
import { awsResource } from "./aws/define";
import { during, type Refusal, unless } from "./aws/errors";
import { compactJson, validJson } from "./aws/json";
import { findAuthority, type Pems, SIGNING_ALGORITHMS } from "./aws/pca";
import type { Aws } from "./aws/scope";
import { retry } from "./aws/wait";
import { blob, uniqueToken } from "./aws/wire-values";

const NOTHING_TO_REVOKE: Refusal[] = [
  "ResourceNotFoundException",
  "RequestAlreadyProcessedException",
  "RequestInProgressException",
  ["InvalidRequestException", "Self-signed certificate can not be revoked"],
];

const dateOrCount: Validator = (value, name) =>
  /^(\d+|\d{4}-\d\d-\d\dT.+)$/.test(value) && !Number.isNaN(Number(value) || Date.parse(value))
    ? undefined
    : `"${name}" must be a positive integer or an RFC 3339 date, got ${value}`;

export const acmpcaCertificate = awsResource({
  schema: {
    certificate_authority_arn: required("string", { forceNew: true, validate: validArn }),
    certificate_signing_request: required("string", { forceNew: true }),
    signing_algorithm: required("string", { forceNew: true, validate: oneOf(...SIGNING_ALGORITHMS) }),
    template_arn: optional("string", { forceNew: true, validate: validArn }),
    api_passthrough: optional("string", { forceNew: true, validate: validJson, normalize: compactJson }),
    validity: block(
      "list",
      {
        type: required("string", { validate: oneOf("END_DATE", "ABSOLUTE", "DAYS", "MONTHS", "YEARS") }),
        value: required("string", { validate: dateOrCount }),
      },
      { minItems: 1, maxItems: 1, forceNew: true },
    ),
    ...fields(["arn", "certificate", "certificate_chain"], computed("string")),
  },

  import(id) {
    const [, certificate_authority_arn] = /^(arn:.+:certificate-authority\/[^/]+)\/certificate\//.exec(id) ?? [];
    if (!certificate_authority_arn) throw new UserError(`unexpected format for ACM PCA Certificate ID ("${id}")`);
    return { id, certificate_authority_arn };
  },

  async create(state, aws) {
    const {
      certificate_authority_arn: authority,
      validity: [validity],
    } = state;
    const input = {
      CertificateAuthorityArn: authority,
      Csr: blob(state.certificate_signing_request),
      SigningAlgorithm: state.signing_algorithm,
      TemplateArn: state.template_arn || null,
      ApiPassthrough: state.api_passthrough ? JSON.parse(state.api_passthrough) : null,
      Validity: validity && { Type: validity.type, Value: validityNumber(validity.value) },
      IdempotencyToken: uniqueToken(),
    };
    const { CertificateArn: arn } = await during(
      `issuing ACM PCA Certificate with Certificate Authority (${authority})`,
      retry(
        aws,
        { subject: authority, timeout: MINUTE },
        [["InvalidStateException", "not in a valid state for issuing certificates"]],
        () => aws.pca<{ CertificateArn: string }>("IssueCertificate", input),
      ),
    );
    aws.call.keep({ id: arn, arn });
    await during(
      `waiting for ACM PCA Certificate Authority (${authority}) to issue Certificate (${arn})`,
      retry(aws, { subject: arn, timeout: 5 * MINUTE }, ["RequestInProgressException"], () => get(arn, authority, aws)),
    );
    return {};
  },

  async read({ id, certificate_authority_arn: authority }, aws) {
    if (!(await findAuthority(authority, aws))) return undefined;
    const pems = await during(
      `reading ACM PCA Certificate (${id})`,
      unless(["ResourceNotFoundException"], get(id, authority, aws)),
    );
    return pems && { arn: id, certificate: pems.Certificate, certificate_chain: pems.CertificateChain ?? "" };
  },

  async delete({ id, certificate, certificate_authority_arn }, aws) {
    // A creation that was cut short leaves no body, and so no serial number to revoke.
    if (!certificate) return;
    const revocation = aws.pca("RevokeCertificate", {
      CertificateAuthorityArn: certificate_authority_arn,
      CertificateSerial: BigInt(`0x${new X509Certificate(certificate).serialNumber}`).toString(16),
      RevocationReason: "UNSPECIFIED",
    });
    await during(`revoking ACM PCA Certificate (${id})`, unless(NOTHING_TO_REVOKE, revocation));
  },
});

function get(CertificateArn: string, CertificateAuthorityArn: string, aws: Aws): Promise<Pems> {
  return aws.pca("GetCertificate", { CertificateArn, CertificateAuthorityArn });
}

/** A date becomes the number YYYYMMDDHHMMSS. */
function validityNumber(value: string): number {
  return Number(/^\d+$/.test(value) ? value : new Date(value).toISOString().slice(0, 19).replace(/\D/g, ""));
}
