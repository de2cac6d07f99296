import { AcmCertificateValidation } from "@cdktf/provider-aws/lib/acm-certificate-validation";
import { Route53Record } from "@cdktf/provider-aws/lib/route53-record";
import {
  Annotations,
  type ITerraformIterator,
  TerraformElement,
  TerraformIterator,
  type TerraformProvider,
  TerraformStack,
  Token,
} from "cdktf";
import { Construct } from "constructs";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { type Certificate, listedNames } from "./certificate";
import { hcl, isDeferred } from "./expressions";
import { naming } from "./mistakes";
import { distinctRecords, recordPerEntry, type ValidationRecord } from "./validation-records";
import { type HostedZone, isPrivate, longestSuffix, oneZone, type Placement, type ZoneChooser } from "./zones";

export interface CertificateValidationProps {
  /** A public certificate, requested from ACM. */
  readonly certificate: Certificate;
  /**
   * The public zone that holds all of the certificate's names.
   * @default - with no `zones` either, no record is made, and the wait is for e-mail or for DNS elsewhere
   */
  readonly zone?: HostedZone;
  /**
   * From domain to zone, for names in several zones. The longest suffix of a name wins.
   * @default - see `zone`
   */
  readonly zones?: Record<string, HostedZone>;
  /**
   * The provider that writes the records, for zones in another account.
   * @default - the provider of the zone's own construct, else that of the certificate
   */
  readonly dnsProvider?: TerraformProvider;
  /**
   * How long to wait for the certificate, such as `90s`, `10m` or `2h`.
   * @default "75m"
   */
  readonly timeout?: string;
}

const RECORD_TTL = 60;
const GO_DURATION = /^(\d+(\.\d+)?(ms|s|m|h))+$/;

/** Makes a certificate's validation records, and waits until it is issued. */
export class CertificateValidation extends Construct {
  /** The certificate's ARN, which resolves only once the certificate is issued. Give this to whatever uses it. */
  readonly certificateArn: string;

  constructor(scope: Construct, id: string, props: CertificateValidationProps) {
    super(scope, id);
    const chooseZone = naming(this, () => checked(props));
    const { resource, arn } = props.certificate;
    const sameStack = resource.cdktfStack === TerraformStack.of(this);
    const validation = new AcmCertificateValidation(this, "Resource", {
      certificateArn: arn,
      validationRecordFqdns: chooseZone && naming(this, () => this.addRecords(props, chooseZone)),
      region: sameStack ? resource.regionInput : resource.region,
      provider: this.providerLike(resource.provider),
      timeouts: props.timeout === undefined ? undefined : { create: props.timeout },
    });
    this.certificateArn = validation.certificateArn;
  }

  /** Returns the full names of the records. */
  private addRecords(props: CertificateValidationProps, chooseZone: ZoneChooser): string[] {
    const { resource } = props.certificate;
    const names = listedNames(resource);
    if (names) {
      return [...distinctRecords(resource, names)].map(
        ([id, record]) => this.addRecord(id, record, chooseZone(record.domainName), props).fqdn,
      );
    }
    // The main name is known even so, and may be outside every zone.
    for (const record of distinctRecords(resource, [resource.domainNameInput ?? ""]).values()) {
      chooseZone(record.domainName);
    }
    const { entries, record } = recordPerEntry(resource);
    const forEach = TerraformIterator.fromMap(Token.asAnyMap(entries));
    const records = this.addRecord("records", record, chooseZone(record.domainName), props, forEach);
    return Token.asList(hcl`[for record in ${Token.asAny(records.fqn)} : record.fqdn]`);
  }

  private addRecord(
    id: string,
    { domainName, name, type, value }: ValidationRecord,
    { zoneId, candidates, found }: Placement,
    { certificate, dnsProvider }: CertificateValidationProps,
    forEach?: ITerraformIterator,
  ): Route53Record {
    if (candidates.some(isPrivate)) {
      Annotations.of(this).addWarning(
        `ZONE_PRIVATE: the record for ${isDeferred(domainName) ? "a name may go" : `${domainName} goes`} into a ` +
          "private zone. ACM looks only at public DNS, so the deployment would wait in vain. Give the public zone.",
      );
    }
    const owners = new Set(
      candidates.map((zone) =>
        this.isInStack(zone) ? zone.provider : this.providerLike(certificate.resource.provider),
      ),
    );
    if (owners.size > 1 && !dnsProvider) {
      throw new UserError(
        "The zones have different providers, and Terraform cannot choose one for a name that is a token. Set dnsProvider.",
      );
    }
    const errorMessage = `${domainName} is outside every zone in zones, so it would never be validated.`;
    return new Route53Record(this, id, {
      zoneId,
      name,
      type,
      records: [value],
      ttl: RECORD_TTL,
      // Every certificate of the account for this name asks for the same record, in whichever stack or region.
      allowOverwrite: true,
      provider: dnsProvider ?? [...owners][0],
      forEach,
      lifecycle: {
        // For that reason it outlives a replaced certificate. Were it replaced too, and created before it is destroyed
        // as Terraform decides for all that such a user of the certificate depends on, the last step would delete it.
        ignoreChanges: forEach || !isDeferred(domainName) ? ["name"] : undefined,
        precondition: found && [{ condition: Token.asString(found), errorMessage }],
      },
    });
  }

  private isInStack(zone: HostedZone): boolean {
    return (
      TerraformElement.isTerraformElement(zone) &&
      (zone as unknown as TerraformElement).cdktfStack === TerraformStack.of(this)
    );
  }

  /** A provider belongs to one stack. That of another stands for the one here with the same alias, if there is one. */
  private providerLike(provider: TerraformProvider | undefined): TerraformProvider | undefined {
    return TerraformStack.of(this)
      .allProviders()
      .find((candidate) => candidate.fqn === provider?.fqn);
  }
}

/** How to choose each name's zone, if the props ask for records. */
function checked(props: CertificateValidationProps): ZoneChooser | undefined {
  const { certificate, zone, zones, dnsProvider, timeout } = props;
  if (certificate?.resource?.terraformResourceType !== "aws_acm_certificate") {
    throw new UserError("certificate must be a Certificate from localacm.");
  }
  const method = certificate.resource.validationMethodInput;
  if (method === undefined) {
    const kind = certificate.resource.domainNameInput === undefined ? "imported" : "from a private CA";
    throw new UserError(`${certificate.node.path} is ${kind}, so it has nothing to validate. Use its arn directly.`);
  }
  if (timeout !== undefined && !(typeof timeout === "string" && (isDeferred(timeout) || GO_DURATION.test(timeout)))) {
    throw new UserError(`timeout ${quote(timeout)} is not a duration. Write a number and s, m or h, such as "10m".`);
  }
  if (zone !== undefined && zones !== undefined) throw new UserError("Give either zone or zones, not both.");
  const chooseZone = zones === undefined ? (zone === undefined ? undefined : oneZone(zone)) : longestSuffix(zones);
  if (chooseZone && method === "EMAIL") {
    throw new UserError(
      `${certificate.node.path} is validated by e-mail, so it has no records for a zone. ` +
        `Remove the zone, or use validationMethod: "DNS".`,
    );
  }
  if (!chooseZone && dnsProvider) throw new UserError("dnsProvider writes records, so it needs zone or zones.");
  return chooseZone;
}
