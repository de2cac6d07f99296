import { AcmCertificate, type AcmCertificateConfig } from "@cdktf/provider-aws/lib/acm-certificate";
import { Annotations, type TerraformProvider, Token } from "cdktf";
import { Construct } from "constructs";
import { UserError } from "../../common/errors";
import { naming } from "./mistakes";
import { importArguments } from "./pem-import";
import { requestArguments } from "./request";
import { distinctRecords, type ValidationRecord } from "./validation-records";

export type ValidationMethod = "DNS" | "EMAIL";
export type KeyAlgorithm = "RSA_2048" | "EC_prime256v1" | "EC_secp384r1";

interface PlacementProps {
  /**
   * The region that holds the certificate. CloudFront needs `us-east-1`.
   * @default - the provider's region
   */
  readonly region?: string;
  /** @default - the provider's default tags */
  readonly tags?: Record<string, string>;
  /** @default - the stack's AWS provider that has no alias */
  readonly provider?: TerraformProvider;
}

export interface CertificateProps extends PlacementProps {
  /** The main name, of at most 64 characters. `*.example.com` covers one level, and not `example.com` itself. */
  readonly domainName: string;
  /**
   * Further names. Their order means nothing.
   * @default - none
   */
  readonly subjectAlternativeNames?: readonly string[];
  /**
   * How control of the names is proved. A private certificate has no method.
   * @default "DNS"
   */
  readonly validationMethod?: ValidationMethod;
  /**
   * For `EMAIL`: from a name of the certificate to the domain that gets its mail, which is the name or a parent.
   * @default - mail goes to the name itself
   */
  readonly validationDomains?: Record<string, string>;
  /** @default "RSA_2048" */
  readonly keyAlgorithm?: KeyAlgorithm;
  /**
   * Whether the certificate is entered in the public Certificate Transparency logs.
   * @default true
   */
  readonly transparencyLogging?: boolean;
  /**
   * Whether a public certificate can be exported with its private key. AWS fixes this for the certificate's life.
   * @default false
   */
  readonly exportable?: boolean;
  /**
   * The private CA that issues the certificate, with no validation.
   * @default - a public certificate
   */
  readonly certificateAuthorityArn?: string;
}

export interface PemCertificateProps extends PlacementProps {
  /** The PEM text of the certificate alone. */
  readonly certificate: string;
  /** The PEM text of its unencrypted key. A token, such as `Fn.file(…)`, keeps it out of the synthesized files. */
  readonly privateKey: string;
  /**
   * The PEM text of the certificates above it, issuer first.
   * @default - none
   */
  readonly chain?: string;
}

/** Carries the props of `fromPem` through the constructor, which thus keeps one public signature. */
class Import {
  constructor(readonly props: PemCertificateProps) {}
}

/** An ACM certificate. It is replaced before it is destroyed, so one in use can change its names. */
export class Certificate extends Construct {
  /** Imports a certificate that was issued elsewhere. New PEM text re-imports it under the same ARN. */
  static fromPem(scope: Construct, id: string, props: PemCertificateProps): Certificate {
    return new Certificate(scope, id, new Import(props) as unknown as CertificateProps);
  }

  /** Known once the certificate is requested. To wait until it is issued, use `CertificateValidation.certificateArn`. */
  readonly arn: string;
  /** The `aws_acm_certificate`, for its other attributes and for overrides. */
  readonly resource: AcmCertificate;

  constructor(scope: Construct, id: string, props: CertificateProps) {
    super(scope, id);
    const warn = (message: string): void => Annotations.of(this).addWarning(message);
    const config: AcmCertificateConfig = naming(this, () =>
      props instanceof Import ? importArguments(props.props, warn) : requestArguments(props),
    );
    const { region, tags, provider } = props instanceof Import ? props.props : props;
    const lifecycle = { createBeforeDestroy: true };
    this.resource = new AcmCertificate(this, "Resource", { ...config, region, tags, provider, lifecycle });
    this.arn = this.resource.arn;
  }

  /**
   * The DNS records that validate the certificate, for a DNS host other than Route 53. A wildcard and its apex share
   * one. Empty unless the method is `DNS`.
   */
  get validationRecords(): ValidationRecord[] {
    return naming(this, () => {
      if (this.resource.validationMethodInput !== "DNS") return [];
      const names = listedNames(this.resource);
      if (names) return [...distinctRecords(this.resource, names).values()];
      throw new UserError(
        "validationRecords cannot be counted at synth, because subjectAlternativeNames is a list that only Terraform " +
          "knows. Use CertificateValidation, or give the names as an array, whose items may be tokens.",
      );
    });
  }
}

/** All of a requested certificate's names, unless the list itself is a token. */
export function listedNames(resource: AcmCertificate): string[] | undefined {
  const alternatives = resource.subjectAlternativeNamesInput ?? [];
  return Token.isUnresolved(alternatives) ? undefined : [resource.domainNameInput ?? "", ...alternatives];
}
