import { MINUTE } from "../../common/duration";
import { KEY_ALGORITHMS } from "../../common/key-algorithms";
import { block, computed, fields, optional, required } from "../plugin/schema";
import { between, oneOf } from "../plugin/validation";
import { mapValues } from "../plugin/values";
import { awsResource, importById } from "./aws/define";
import { during, unless } from "./aws/errors";
import { authorityAttributes, authorityTags, describeAuthority, findAuthority, SIGNING_ALGORITHMS } from "./aws/pca";
import { REVOCATION, revocationFound, revocationInput } from "./aws/revocation";
import { toTagList } from "./aws/tags";
import { waitForState } from "./aws/wait";
import { nonEmpty, uniqueToken } from "./aws/wire-values";

const SUBJECT = {
  common_name: "CommonName",
  country: "Country",
  distinguished_name_qualifier: "DistinguishedNameQualifier",
  generation_qualifier: "GenerationQualifier",
  given_name: "GivenName",
  initials: "Initials",
  locality: "Locality",
  organization: "Organization",
  organizational_unit: "OrganizationalUnit",
  pseudonym: "Pseudonym",
  state: "State",
  surname: "Surname",
  title: "Title",
};
const ONE = { minItems: 1, maxItems: 1 };

export const acmpcaCertificateAuthority = awsResource({
  schema: {
    certificate_authority_configuration: block(
      "list",
      {
        key_algorithm: required("string", { validate: oneOf(...KEY_ALGORITHMS.filter((name) => name !== "RSA_1024")) }),
        signing_algorithm: required("string", { validate: oneOf(...SIGNING_ALGORITHMS) }),
        subject: block("list", fields(Object.keys(SUBJECT), optional("string")), ONE),
      },
      { ...ONE, forceNew: true },
    ),
    type: optional("string", { default: "SUBORDINATE", forceNew: true, validate: oneOf("ROOT", "SUBORDINATE") }),
    enabled: optional("bool", { default: true }),
    usage_mode: optional("string", {
      computed: true,
      forceNew: true,
      validate: oneOf("GENERAL_PURPOSE", "SHORT_LIVED_CERTIFICATE"),
    }),
    key_storage_security_standard: optional("string", { computed: true, forceNew: true }),
    permanent_deletion_time_in_days: optional("number", { default: 30, validate: between(7, 30) }),
    revocation_configuration: block("list", REVOCATION, { maxItems: 1, computed: true }),
    ...fields(
      ["arn", "certificate", "certificate_chain", "certificate_signing_request", "not_after", "not_before", "serial"],
      computed("string"),
    ),
  },
  version: 1,
  tags: authorityTags,
  timeouts: { create: MINUTE },
  import: importById,

  async create(state, aws) {
    const [configuration] = state.certificate_authority_configuration;
    const subject = configuration?.subject[0] ?? {};
    const { CertificateAuthorityArn: arn } = await during(
      "creating ACM PCA Certificate Authority",
      aws.pca<{ CertificateAuthorityArn: string }>("CreateCertificateAuthority", {
        CertificateAuthorityType: state.type,
        CertificateAuthorityConfiguration: {
          KeyAlgorithm: configuration?.key_algorithm,
          SigningAlgorithm: configuration?.signing_algorithm,
          Subject: Object.fromEntries(Object.entries(SUBJECT).map(([name, member]) => [member, subject[name] || null])),
        },
        RevocationConfiguration: revocationInput(state.revocation_configuration?.[0]),
        UsageMode: state.usage_mode,
        KeyStorageSecurityStandard: state.key_storage_security_standard,
        IdempotencyToken: uniqueToken(),
        Tags: nonEmpty(toTagList(state.tags_all)),
      }),
    );
    aws.call.keep({ id: arn, arn });
    const wait = {
      subject: arn,
      timeout: aws.timeout,
      pending: ["CREATING"],
      target: ["ACTIVE", "PENDING_CERTIFICATE"],
    };
    await during(
      `waiting for ACM PCA Certificate Authority (${arn}) create`,
      waitForState(aws, wait, async () => {
        const { Status, FailureReason } = await describeAuthority(arn, aws);
        return { state: Status, reason: FailureReason };
      }),
    );
    return {};
  },

  async read(state, aws) {
    const authority = await findAuthority(state.id, aws);
    if (!authority) return undefined;
    const { KeyAlgorithm, SigningAlgorithm, Subject } = authority.CertificateAuthorityConfiguration;
    return {
      ...(await authorityAttributes(authority, aws)),
      enabled: authority.Status !== "DISABLED",
      certificate_authority_configuration: [
        {
          key_algorithm: KeyAlgorithm,
          signing_algorithm: SigningAlgorithm,
          subject: [mapValues(SUBJECT, (member) => Subject[member])],
        },
      ],
      revocation_configuration: [
        revocationFound(authority.RevocationConfiguration, state.revocation_configuration?.[0]),
      ],
    };
  },

  async update({ id, enabled, revocation_configuration }, { changed }, aws) {
    if (!changed("enabled", "revocation_configuration")) return;
    await during(
      `updating ACM PCA Certificate Authority (${id})`,
      aws.pca("UpdateCertificateAuthority", {
        CertificateAuthorityArn: id,
        Status: changed("enabled") ? (enabled ? "ACTIVE" : "DISABLED") : null,
        RevocationConfiguration: changed("revocation_configuration")
          ? revocationInput(revocation_configuration[0])
          : null,
      }),
    );
  },

  async delete({ id, permanent_deletion_time_in_days: days }, aws) {
    const remove = async (): Promise<void> => {
      await unless(
        [["InvalidStateException", "must be in the ACTIVE or DISABLED state to be updated"]],
        aws.pca("UpdateCertificateAuthority", { CertificateAuthorityArn: id, Status: "DISABLED" }),
      );
      await aws.pca("DeleteCertificateAuthority", { CertificateAuthorityArn: id, PermanentDeletionTimeInDays: days });
    };
    await during(`deleting ACM PCA Certificate Authority (${id})`, unless(["ResourceNotFoundException"], remove()));
  },
});
