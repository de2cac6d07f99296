import { pca } from "../../pca";
import * as api from "../../pca/operations";
import { asText, type Fields, isFields, isList, type Value } from "../template/values";
import { type ResourceContext, tolerating } from "./context";
import { tagChanges, tagsOf, text, texts } from "./properties";
import type { ResourceType } from "./resource-type";

const AUTHORITY = "CertificateAuthorityArn";
const ALREADY_GONE = ["ResourceNotFoundException", "InvalidStateException"];

/** A template's scalars are text, where Private CA's JSON wants numbers and booleans. */
function typed(value: Value | undefined, numbers: readonly string[] = [], key = ""): unknown {
  if (isList(value)) return value.map((item) => typed(item, numbers));
  if (isFields(value))
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, typed(item, numbers, name)]));
  return numbers.includes(key) ? Number(value) : value === "true" ? true : value === "false" ? false : value;
}

function pem(properties: Fields, name: string): Buffer | undefined {
  const value = text(properties, name);
  return value ? Buffer.from(value) : undefined;
}

function statusOf(context: ResourceContext, CertificateAuthorityArn: string | undefined): unknown {
  return context.call(pca, api.describeCertificateAuthority, { CertificateAuthorityArn }).CertificateAuthority.Status;
}

function disable(context: ResourceContext, CertificateAuthorityArn: string | undefined): void {
  if (statusOf(context, CertificateAuthorityArn) !== "ACTIVE") return;
  context.call(pca, api.updateCertificateAuthority, { CertificateAuthorityArn, Status: "DISABLED" });
}

const revocationOf = (properties: Fields): unknown => typed(properties.RevocationConfiguration, ["ExpirationInDays"]);

const AUTHORITY_FIXED = [
  "CsrExtensions",
  "KeyAlgorithm",
  "KeyStorageSecurityStandard",
  "SigningAlgorithm",
  "Subject",
  "Type",
  "UsageMode",
];

export const authority: ResourceType = {
  properties: [...AUTHORITY_FIXED, "RevocationConfiguration", "Tags"],
  required: ["KeyAlgorithm", "SigningAlgorithm", "Subject", "Type"],
  replacedBy: AUTHORITY_FIXED,
  attributes: { Arn: ({ physicalId }) => physicalId, CertificateSigningRequest: ({ data }) => data.csr ?? "" },

  create(context) {
    const { KeyAlgorithm, SigningAlgorithm, Subject, CsrExtensions, Type, UsageMode, KeyStorageSecurityStandard } =
      context.properties;
    const tags = tagsOf(context.properties, context.stackTags);
    return context.call(pca, api.createCertificateAuthority, {
      CertificateAuthorityType: Type,
      CertificateAuthorityConfiguration: { KeyAlgorithm, SigningAlgorithm, Subject, CsrExtensions },
      RevocationConfiguration: revocationOf(context.properties),
      UsageMode,
      KeyStorageSecurityStandard,
      Tags: tags.length > 0 ? tags : undefined,
    }).CertificateAuthorityArn;
  },

  settle(context) {
    const { physicalId: CertificateAuthorityArn, data } = context;
    if (data.csr) return undefined;
    if (statusOf(context, CertificateAuthorityArn) === "CREATING") return { subject: CertificateAuthorityArn };
    return {
      task: async () => ({
        csr: (await context.callLater(pca, api.getCertificateAuthorityCsr, { CertificateAuthorityArn })).Csr,
      }),
    };
  },

  update(context, before) {
    const { physicalId: CertificateAuthorityArn, properties, stackTags } = context;
    const RevocationConfiguration = revocationOf(properties);
    if (JSON.stringify(RevocationConfiguration) !== JSON.stringify(revocationOf(before.properties))) {
      context.call(pca, api.updateCertificateAuthority, { CertificateAuthorityArn, RevocationConfiguration });
    }
    const { added, removed } = tagChanges(tagsOf(before.properties, before.stackTags), tagsOf(properties, stackTags));
    if (removed.length > 0)
      context.call(pca, api.untagCertificateAuthority, { CertificateAuthorityArn, Tags: removed });
    if (added.length > 0) context.call(pca, api.tagCertificateAuthority, { CertificateAuthorityArn, Tags: added });
  },

  delete(context) {
    tolerating(ALREADY_GONE, () => {
      disable(context, context.physicalId);
      context.call(pca, api.deleteCertificateAuthority, { CertificateAuthorityArn: context.physicalId });
    });
    return undefined;
  },
};

