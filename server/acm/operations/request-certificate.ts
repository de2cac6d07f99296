import { randomUUID } from "node:crypto";
import { domainToASCII } from "node:url";
import { regionalArn } from "../../../common/arn";
import { isWithin } from "../../../common/domain-names";
import { HOUR } from "../../../common/duration";
import { KEY_ALGORITHMS } from "../../../common/key-algorithms";
import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { list, oneOf, required, string, structure, type ValueOf } from "../../aws/shapes";
import { tagList, withTags } from "../../aws/tags";
import { Idempotency } from "../../world/idempotency";
import { Quotas } from "../../world/quotas";
import type { World } from "../../world/world";
import { Allowance } from "../allowance";
import type { Validation } from "../certificate";
import { Certificates } from "../certificates";
import { invalidOptions, limitExceeded, validationError } from "../errors";
import {
  certificateOptions,
  certificateResource,
  domainInput,
  idempotencyToken,
  pcaArn,
  validationMethod,
} from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";
import { checkTags } from "../tags";

const MAX_COMMON_NAME = 64;

const input = structure({
  DomainName: required(domainInput),
  SubjectAlternativeNames: list(domainInput, { min: 1, max: 100 }),
  ValidationMethod: validationMethod,
  DomainValidationOptions: list(
    structure({ DomainName: required(domainInput), ValidationDomain: required(domainInput) }),
    { min: 1, max: 100 },
  ),
  IdempotencyToken: idempotencyToken,
  KeyAlgorithm: oneOf(KEY_ALGORITHMS),
  Options: certificateOptions,
  CertificateAuthorityArn: pcaArn,
  ManagedBy: oneOf(["CLOUDFRONT"]),
  RootHierarchyType: string(),
  CertificateUsage: string(),
  Tags: tagList,
});

type Input = ValueOf<typeof input>;

export const requestCertificate = command({
  name: "RequestCertificate",
  rate: 5,
  input,
  resource: (_input, call) => certificateResource({}, call),
  run(request, { world, account, region }) {
    const domainName = request.DomainName.toLowerCase();
    const names = [
      ...new Set([domainName, ...(request.SubjectAlternativeNames ?? []).map((name) => name.toLowerCase())]),
    ];
    checkOffered(world, request);
    checkNames(world, names);
    checkTags(world, request.Tags ?? []);
    const validations = validationsOf(request, names);

    const tokenKey =
      request.IdempotencyToken && `RequestCertificate ${account} ${region} ${domainName} ${request.IdempotencyToken}`;
    const earlier = tokenKey && world.use(Idempotency).recall(tokenKey);
    if (earlier && world.use(Certificates).get(earlier)) return { CertificateArn: earlier };

    const [owner, authorityArn] = [{ account, region }, request.CertificateAuthorityArn];
    if (!authorityArn) world.use(Allowance).take(owner, "AMAZON_ISSUED");
    world.vault.dataKey(owner);
    const { arn } = world.use(Lifecycle).save({
      account,
      region,
      arn: regionalArn("acm", owner, `certificate/${randomUUID()}`),
      sequence: world.nextSequence(),
      type: authorityArn ? "PRIVATE" : "AMAZON_ISSUED",
      status: "PENDING_VALIDATION",
      createdAt: world.clock.now(),
      domainName,
      names,
      keyAlgorithm: request.KeyAlgorithm ?? "RSA_2048",
      transparency: request.Options?.CertificateTransparencyLoggingPreference ?? "ENABLED",
      exportOption: request.Options?.Export ?? (authorityArn ? "ENABLED" : "DISABLED"),
      managedBy: request.ManagedBy,
      authorityArn,
      tags: withTags([], request.Tags ?? []),
      users: [],
      isReviewed: false,
      validations: authorityArn ? [] : validations,
    });
    if (tokenKey) world.use(Idempotency).remember(tokenKey, arn, HOUR);
    return { CertificateArn: arn };
  },
});

function checkOffered({ rules }: World, request: Input): void {
  if (request.RootHierarchyType || request.CertificateUsage) {
    throw validationError("Amazon N2 certificates (RootHierarchyType, CertificateUsage) are not modelled by localacm.");
  }
  if (request.ValidationMethod === "HTTP") {
    throw validationError("HTTP validation is offered only through CloudFront, and is not modelled by localacm.");
  }
  if (request.KeyAlgorithm && !rules.requestKeys.includes(request.KeyAlgorithm)) {
    throw validationError(
      `Key algorithm ${request.KeyAlgorithm} cannot be requested. Use one of ${rules.requestKeys.join(", ")}.`,
    );
  }
  if (request.Options?.Export === "ENABLED" && !request.CertificateAuthorityArn && !rules.exportsPublic) {
    throw validationError("Public certificates cannot be exported under the 2018 rules.");
  }
  if (request.CertificateAuthorityArn && !/:certificate-authority\/[^/]+$/.test(request.CertificateAuthorityArn)) {
    throw new AwsError(
      "InvalidArnException",
      `${request.CertificateAuthorityArn} is not the ARN of a certificate authority.`,
    );
  }
}

function checkNames(world: World, names: readonly string[]): void {
  if ((names[0]?.length ?? 0) > MAX_COMMON_NAME)
    throw invalidOptions(`The first domain name can be no longer than ${MAX_COMMON_NAME} characters.`);
  if (names.length > world.use(Quotas).get().namesPerCertificate)
    throw limitExceeded("Certificate has too many domains.");
  const isBadLabel = (label: string): boolean =>
    label.slice(2, 4) === "--" && !(label.startsWith("xn--") && domainToASCII(label) === label);
  const bad = names.find((name) => name.includes("--") && name.split(".").some(isBadLabel));
  if (bad)
    throw validationError(
      `The domain name ${bad} has a label with hyphens in its third and fourth places that is not valid Punycode.`,
    );
}

function validationsOf(
  { DomainValidationOptions = [], ValidationMethod }: Input,
  names: readonly string[],
): Validation[] {
  const chosen = new Map<string, string>();
  for (const { DomainName, ValidationDomain } of DomainValidationOptions) {
    if (!names.includes(DomainName.toLowerCase())) {
      throw invalidOptions(
        `The domain specified in ValidationOptions, ${DomainName}, is not the PrimaryDomain or part of SubjectAlternativeNames.`,
      );
    }
    checkValidationDomain(DomainName, ValidationDomain);
    chosen.set(DomainName.toLowerCase(), ValidationDomain.toLowerCase());
  }
  const method = ValidationMethod === "DNS" ? "DNS" : "EMAIL";
  return names.map((domain) => ({
    domain,
    method,
    status: "PENDING_VALIDATION",
    validationDomain: chosen.get(domain),
  }));
}

export function checkValidationDomain(domain: string, validationDomain: string): void {
  if (isWithin(domain.toLowerCase(), validationDomain.toLowerCase())) return;
  throw invalidOptions(
    `The validation domain, ${validationDomain}, must be a superdomain of the requested domain, ${domain}.`,
  );
}
