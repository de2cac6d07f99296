import { MINUTE } from "../../common/duration";
import { UserError } from "../../common/errors";
import { KEY_ALGORITHMS } from "../../common/key-algorithms";
import type { Plan } from "../plugin/provider";
import { block, computed, optional, required, STRING_LIST, STRING_SET, type Validator } from "../plugin/schema";
import { allOf, lengthBetween, oneOf } from "../plugin/validation";
import { equalValues, isKnown, UNKNOWN, type Values } from "../plugin/values";
import { type CertificateDetail, certificateTags, describeCertificate, findCertificate } from "./aws/acm";
import { validArn } from "./aws/arn";
import { awsResource, type Found, importById, type State } from "./aws/define";
import { isRenewalPending, validRenewalDuration } from "./aws/early-renewal";
import { during, unless } from "./aws/errors";
import type { Aws } from "./aws/scope";
import { toTagList } from "./aws/tags";
import { type Observation, retry, waitForState } from "./aws/wait";
import { blob, nonEmpty, rfc3339, uniqueToken } from "./aws/wire-values";

const KEYS = ["private_key", "private_key_wo"];
const PEM = ["certificate_body", "certificate_chain", ...KEYS];
const REQUESTED = { computed: true, forceNew: true, conflictsWith: PEM };
const IMPORTED = { conflictsWith: ["certificate_authority_arn", "domain_name", "validation_method"] };
const SOURCE = { exactlyOneOf: ["domain_name", ...KEYS] };

const noFinalDot: Validator = (value, name) =>
  value.endsWith(".") ? `invalid value for ${name} (cannot end with a period)` : undefined;
const onOrOff = oneOf("ENABLED", "DISABLED");

const schema = {
  domain_name: optional("string", { ...REQUESTED, ...SOURCE, validate: noFinalDot }),
  subject_alternative_names: optional(STRING_SET, { ...REQUESTED, validate: allOf(lengthBetween(1, 253), noFinalDot) }),
  key_algorithm: optional("string", { ...REQUESTED, validate: oneOf(...KEY_ALGORITHMS) }),
  validation_method: optional("string", {
    ...REQUESTED,
    conflictsWith: ["certificate_authority_arn", ...PEM],
    validate: oneOf("EMAIL", "DNS", "HTTP"),
  }),
  validation_option: block(
    "set",
    { domain_name: required("string"), validation_domain: required("string") },
    { forceNew: true, conflictsWith: PEM },
  ),
  options: block(
    "list",
    {
      certificate_transparency_logging_preference: optional("string", {
        default: "ENABLED",
        conflictsWith: PEM,
        validate: onOrOff,
      }),
      export: optional("string", { computed: true, validate: onOrOff }),
    },
    { maxItems: 1, computed: true },
  ),
  certificate_authority_arn: optional("string", {
    forceNew: true,
    conflictsWith: ["certificate_body", ...KEYS, "validation_method"],
    validate: validArn,
  }),
  early_renewal_duration: optional("string", {
    conflictsWith: [...PEM, "validation_method"],
    validate: validRenewalDuration,
  }),
  certificate_body: optional("string", IMPORTED),
  certificate_chain: optional("string", IMPORTED),
  private_key: optional("string", { ...SOURCE, sensitive: true, requiredWith: ["certificate_body"] }),
  private_key_wo: optional("string", {
    sensitive: true,
    writeOnly: true,
    requiredWith: ["certificate_body", "private_key_wo_version"],
  }),
  private_key_wo_version: optional("number", { requiredWith: ["private_key_wo"] }),
  arn: computed("string"),
  status: computed("string"),
  type: computed("string"),
  not_before: computed("string"),
  not_after: computed("string"),
  renewal_eligibility: computed("string"),
  pending_renewal: computed("bool"),
  validation_emails: computed(STRING_LIST),
  renewal_summary: computed([
    "list",
    ["object", { renewal_status: "string", renewal_status_reason: "string", updated_at: "string" }],
  ]),
  domain_validation_options: computed([
    "set",
    [
      "object",
      {
        domain_name: "string",
        resource_record_name: "string",
        resource_record_type: "string",
        resource_record_value: "string",
      },
    ],
  ]),
};

type Certificate = State<typeof schema>;

