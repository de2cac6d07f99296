import { canonicalName, withoutWildcard } from "../../../common/domain-names";
import { MINUTE } from "../../../common/duration";
import { acm } from "../../acm";
import { Certificates } from "../../acm/certificates";
import { explainCertificate } from "../../acm/explain";
import * as api from "../../acm/operations";
import { route53 } from "../../route53";
import { changeResourceRecordSets } from "../../route53/operations";
import { CertificateUsers } from "../../users/users";
import type { StackFinding } from "../model";
import { asText, type Fields } from "../template/values";
import { type ResourceContext, ServiceFailure, tolerating } from "./context";
import { entries, refuseStrangers, tagChanges, tagsOf, text, texts } from "./properties";
import { ResourceFailure, type ResourceType, type Wait } from "./resource-type";

const REPLACED_BY = [
  "CertificateAuthorityArn",
  "CertificateExport",
  "DomainName",
  "DomainValidationOptions",
  "KeyAlgorithm",
  "SubjectAlternativeNames",
  "ValidationMethod",
];
const RECORD_TTL = 300;
/** How long a deletion waits for a service that is letting go of the certificate. */
const DELETE_PATIENCE = MINUTE;
const OPTIONS = "DomainValidationOptions";

interface ValidationRecord {
  readonly Name: string;
  readonly Type: string;
  readonly Value: string;
}

/** What is read here of DescribeCertificate's reply. */
interface Description {
  readonly Status: string;
  readonly DomainName?: string;
  readonly InUseBy: readonly string[];
  readonly DomainValidationOptions?: readonly {
    readonly DomainName: string;
    readonly ResourceRecord?: ValidationRecord;
  }[];
}

function describe(context: ResourceContext): Description {
  const reply = context.call(acm, api.describeCertificate, { CertificateArn: context.physicalId });
  return reply.Certificate as unknown as Description;
}

function isByDns({ properties }: ResourceContext): boolean {
  return properties.ValidationMethod === "DNS" && !properties.CertificateAuthorityArn;
}

/** The options for which CloudFormation writes a record: those with a zone, and a name exactly as on the certificate. */
function writtenOptions({ properties }: ResourceContext): Fields[] {
  const names = [text(properties, "DomainName"), ...texts(properties, "SubjectAlternativeNames")];
  return entries(properties, OPTIONS).filter(
    (option) => option.HostedZoneId && names.includes(text(option, "DomainName")),
  );
}

function withFinding(error: unknown, finding: Omit<StackFinding, "message">): unknown {
  return error instanceof ServiceFailure
    ? new ResourceFailure(error.message, [{ ...finding, message: error.message }])
    : error;
}

function request(context: ResourceContext): string {
  const { properties, stackTags } = context;
  const options = entries(properties, OPTIONS);
  for (const option of options) {
    refuseStrangers(option, ["DomainName", "HostedZoneId", "ValidationDomain"]);
    for (const name of Object.keys(option)) text(option, name);
  }
  // Under DNS, a complete option is CloudFormation's own business. An incomplete one reaches ACM, which refuses it.
  const passedOn = options.filter((option) => !isByDns(context) || !(option.HostedZoneId || option.ValidationDomain));
  const unlessEmpty = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);
  try {
    return context.call(acm, api.requestCertificate, {
      DomainName: text(properties, "DomainName"),
      SubjectAlternativeNames: unlessEmpty(texts(properties, "SubjectAlternativeNames")),
      ValidationMethod: text(properties, "ValidationMethod"),
      DomainValidationOptions: unlessEmpty(passedOn),
      CertificateAuthorityArn: text(properties, "CertificateAuthorityArn"),
      KeyAlgorithm: text(properties, "KeyAlgorithm"),
      Options: {
        CertificateTransparencyLoggingPreference: text(properties, "CertificateTransparencyLoggingPreference"),
        Export: text(properties, "CertificateExport"),
      },
      Tags: unlessEmpty(tagsOf(properties, stackTags)),
    }).CertificateArn;
  } catch (error) {
    const incomplete = passedOn.find((option) => !option.ValidationDomain);
    if (!incomplete || !String(error).includes("validationDomain")) throw error;
    throw withFinding(error, {
      code: "OPTION_INCOMPLETE",
      domain: asText(incomplete.DomainName),
      fix: incomplete.HostedZoneId
        ? "Set ValidationMethod: DNS. The default is EMAIL, for which a HostedZoneId means nothing."
        : "Give the option a HostedZoneId (for DNS) or a ValidationDomain (for EMAIL), or leave it out.",
      path: [OPTIONS, options.indexOf(incomplete)],
    });
  }
}

/** One batch for each zone, with a change for each option, even where two ask for the same record. */
function writeRecords(context: ResourceContext, records: ReadonlyMap<string, ValidationRecord>): void {
  const options = writtenOptions(context);
  for (const HostedZoneId of new Set(options.map((option) => text(option, "HostedZoneId")))) {
    const names = options
      .filter((option) => option.HostedZoneId === HostedZoneId)
      .map(({ DomainName }) => asText(DomainName));
    const Changes = names.map((name) => {
      const { Name, Type, Value } = records.get(canonicalName(name)) as ValidationRecord;
      return { Action: "UPSERT", ResourceRecordSet: { Name, Type, TTL: RECORD_TTL, ResourceRecords: [{ Value }] } };
    });
    try {
      context.call(route53, changeResourceRecordSets, { HostedZoneId, ChangeBatch: { Changes } });
    } catch (error) {
      throw withFinding(error, { ...whyNotWritten(error, names, String(HostedZoneId)), path: [OPTIONS] });
    }
  }
}

