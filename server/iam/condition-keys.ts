import { parseArn } from "../../common/arn";
import { isRoot } from "../aws/callers";
import type { Call } from "../aws/operation";
import type { Tag } from "../aws/tags";
import { readName } from "../route53/names";
import { escapeName } from "../world/dns/zones";
import { isoSeconds } from "../world/events";
import type { Context } from "./patterns";

type Keys = Record<string, string | undefined | readonly string[]>;

/** The members, of any operation's input, that IAM looks at. */
export interface Input {
  readonly Tags?: readonly Tag[];
  readonly DomainName?: string;
  readonly SubjectAlternativeNames?: readonly string[];
  readonly ValidationMethod?: string;
  readonly KeyAlgorithm?: string;
  readonly CertificateAuthorityArn?: string;
  readonly Options?: { readonly CertificateTransparencyLoggingPreference?: string; readonly Export?: string };
  readonly TemplateArn?: string;
  readonly ChangeBatch?: {
    readonly Changes: readonly { Action: string; ResourceRecordSet: { Name: string; Type: string } }[];
  };
  readonly RoleARN?: string;
  readonly TemplateURL?: string;
  readonly RoleSessionName?: string;
  readonly ExternalId?: string;
  readonly SourceIdentity?: string;
  readonly Policy?: string;
  readonly PolicyArns?: readonly { readonly arn: string }[];
}

/** The resource's stored row, as far as IAM looks at it. */
interface Stored {
  readonly tags?: readonly Tag[];
  readonly names?: readonly string[];
}

export function contextOf(call: Call, action: string, resource: string, input: Input): Context {
  const rows = call.world.store.rowsKeyed(resource) as Stored[];
  const stored = rows.find((row) => Array.isArray(row.tags)) ?? {};
  const keys: Keys = {
    ...globalKeys(call),
    "aws:ResourceAccount": parseArn(resource)?.account || call.account,
    "aws:TagKeys": input.Tags?.map(({ Key }) => Key),
    ...tagKeys("aws:RequestTag", input.Tags),
    ...tagKeys("aws:ResourceTag", stored.tags),
    ...serviceKeys(action, input, stored),
  };
  const entries = Object.entries(keys).map(([key, values = []]) => [key.toLowerCase(), [values].flat()] as const);
  return new Map(entries.filter(([, values]) => values.length > 0));
}

function globalKeys({ world, region, caller, origin }: Call): Keys {
  const now = world.clock.now();
  const isUser = !caller.role && !isRoot(caller);
  // A service that has a role of its own does not call on anyone's behalf.
  const via = caller.accessKeyId === "" ? undefined : origin?.invokedBy;
  return {
    "aws:CurrentTime": isoSeconds(now),
    "aws:EpochTime": String(Math.floor(now / 1000)),
    "aws:RequestedRegion": region,
    "aws:PrincipalAccount": caller.account,
    "aws:PrincipalArn": caller.role?.arn ?? caller.arn,
    "aws:PrincipalType": caller.role ? "AssumedRole" : isUser ? "User" : "Account",
    "aws:PrincipalIsAWSService": "false",
    "aws:userid": caller.userId,
    "aws:username": isUser ? caller.arn.slice(caller.arn.lastIndexOf("/") + 1) : undefined,
    "aws:TokenIssueTime": caller.role && isoSeconds(caller.role.since),
    "aws:MultiFactorAuthPresent": caller.role && "false",
    // The same client would reach AWS over TLS.
    "aws:SecureTransport": "true",
    "aws:SourceIp": origin?.invokedBy ? undefined : origin?.address,
    "aws:UserAgent": origin?.userAgent,
    "aws:ViaAWSService": String(via !== undefined),
    "aws:CalledVia": via,
    "aws:CalledViaFirst": via,
    "aws:CalledViaLast": via,
  };
}

function tagKeys(prefix: string, tags: readonly Tag[] = []): Keys {
  return Object.fromEntries(tags.map(({ Key, Value = "" }) => [`${prefix}/${Key}`, Value]));
}

function serviceKeys(action: string, input: Input, stored: Stored): Keys {
  switch (action) {
    case "acm:RequestCertificate":
      return {
        "acm:DomainNames": [input.DomainName ?? "", ...(input.SubjectAlternativeNames ?? [])].map((name) =>
          name.toLowerCase(),
        ),
        "acm:ValidationMethod": input.CertificateAuthorityArn ? undefined : (input.ValidationMethod ?? "EMAIL"),
        "acm:KeyAlgorithm": input.KeyAlgorithm ?? "RSA_2048",
        "acm:CertificateTransparencyLogging": input.Options?.CertificateTransparencyLoggingPreference,
        "acm:Export": input.Options?.Export,
        "acm:CertificateAuthority": input.CertificateAuthorityArn,
      };
    case "acm:ExportCertificate":
    case "acm:RevokeCertificate":
      return { "acm:DomainNames": stored.names };
    case "acm-pca:IssueCertificate":
      return { "acm-pca:TemplateArn": input.TemplateArn };
    case "route53:ChangeResourceRecordSets": {
      const changes = input.ChangeBatch?.Changes ?? [];
      return {
        "route53:ChangeResourceRecordSetsActions": changes.map(({ Action }) => Action),
        "route53:ChangeResourceRecordSetsRecordTypes": changes.map(({ ResourceRecordSet }) => ResourceRecordSet.Type),
        "route53:ChangeResourceRecordSetsNormalizedRecordNames": changes.map(({ ResourceRecordSet }) =>
          escapeName(readName(ResourceRecordSet.Name)),
        ),
      };
    }
    case "sts:AssumeRole":
      return {
        "sts:ExternalId": input.ExternalId,
        "sts:RoleSessionName": input.RoleSessionName,
        "sts:SourceIdentity": input.SourceIdentity,
      };
    case "iam:PassRole":
      return { "iam:PassedToService": "cloudformation.amazonaws.com" };
    default:
      return { "cloudformation:RoleArn": input.RoleARN, "cloudformation:TemplateUrl": input.TemplateURL };
  }
}
