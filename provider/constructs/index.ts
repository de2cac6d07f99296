export {
  Certificate,
  type CertificateProps,
  type KeyAlgorithm,
  type PemCertificateProps,
  type ValidationMethod,
} from "./certificate";
export { CertificateValidation, type CertificateValidationProps } from "./certificate-validation";
export { LocalAcmProvider, type LocalAcmProviderProps } from "./local-acm-provider";
export type { ValidationRecord } from "./validation-records";
export type { HostedZone } from "./zones";