function whyNotWritten(error: unknown, names: readonly string[], zoneId: string): Omit<StackFinding, "message"> {
  const [domain = ""] = names;
  const bare = names.map(withoutWildcard);
  const doubled = bare.find((name, at) => bare.indexOf(name) !== at);
  if (error instanceof ServiceFailure && error.code === "NoSuchHostedZone") {
    return {
      code: "ZONE_MISSING",
      domain,
      fix: `Give the id of a hosted zone in this account. --zone NAME=${zoneId} makes one.`,
    };
  }
  if (doubled) {
    const fix = `${doubled} and *.${doubled} share one record. Keep a single option, for ${doubled}.`;
    return { code: "OPTION_REPEATED", domain: doubled, fix };
  }
  const outside = bare.find((name) => String(error).includes(`.${name}. is not permitted`));
  return {
    code: "RECORD_REFUSED",
    domain: outside ?? domain,
    fix: "Give each option the id of the zone in which its name lies.",
  };
}

function settle(context: ResourceContext): Wait | undefined {
  if (context.resource.made) return undefined;
  const wait = { subject: context.physicalId };
  let certificate = describe(context);
  if (isByDns(context) && !context.data.announced && certificate.Status !== "FAILED") {
    const records = new Map<string, ValidationRecord>();
    for (const { DomainName, ResourceRecord } of certificate.DomainValidationOptions ?? []) {
      if (ResourceRecord) records.set(canonicalName(DomainName), ResourceRecord);
    }
    if (records.size === 0) return wait;
    for (const { Name, Type, Value } of records.values()) {
      context.notes.push(`Content of DNS Record is: {Name: ${Name},Type: ${Type},Value: ${Value}}`);
    }
    writeRecords(context, records);
    context.save({ announced: "true" });
    certificate = describe(context);
  }
  if (certificate.Status === "ISSUED") return undefined;
  if (certificate.Status === "PENDING_VALIDATION") return wait;
  const preamble = isByDns(context) ? "DNS Record Set is not available. " : "";
  throw new ResourceFailure(`${preamble}Certificate is in ${certificate.Status} status.`, explain(context));
}

function explain(context: ResourceContext): StackFinding[] {
  const certificate = context.world.use(Certificates).get(context.physicalId);
  if (!certificate) return [];
  const written = writtenOptions(context).map(({ DomainName }) => withoutWildcard(canonicalName(asText(DomainName))));
  const unused = entries(context.properties, OPTIONS).filter(
    (option) => option.HostedZoneId && !writtenOptions(context).includes(option),
  );
  return explainCertificate(context.world, certificate).map((finding) => {
    const { code, domain, message, fix } = finding;
    if (code !== "RECORD_MISSING" || context.resource.made || written.includes(withoutWildcard(domain))) return finding;
    const others = unused.map(({ DomainName }) => asText(DomainName)).join(", ");
    const cause = `CloudFormation wrote none, as no entry of ${OPTIONS} has a HostedZoneId and exactly the DomainName ${domain}.`;
    return {
      ...finding,
      message: `${message} ${cause}${others && ` The entry for ${others} matches no name on the certificate.`}`,
      fix: `Add {DomainName: ${domain}, HostedZoneId: …} to ${OPTIONS}. Or, by hand: ${fix}`,
      path: [OPTIONS],
    };
  });
}

function remove(context: ResourceContext): Wait | undefined {
  const { world, physicalId: CertificateArn, resource } = context;
  try {
    tolerating(["ResourceNotFoundException"], () => context.call(acm, api.deleteCertificate, { CertificateArn }));
    return undefined;
  } catch (error) {
    if (!(error instanceof ServiceFailure && error.code === "ResourceInUseException")) throw error;
    const { InUseBy, DomainName = "" } = describe(context);
    const isLeaving = InUseBy.every((holder) => world.use(CertificateUsers).isLettingGo(CertificateArn, holder));
    const until = (resource.work?.since ?? 0) + DELETE_PATIENCE;
    if (isLeaving && world.clock.now() < until) return { subject: CertificateArn, until };
    throw new ResourceFailure(error.message, [
      {
        code: "IN_USE",
        domain: DomainName,
        message: `${CertificateArn} cannot be deleted while it is in use by ${InUseBy.join(", ")}.`,
        fix: isLeaving
          ? "AWS lets go of it some minutes after its user is deleted. Wait, then delete again."
          : "Delete those resources, or move them to another certificate, then delete again.",
      },
    ]);
  }
}

export const certificate: ResourceType = {
  properties: [...REPLACED_BY, "CertificateTransparencyLoggingPreference", "Tags"],
  required: ["DomainName"],
  replacedBy: REPLACED_BY,
  vital: REPLACED_BY,
  legacy: true,
  attributes: { Id: ({ physicalId }) => physicalId },
  create: request,
  settle,
  explain,
  delete: remove,

  update(context, before) {
    const { physicalId: CertificateArn, properties, stackTags } = context;
    const logging = (given: Fields): string => text(given, "CertificateTransparencyLoggingPreference") ?? "ENABLED";
    if (logging(properties) !== logging(before.properties)) {
      const Options = { CertificateTransparencyLoggingPreference: logging(properties) };
      context.call(acm, api.updateCertificateOptions, { CertificateArn, Options });
    }
    const { added, removed } = tagChanges(tagsOf(before.properties, before.stackTags), tagsOf(properties, stackTags));
    if (removed.length > 0) context.call(acm, api.removeTagsFromCertificate, { CertificateArn, Tags: removed });
    if (added.length > 0) context.call(acm, api.addTagsToCertificate, { CertificateArn, Tags: added });
  },
};
