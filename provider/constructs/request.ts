import type { AcmCertificateConfig, AcmCertificateValidationOption } from "@cdktf/provider-aws/lib/acm-certificate";
import { Fn, Token } from "cdktf";
import { isWithin, withoutWildcard } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import type { CertificateProps } from "./certificate";
import { isDeferred } from "./expressions";
import { certificateName, mainName } from "./names";

const KEY_ALGORITHMS = ["RSA_2048", "EC_prime256v1", "EC_secp384r1"];
/** The most that AWS raises the quota to. */
const NAMES_LIMIT = 100;

/** The arguments of an `aws_acm_certificate` that is requested from ACM or from a private CA. */
export function requestArguments(props: CertificateProps): AcmCertificateConfig {
  const domainName = mainName(props.domainName);
  const subjectAlternativeNames = alternativeNames(domainName, props.subjectAlternativeNames ?? []);
  const validationMethod = methodOf(props);
  if (props.validationDomains && validationMethod !== "EMAIL") {
    throw new UserError(`validationDomains says where mail goes, so it needs validationMethod: "EMAIL".`);
  }
  const { keyAlgorithm, certificateAuthorityArn, transparencyLogging, exportable } = props;
  if (keyAlgorithm !== undefined && !Token.isUnresolved(keyAlgorithm) && !KEY_ALGORITHMS.includes(keyAlgorithm)) {
    throw new UserError(
      `ACM does not issue certificates with keyAlgorithm ${quote(keyAlgorithm)}. Use ${KEY_ALGORITHMS.join(", ")}.`,
    );
  }
  const options = {
    certificateTransparencyLoggingPreference: onOrOff("transparencyLogging", transparencyLogging),
    export: onOrOff("exportable", exportable),
  };
  return {
    domainName,
    subjectAlternativeNames,
    validationMethod,
    validationOption:
      props.validationDomains && mailRoutes(props.validationDomains, [domainName, ...subjectAlternativeNames]),
    keyAlgorithm,
    certificateAuthorityArn,
    options: Object.values(options).some(Boolean) ? options : undefined,
  };
}

function alternativeNames(domainName: string, given: readonly string[]): string[] {
  if (typeof given !== "string" && Token.isUnresolved(given)) return given as string[];
  if (!Array.isArray(given)) {
    throw new UserError(`subjectAlternativeNames must be an array of names, but is ${quote(given)}.`);
  }
  const names = [...new Set(given.map((name) => certificateName("The alternative name", name)))];
  const count = new Set([domainName, ...names]).size;
  if (count > NAMES_LIMIT) {
    throw new UserError(`The certificate has ${count} names, and ACM allows at most ${NAMES_LIMIT}. Split it.`);
  }
  // Terraform keeps the old names when the argument is left out, so "no others" has to be said.
  return names.length > 0 ? names : [domainName];
}

function methodOf({ validationMethod, certificateAuthorityArn }: CertificateProps): string | undefined {
  if (certificateAuthorityArn !== undefined) {
    if (validationMethod === undefined) return undefined;
    throw new UserError("A private CA issues without validation. Remove validationMethod or certificateAuthorityArn.");
  }
  if (validationMethod === undefined || validationMethod === "DNS") return "DNS";
  if (validationMethod === "EMAIL") return "EMAIL";
  throw new UserError(`validationMethod must be "DNS" or "EMAIL", but is ${quote(validationMethod)}.`);
}

function mailRoutes(validationDomains: Record<string, string>, names: string[]): AcmCertificateValidationOption[] {
  const allKnown = !Token.isUnresolved(names.slice(1)) && !names.some(isDeferred);
  return Object.entries(validationDomains).map(([key, value]) => {
    const domainName = certificateName("The key of validationDomains", key);
    const validationDomain = certificateName("The validation domain", value);
    if (isDeferred(domainName)) return { domainName, validationDomain };
    if (allKnown && !names.includes(domainName)) {
      throw new UserError(
        `validationDomains has the key ${quote(key)}, which is not a name of the certificate. ` +
          `Its names are ${[...new Set(names)].join(", ")}.`,
      );
    }
    if (!isDeferred(validationDomain) && !isWithin(domainName, validationDomain)) {
      throw new UserError(
        `Mail for ${quote(key)} cannot go to ${quote(value)}. Use ${quote(withoutWildcard(domainName))} or a parent of it.`,
      );
    }
    return { domainName, validationDomain };
  });
}

function onOrOff(prop: string, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "boolean") return value ? "ENABLED" : "DISABLED";
  if (Token.isUnresolved(value)) return Token.asString(Fn.conditional(value, "ENABLED", "DISABLED"));
  throw new UserError(`${prop} must be true or false, but is ${quote(value)}.`);
}
