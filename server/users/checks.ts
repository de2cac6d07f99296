import { parseArn } from "../../common/arn";
import { canonicalName, covers, selfAndAncestors } from "../../common/domain-names";
import type { Finding } from "../../common/findings";
import type { Certificate } from "../acm/certificate";
import { Certificates } from "../acm/certificates";
import { Resolver } from "../world/dns/resolver";
import type { World } from "../world/world";
import type { Cause, UsingService } from "./services";
import type { CertificateUser } from "./user";

export interface Objection extends Finding {
  readonly cause: Cause;
  readonly certificateArn: string;
}

/** Hosts of AWS's own, which have addresses although the simulated DNS holds none for them. */
const AWS_HOST = /\.(amazonaws\.com|cloudfront\.net|elasticbeanstalk\.com)$/;

export function isIamCertificate(arn: string): boolean {
  return /^arn:[\w-]+:iam::\d{12}:server-certificate\/./.test(arn);
}

/** The first reason for which a service would refuse a user. `held` are the certificates that it has accepted before. */
export function objectionTo(
  world: World,
  user: CertificateUser,
  service: UsingService,
  held: readonly string[],
): Objection | undefined {
  const arns = user.certificateArns.filter((arn) => !(service.takesIamCertificates && isIamCertificate(arn)));
  for (const arn of arns) {
    const certificate = world.use(Certificates).get(arn);
    const objection =
      (held.includes(arn) ? undefined : unfit(world, user, service, arn, certificate)) ??
      (certificate && service.checksNames ? uncovered(user, certificate) : undefined);
    if (objection) return objection;
  }
  const [domain] = user.domainNames;
  if (domain === undefined || !service.checksNames) return undefined;
  if (arns.length === 0) {
    const message = `${service.title} is to answer for ${domain}, and has no certificate.`;
    const fix = `Give it a certificate from ${service.region} that covers the name.`;
    return { cause: "none", certificateArn: "", code: "NAME_NOT_COVERED", domain, message, fix };
  }
  return service.needsParentAddress && held.length === 0 ? withoutParent(world, domain, arns[0] ?? "") : undefined;
}

function unfit(
  world: World,
  user: CertificateUser,
  { title, region, keys, needsPublicTrust }: UsingService,
  certificateArn: string,
  certificate: Certificate | undefined,
): Objection | undefined {
  const domain = certificate?.domainName ?? user.domainNames[0] ?? certificateArn;
  const object = (cause: Cause, code: string, message: string, fix: string): Objection => ({
    cause,
    certificateArn,
    code,
    domain,
    message,
    fix,
  });
  const parsed = parseArn(certificateArn);
  if (parsed?.service === "acm" && parsed.region !== region) {
    const message = `${title} takes certificates from ${region} only, and this one is in ${parsed.region}.`;
    const fix = `Request or import the certificate in ${region}. In Terraform and CDKTF, set its region to "${region}".`;
    return object("region", "WRONG_REGION", message, fix);
  }
  if (!certificate) {
    const fix = "Give it the ARN of a certificate that this backend holds: localacm list shows them.";
    return object("missing", "CERTIFICATE_MISSING", `There is no certificate ${certificateArn}.`, fix);
  }
  const { account, status, keyAlgorithm, type } = certificate;
  if (account !== user.account) {
    const message = `${title} in account ${user.account} cannot use a certificate of account ${account}.`;
    return object("missing", "WRONG_ACCOUNT", message, `Request or import the certificate in account ${user.account}.`);
  }
  if (status !== "ISSUED") {
    const fix =
      status === "PENDING_VALIDATION"
        ? "Wait until it is issued. In Terraform, take the ARN from the validation resource, not from the certificate."
        : "Give it a certificate that is issued.";
    return object("status", "NOT_ISSUED", `${title} takes issued certificates only, and this one is ${status}.`, fix);
  }
  const usable = keys.filter((key) => world.rules.servedKeys?.includes(key) ?? true);
  if (!usable.includes(keyAlgorithm)) {
    return object(
      "key",
      "KEY_UNSUPPORTED",
      `${title} cannot use a key of type ${keyAlgorithm}.`,
      `Use one of ${usable.join(", ")}.`,
    );
  }
  if (type === "PRIVATE" && needsPublicTrust) {
    const message = `${title} takes publicly trusted certificates only, and this one is from a private CA.`;
    return object("trust", "NOT_TRUSTED", message, "Request a public certificate.");
  }
  return undefined;
}

function uncovered({ domainNames }: CertificateUser, { arn, names }: Certificate): Objection | undefined {
  const domain = domainNames.find((host) => !names.some((name) => covers(name, host)));
  if (domain === undefined) return undefined;
  const hint = names.some((name) => name.startsWith("*.")) ? " A wildcard stands for exactly one label." : "";
  return {
    cause: "coverage",
    certificateArn: arn,
    code: "NAME_NOT_COVERED",
    domain,
    message: `The certificate is for ${names.join(", ")}, which does not cover ${domain}.${hint}`,
    fix: `Add ${domain} to the certificate's names.`,
  };
}

function withoutParent(world: World, domain: string, certificateArn: string): Objection | undefined {
  const parent = selfAndAncestors(canonicalName(domain))[1] ?? domain;
  const { values, steps } = world.use(Resolver).resolve(parent, "A");
  if (values.length > 0 || steps.slice(1).some(({ name }) => AWS_HOST.test(name))) return undefined;
  return {
    cause: "parent",
    certificateArn,
    code: "PARENT_UNRESOLVED",
    domain,
    message: `Cognito wants an address for the parent domain, and public DNS has no A record for ${parent}.`,
    fix: `Write an A record for ${parent} first. Any address will do.`,
  };
}
