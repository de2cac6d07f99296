import { acmCertificate } from "./acm-certificate";
import { acmCertificateValidation } from "./acm-certificate-validation";
import { acmpcaCertificate } from "./acmpca-certificate";
import { acmpcaCertificateAuthority } from "./acmpca-certificate-authority";
import { acmpcaCertificateAuthorityCertificate } from "./acmpca-certificate-authority-certificate";
import { acmpcaPermission } from "./acmpca-permission";
import { acmpcaPolicy } from "./acmpca-policy";
import { cloudformationStack } from "./cloudformation-stack";
import { dataAcmCertificate } from "./data-acm-certificate";
import { dataAcmpcaCertificate } from "./data-acmpca-certificate";
import { dataAcmpcaCertificateAuthority } from "./data-acmpca-certificate-authority";
import { dataCallerIdentity } from "./data-caller-identity";
import { dataPartition } from "./data-partition";
import { dataRegion } from "./data-region";
import { dataRoute53Zone } from "./data-route53-zone";
import { route53DelegationSet } from "./route53-delegation-set";
import { route53Record } from "./route53-record";
import { route53Zone } from "./route53-zone";

export const resources = {
  aws_acm_certificate: acmCertificate,
  aws_acm_certificate_validation: acmCertificateValidation,
  aws_acmpca_certificate: acmpcaCertificate,
  aws_acmpca_certificate_authority: acmpcaCertificateAuthority,
  aws_acmpca_certificate_authority_certificate: acmpcaCertificateAuthorityCertificate,
  aws_acmpca_permission: acmpcaPermission,
  aws_acmpca_policy: acmpcaPolicy,
  aws_cloudformation_stack: cloudformationStack,
  aws_route53_delegation_set: route53DelegationSet,
  aws_route53_record: route53Record,
  aws_route53_zone: route53Zone,
};

export const dataSources = {
  aws_acm_certificate: dataAcmCertificate,
  aws_acmpca_certificate: dataAcmpcaCertificate,
  aws_acmpca_certificate_authority: dataAcmpcaCertificateAuthority,
  aws_caller_identity: dataCallerIdentity,
  aws_partition: dataPartition,
  aws_region: dataRegion,
  aws_route53_zone: dataRoute53Zone,
};