const CERTIFICATE_REQUIRED = [AUTHORITY, "CertificateSigningRequest", "SigningAlgorithm", "Validity"];
const CERTIFICATE_PROPERTIES = [...CERTIFICATE_REQUIRED, "ApiPassthrough", "TemplateArn", "ValidityNotBefore"];

async function issue(context: ResourceContext): Promise<Fields> {
  const { properties } = context;
  const CertificateAuthorityArn = text(properties, AUTHORITY);
  const { CertificateArn } = await context.callLater(pca, api.issueCertificate, {
    CertificateAuthorityArn,
    Csr: pem(properties, "CertificateSigningRequest"),
    SigningAlgorithm: properties.SigningAlgorithm,
    TemplateArn: properties.TemplateArn,
    Validity: typed(properties.Validity, ["Value"]),
    ValidityNotBefore: typed(properties.ValidityNotBefore, ["Value"]),
    ApiPassthrough: typed(properties.ApiPassthrough),
    IdempotencyToken: context.resource.key,
  });
  const { Certificate } = await context.callLater(pca, api.getCertificate, { CertificateAuthorityArn, CertificateArn });
  return { arn: CertificateArn, certificate: Certificate };
}

/** Deleting it does nothing: the certificate stays valid. */
export const authorityCertificate: ResourceType = {
  properties: CERTIFICATE_PROPERTIES,
  required: CERTIFICATE_REQUIRED,
  replacedBy: CERTIFICATE_PROPERTIES,
  vital: CERTIFICATE_REQUIRED,
  attributes: { Arn: ({ physicalId }) => physicalId, Certificate: ({ data }) => data.certificate ?? "" },
  create: () => "",
  settle(context) {
    if (!context.data.arn) return { task: () => issue(context) };
    context.physicalId = asText(context.data.arn);
    return undefined;
  },
};

async function activate(context: ResourceContext): Promise<Fields> {
  const { properties, physicalId: CertificateAuthorityArn } = context;
  const [Certificate, CertificateChain] = [pem(properties, "Certificate"), pem(properties, "CertificateChain")];
  await context.callLater(pca, api.importCertificateAuthorityCertificate, {
    CertificateAuthorityArn,
    Certificate,
    CertificateChain,
  });
  if (properties.Status)
    await context.callLater(pca, api.updateCertificateAuthority, {
      CertificateAuthorityArn,
      Status: properties.Status,
    });
  return { imported: "true" };
}

export const activation: ResourceType = {
  properties: [AUTHORITY, "Certificate", "CertificateChain", "Status"],
  required: [AUTHORITY, "Certificate"],
  replacedBy: [AUTHORITY],
  vital: [AUTHORITY, "Certificate", "CertificateChain"],
  attributes: {
    CompleteCertificateChain: ({ properties }) =>
      [text(properties, "Certificate"), text(properties, "CertificateChain")]
        .flatMap((part) => part?.trim() ?? [])
        .join("\n"),
  },
  create: ({ properties }) => asText(properties[AUTHORITY]),
  update: (context) => context.save({ imported: "" }),
  settle: (context) => (context.data.imported ? undefined : { task: () => activate(context) }),
  delete(context) {
    tolerating([...ALREADY_GONE, "InvalidArnException", "ValidationException"], () =>
      disable(context, context.physicalId),
    );
    return undefined;
  },
};

const PERMISSION_PROPERTIES = [AUTHORITY, "Actions", "Principal", "SourceAccount"];

export const permission: ResourceType = {
  properties: PERMISSION_PROPERTIES,
  required: [AUTHORITY, "Actions", "Principal"],
  replacedBy: PERMISSION_PROPERTIES,
  vital: [AUTHORITY],
  attributes: {},
  create(context) {
    const { properties } = context;
    context.call(pca, api.createPermission, { ...properties, Actions: texts(properties, "Actions") });
    return `${asText(properties[AUTHORITY])}|${asText(properties.Principal)}`;
  },
  delete(context) {
    tolerating(ALREADY_GONE, () => context.call(pca, api.deletePermission, context.properties));
    return undefined;
  },
};