export const acmCertificate = awsResource({
  schema,
  tags: certificateTags,
  import: importById,

  async plan(plan, aws) {
    if (aws.call.config.domain_name !== null && plan.prior?.type !== "IMPORTED") planNames(plan, aws.call.config);
    if (plan.prior) await planRenewal(plan, aws);
  },

  async create(state, aws) {
    if (state.domain_name && !state.validation_method && !state.certificate_authority_arn) {
      throw new UserError(
        "`certificate_authority_arn` or `validation_method` must be set when creating an ACM certificate",
      );
    }
    const Tags = nonEmpty(toTagList(state.tags_all));
    const { CertificateArn: arn } = state.domain_name
      ? await during(`requesting ACM Certificate (${state.domain_name})`, request(state, Tags, aws))
      : await during("importing ACM Certificate", importPem(state, { Tags }, aws));
    aws.call.keep({ id: arn, arn });
    const wait = { subject: arn, timeout: 5 * MINUTE, endsByItself: true, pending: ["false"], target: ["true"] };
    await during(
      `waiting for ACM Certificate (${arn}) to be issued`,
      waitForState(aws, wait, async () =>
        readiness(await unless(["ResourceNotFoundException"], describeCertificate(arn, aws))),
      ),
    );
    return {};
  },

  async read(state, aws) {
    const certificate = await findCertificate(state.id, aws);
    if (!certificate) return undefined;
    const found = attributesOf(certificate);
    // As in hashicorp/aws, the eligibility is the one that was stored, so this turns true one refresh late.
    const pending_renewal = await isRenewalPending({ ...state, not_after: found.not_after }, aws);
    return { ...found, pending_renewal, early_renewal_duration: state.early_renewal_duration ?? "" };
  },

  async update(state, { changed }, aws) {
    const CertificateArn = state.id;
    if (changed("certificate_body", "certificate_chain", "private_key", "private_key_wo_version")) {
      await during(`importing ACM Certificate (${CertificateArn})`, importPem(state, { CertificateArn }, aws));
    } else if (state.pending_renewal !== false && (await isRenewalPending(state, aws))) {
      await renew(CertificateArn, aws);
    }
    if (changed("options")) {
      await during(
        `updating ACM Certificate options (${CertificateArn})`,
        aws.acm("UpdateCertificateOptions", { CertificateArn, Options: optionsOf(state) }),
      );
    }
  },

  async delete({ id: arn }, aws) {
    const remove = (): Promise<unknown> =>
      unless(["ResourceNotFoundException"], aws.acm("DeleteCertificate", { CertificateArn: arn }));
    await during(
      `deleting ACM Certificate (${arn})`,
      retry(aws, { subject: arn, timeout: 20 * MINUTE }, ["ResourceInUseException"], remove),
    );
  },
});

/**
 * ACM counts the main name among the alternative names. And each name's validation option is planned with its
 * `domain_name` known, so that `for_each` can be keyed on it before the certificate exists.
 */
function planNames({ prior, planned }: Plan, config: Values): void {
  const { domain_name: main = null, subject_alternative_names: given = null } = planned;
  if (!isKnown(main) || !isKnown(config.subject_alternative_names)) {
    planned.subject_alternative_names = UNKNOWN;
    return;
  }
  const names = [...new Set([main, ...(Array.isArray(given) ? given : [])])].filter((name) => name !== null);
  const before = prior?.subject_alternative_names ?? null;
  planned.subject_alternative_names = equalValues(before, names, STRING_SET) ? before : names;
  if (!prior && planned.validation_method === "DNS") {
    planned.domain_validation_options = names.map((name) => ({
      domain_name: name,
      resource_record_name: UNKNOWN,
      resource_record_type: UNKNOWN,
      resource_record_value: UNKNOWN,
    }));
  }
}

/** A pending renewal is planned as unknown, which is what makes Terraform update the certificate. */
async function planRenewal({ prior, planned }: Plan, aws: Aws): Promise<void> {
  const duration = planned.early_renewal_duration;
  if (duration === prior?.early_renewal_duration) {
    if (prior?.pending_renewal) planned.pending_renewal = UNKNOWN;
  } else {
    planned.pending_renewal = duration === UNKNOWN ? UNKNOWN : await isRenewalPending(planned, aws);
  }
}

