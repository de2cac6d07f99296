// Route 53's replies, and the calls that several types make. Every leaf is a string, and lists go through `asArray`.
import { canonicalName } from "../../../common/domain-names";
import { asArray, type XmlElements } from "../../../common/xml";
import type { TagApi } from "./define";
import { partitionOf } from "./regions";
import type { Aws } from "./scope";
import { fromTagList, type Tag, toTagList } from "./tags";
import { waitForState } from "./wait";

type Repeated<T> = T | T[] | undefined;

export interface HostedZone {
  readonly Id: string;
  readonly Name: string;
  readonly CallerReference: string;
  readonly Config?: { readonly Comment?: string; readonly PrivateZone?: string };
  readonly ResourceRecordSetCount?: string;
}

export interface DelegationSet {
  readonly Id?: string;
  readonly CallerReference?: string;
  readonly NameServers: { readonly NameServer: Repeated<string> };
}

export interface ZoneDetail {
  readonly HostedZone: HostedZone;
  readonly DelegationSet?: DelegationSet;
  readonly VPCs?: { readonly VPC: Repeated<{ readonly VPCId: string; readonly VPCRegion: string }> };
}

export type RecordSet = {
  readonly Name: string;
  readonly Type: string;
  readonly SetIdentifier?: string;
  readonly Weight?: string;
  readonly Region?: string;
  readonly GeoLocation?: { ContinentCode?: string; CountryCode?: string; SubdivisionCode?: string };
  readonly Failover?: string;
  readonly MultiValueAnswer?: string;
  readonly TTL?: string;
  readonly ResourceRecords?: { ResourceRecord: Repeated<{ Value: string }> };
  readonly AliasTarget?: { HostedZoneId: string; DNSName: string; EvaluateTargetHealth: string };
  readonly HealthCheckId?: string;
  readonly CidrRoutingConfig?: { CollectionId: string; LocationName: string };
  readonly GeoProximityLocation?: {
    AWSRegion?: string;
    LocalZoneGroup?: string;
    Coordinates?: { Latitude: string; Longitude: string };
    Bias?: string;
  };
};

export type RecordChange = { readonly Action: "CREATE" | "UPSERT" | "DELETE"; readonly ResourceRecordSet: RecordSet };

export interface Changed {
  readonly ChangeInfo: { readonly Id: string; readonly Status: string };
}

interface RecordPage {
  readonly ResourceRecordSets: { readonly ResourceRecordSet: Repeated<RecordSet> };
  readonly NextRecordName?: string;
  readonly NextRecordType?: string;
  readonly NextRecordIdentifier?: string;
}

const TAGS_PER_CALL = 10;

/** Without `/hostedzone/`, `/change/` or `/delegationset/`. */
export function bareId(id: string): string {
  return id.replace(/^\/\w+\//, "");
}

export function zonePath(id: string): string {
  return `/hostedzone/${encodeURIComponent(bareId(id))}`;
}

export function route53Arn(resource: string, aws: Aws): string {
  return `arn:${partitionOf(aws.region).id}:route53:::${resource}`;
}

/** A name as people write it: lower case, no final dot, and `*` rather than `\052`. */
export function plainName(name: string): string {
  return canonicalName(name.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8))));
}

export function getZone(id: string, aws: Aws): Promise<ZoneDetail> {
  return aws.route53("GetHostedZone", `GET ${zonePath(id)}`);
}

/** For a configuration that counts on a zone which exists on AWS. */
export function missingZoneAdvice(name: string | null, id: string | null, aws: Aws): string {
  const zone = `${name ? canonicalName(name) : "NAME"}${id ? `=${bareId(id)}` : ""}`;
  return [
    `Local account ${aws.session.account} has no such zone. To stand in for one that exists on AWS, use either of:`,
    `  localacm run --zone ${zone} -- …`,
    `  new LocalAcmProvider(…, { zones: ["${zone}"] })`,
  ].join("\n");
}

