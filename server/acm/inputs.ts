import { regionalArn } from "../../common/arn";
import { DOMAIN_PATTERN } from "../../common/domain-names";
import type { Call } from "../aws/operation";
import { oneOf, required, string, structure } from "../aws/shapes";
import { KEY_USAGES } from "../pki/types";
import { EXTENDED_KEY_USAGES } from "./key-usages";

const arnPattern = (service: string): string =>
  `arn:[\\w+=/,.@-]+:${service}:[\\w+=/,.@-]*:[0-9]+:[\\w+=,.@-]+(/[\\w+=,.@-]+)*`;

export const acmArn = string({ min: 20, max: 2048, pattern: arnPattern("acm") });
export const pcaArn = string({ min: 20, max: 2048, pattern: arnPattern("acm-pca") });
export const domainInput = string({ min: 1, max: 253, pattern: DOMAIN_PATTERN });
export const idempotencyToken = string({ min: 1, max: 32, pattern: "\\w+" });
export const nextToken = string({ min: 1, max: 10_000, pattern: "[\\u0009\\u000A\\u000D\\u0020-\\u00FF]*" });
export const enabledOrDisabled = oneOf(["ENABLED", "DISABLED"]);
export const validationMethod = oneOf(["EMAIL", "DNS", "HTTP"]);
export const sortOrder = oneOf(["ASCENDING", "DESCENDING"]);
export const keyPairOriginName = oneOf(["AWS_MANAGED", "ACME", "CUSTOMER_PROVIDED"]);
export const keyUsageName = oneOf([...KEY_USAGES, "ANY", "CUSTOM"]);
export const extendedKeyUsageName = oneOf([...EXTENDED_KEY_USAGES, "ANY", "NONE", "CUSTOM"]);

export const certificateOptions = structure({
  CertificateTransparencyLoggingPreference: enabledOrDisabled,
  Export: enabledOrDisabled,
  ValidationMethod: validationMethod,
});

/** The input of the operations that take a certificate's ARN and nothing else. */
export const byArn = structure({ CertificateArn: required(acmArn) });

export function certificateResource({ CertificateArn }: { CertificateArn?: string }, call: Call): string {
  return CertificateArn ?? regionalArn("acm", call, "certificate/*");
}