async function request(state: Certificate, Tags: unknown, aws: Aws): Promise<{ CertificateArn: string }> {
  return aws.acm("RequestCertificate", {
    DomainName: state.domain_name,
    IdempotencyToken: uniqueToken(),
    SubjectAlternativeNames: nonEmpty(state.subject_alternative_names),
    ValidationMethod: state.validation_method,
    DomainValidationOptions: nonEmpty(state.validation_option)?.map((option) => ({
      DomainName: option.domain_name,
      ValidationDomain: option.validation_domain,
    })),
    KeyAlgorithm: state.key_algorithm,
    Options: optionsOf(state),
    CertificateAuthorityArn: state.certificate_authority_arn || null,
    Tags,
  });
}

function importPem(state: Certificate, more: object, aws: Aws): Promise<{ CertificateArn: string }> {
  return aws.acm("ImportCertificate", {
    Certificate: blob(state.certificate_body),
    CertificateChain: blob(state.certificate_chain),
    PrivateKey: blob(state.private_key || (aws.call.config.private_key_wo as string | null)),
    ...more,
  });
}

function optionsOf({ options }: Certificate): CertificateDetail["Options"] {
  const written = options?.[0];
  if (!written) return undefined;
  return {
    CertificateTransparencyLoggingPreference: written.certificate_transparency_logging_preference || undefined,
    Export: written.export || undefined,
  };
}

/** "true" once a new certificate shows all that it is going to before someone validates it. */
function readiness(certificate: CertificateDetail | undefined): Observation {
  if (!certificate) return { state: "false" };
  const { Type, Status, FailureReason, DomainValidationOptions = [] } = certificate;
  if (Type !== "AMAZON_ISSUED") return { state: String(Status !== "PENDING_VALIDATION") };
  const ready = DomainValidationOptions.some(
    (option) => option.ResourceRecord || option.ValidationEmails?.length || option.ValidationStatus === "SUCCESS",
  );
  // One that has failed this early never gets its records, so there is nothing left to wait for.
  return !ready && Status === "FAILED" ? { state: Status, reason: FailureReason } : { state: String(ready) };
}

async function renew(arn: string, aws: Aws): Promise<void> {
  await during(`renewing ACM Certificate (${arn})`, aws.acm("RenewCertificate", { CertificateArn: arn }));
  const wait = { subject: arn, timeout: MINUTE, pending: ["", "PENDING_AUTO_RENEWAL"], target: ["SUCCESS"] };
  await during(
    `waiting for ACM Certificate (${arn}) renewal`,
    waitForState(aws, wait, async () => {
      const { RenewalSummary } = await describeCertificate(arn, aws);
      return { state: RenewalSummary?.RenewalStatus ?? "", reason: RenewalSummary?.RenewalStatusReason };
    }),
  );
}

function attributesOf(certificate: CertificateDetail): Found<Certificate> {
  const { DomainValidationOptions: validations = [], RenewalSummary: renewal, Options: options } = certificate;
  return {
    arn: certificate.CertificateArn,
    status: certificate.Status,
    type: certificate.Type,
    domain_name: certificate.DomainName ?? "",
    subject_alternative_names: certificate.SubjectAlternativeNames ?? [],
    certificate_authority_arn: certificate.CertificateAuthorityArn,
    key_algorithm: certificate.KeyAlgorithm?.replace("-", "_"),
    not_before: rfc3339(certificate.NotBefore),
    not_after: rfc3339(certificate.NotAfter),
    renewal_eligibility: certificate.RenewalEligibility,
    validation_method: (certificate.Type === "AMAZON_ISSUED" && validations[0]?.ValidationMethod) || "NONE",
    validation_emails: validations.flatMap((validation) => validation.ValidationEmails ?? []),
    domain_validation_options: validations.flatMap(({ DomainName, ResourceRecord: record }) =>
      record
        ? {
            domain_name: DomainName,
            resource_record_name: record.Name,
            resource_record_type: record.Type,
            resource_record_value: record.Value,
          }
        : [],
    ),
    options: options
      ? [
          {
            certificate_transparency_logging_preference: options.CertificateTransparencyLoggingPreference,
            export: options.Export ?? "",
          },
        ]
      : [],
    renewal_summary: renewal
      ? [
          {
            renewal_status: renewal.RenewalStatus,
            renewal_status_reason: renewal.RenewalStatusReason ?? "",
            updated_at: rfc3339(renewal.UpdatedAt),
          },
        ]
      : [],
  };
}