export async function listZones(aws: Aws): Promise<HostedZone[]> {
  const zones: HostedZone[] = [];
  for (let query = ""; ; ) {
    const page = await aws.route53<{ HostedZones: { HostedZone: Repeated<HostedZone> }; NextMarker?: string }>(
      "ListHostedZones",
      `GET /hostedzone${query}`,
    );
    zones.push(...asArray(page.HostedZones.HostedZone));
    if (!page.NextMarker) return zones;
    query = `?marker=${encodeURIComponent(page.NextMarker)}`;
  }
}

/** The zone's record sets from `start` on, fetched as they are needed. */
export async function* listRecordSets(
  zoneId: string,
  start: { name?: string; type?: string; identifier?: string; maxitems?: string },
  aws: Aws,
): AsyncGenerator<RecordSet> {
  for (let from = start; ; ) {
    const query = Object.entries(from).flatMap(([key, value]) => (value ? `${key}=${encodeURIComponent(value)}` : []));
    const page = await aws.route53<RecordPage>(
      "ListResourceRecordSets",
      `GET ${zonePath(zoneId)}/rrset?${query.join("&")}`,
    );
    yield* asArray(page.ResourceRecordSets.ResourceRecordSet);
    if (!page.NextRecordName) return;
    from = { name: page.NextRecordName, type: page.NextRecordType, identifier: page.NextRecordIdentifier };
  }
}

export function valuesOf(set: RecordSet): string[] {
  return asArray(set.ResourceRecords?.ResourceRecord).map(({ Value }) => Value);
}

export function changeRecords(zoneId: string, Comment: string, Change: RecordChange[], aws: Aws): Promise<Changed> {
  return aws.route53("ChangeResourceRecordSets", `POST ${zonePath(zoneId)}/rrset`, {
    ChangeBatch: { Comment, Changes: { Change } },
  });
}

export async function synchronized({ ChangeInfo }: Changed, aws: Aws): Promise<void> {
  const change = `change/${bareId(ChangeInfo.Id)}`;
  const wait = { subject: route53Arn(change, aws), timeout: aws.timeout, pending: ["PENDING"], target: ["INSYNC"] };
  await waitForState(aws, wait, async () => ({
    state: (await aws.route53<Changed>("GetChange", `GET /${change}`)).ChangeInfo.Status,
  }));
}

/** In Route 53's order. A private zone has no delegation set, so its own NS record is read. */
export async function nameServersOf({ HostedZone: zone, DelegationSet }: ZoneDetail, aws: Aws): Promise<string[]> {
  if (DelegationSet) return asArray(DelegationSet.NameServers.NameServer);
  const first = await listRecordSets(zone.Id, { name: zone.Name, type: "NS", maxitems: "1" }, aws).next();
  return first.done ? [] : valuesOf(first.value);
}

export function changeVpc(
  action: "Associate" | "Disassociate",
  zoneId: string,
  vpc: { vpc_id: string; vpc_region: string | null },
  aws: Aws,
): Promise<Changed> {
  const operation = action === "Associate" ? "AssociateVPCWithHostedZone" : "DisassociateVPCFromHostedZone";
  return aws.route53(operation, `POST ${zonePath(zoneId)}/${action.toLowerCase()}vpc`, { VPC: vpcElement(vpc, aws) });
}

export function vpcElement(vpc: { vpc_id: string; vpc_region: string | null }, aws: Aws): XmlElements {
  return { VPCRegion: vpc.vpc_region || aws.region, VPCId: vpc.vpc_id };
}

export const zoneTags: TagApi = {
  async list(id, aws) {
    const { ResourceTagSet } = await aws.route53<{ ResourceTagSet: { Tags?: { Tag: Repeated<Tag> } } }>(
      "ListTagsForResource",
      `GET /tags${zonePath(id)}`,
    );
    return fromTagList(asArray(ResourceTagSet.Tags?.Tag));
  },
  async change(id, removed, added, aws) {
    const send = (input: XmlElements): Promise<unknown> =>
      aws.route53("ChangeTagsForResource", `POST /tags${zonePath(id)}`, input);
    for (const Key of batches(Object.keys(removed), TAGS_PER_CALL)) await send({ RemoveTagKeys: { Key } });
    for (const Tag of batches(toTagList(added), TAGS_PER_CALL)) await send({ AddTags: { Tag } });
  },
};

export function* batches<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
