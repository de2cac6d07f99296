import { isWithin } from "../../common/domain-names";
import { AwsError } from "../aws/errors";
import { randomId } from "../aws/ids";
import { nameProblem } from "../world/dns/record-values";
import { DnsData, recordSetKey, type Vpc, type Zone } from "../world/dns/zones";
import { Quotas } from "../world/quotas";
import type { World } from "../world/world";
import { DelegationSets, describeDelegationSet, newNameServers, PRIVATE_NAME_SERVERS } from "./delegation-sets";
import { conflictingDomain, noSuchHostedZone } from "./errors";
import { bareId, readName, wireName } from "./names";

type NewZone = Pick<Zone, "account" | "name" | "callerReference" | "comment" | "isDelegated" | "delegationSetId"> & {
  readonly id?: string;
  readonly vpc?: Partial<Vpc>;
};

/** Route 53's rules for making, finding and removing zones. */
export class HostedZones {
  readonly data: DnsData;

  constructor(private readonly world: World) {
    this.data = world.use(DnsData);
  }

  require(account: string, id: string): Zone {
    const zone = this.data.zones.get(bareId(id));
    if (zone?.account !== account) throw noSuchHostedZone(bareId(id));
    return zone;
  }

  create({ id = randomId("Z", 21), vpc, ...fields }: NewZone): Zone {
    const { account, callerReference } = fields;
    const name = readName(fields.name);
    if (nameProblem(name) || name.startsWith("*.") || name === ".") {
      throw new AwsError("InvalidDomainName", `${fields.name} is not a valid domain name for a hosted zone.`);
    }
    if (this.data.zones.count("callerReference", `${account} ${callerReference}`) > 0) {
      const message = "A hosted zone has already been created with the specified caller reference.";
      throw new AwsError("HostedZoneAlreadyExists", message, 409);
    }
    const limit = this.world.use(Quotas).get().hostedZones;
    if (this.data.zones.count("account", account) >= limit) {
      throw new AwsError(
        "TooManyHostedZones",
        `Limits Exceeded: MAX_HOSTED_ZONES_BY_OWNER - Cannot create more than ${limit} hosted zones.`,
      );
    }
    const delegationSetId = fields.delegationSetId && bareId(fields.delegationSetId);
    const vpcs = vpc && [this.checkVpc(name, vpc)];
    const nameServers = vpcs ? PRIVATE_NAME_SERVERS : this.publicNameServers(account, name, delegationSetId);
    const sequence = this.world.nextSequence();
    const zone = this.data.zones.put({ ...fields, id, name, sequence, vpcs, nameServers, delegationSetId, tags: [] });
    const soa = `${nameServers[0]}. awsdns-hostmaster.amazon.com. 1 7200 900 1209600 86400`;
    this.data.recordSets.put({ zoneId: id, name, type: "NS", ttl: 172_800, values: nameServers.map(wireName) });
    this.data.recordSets.put({ zoneId: id, name, type: "SOA", ttl: 900, values: [soa] });
    return zone;
  }

  delete(zone: Zone): void {
    if (this.data.recordSets.count("zone", zone.id) > 2) {
      const message = "The specified hosted zone contains non-required resource record sets and so cannot be deleted.";
      throw new AwsError("HostedZoneNotEmpty", message);
    }
    for (const set of this.data.recordSets.find("zone", zone.id)) this.data.recordSets.delete(recordSetKey(set));
    this.data.zones.delete(zone.id);
  }

  /** Refuses a VPC that is malformed, or that has a private zone of this name already. */
  checkVpc(name: string, { VPCId, VPCRegion }: Partial<Vpc>): Vpc {
    if (!VPCId?.startsWith("vpc-") || !VPCRegion) throw new AwsError("InvalidVPCId", "The VPC ID is invalid.");
    const rival = this.data.zones.find("name", name).find((zone) => zone.vpcs?.some((vpc) => vpc.VPCId === VPCId));
    if (rival) {
      throw conflictingDomain(
        `The VPC ${VPCId} in region ${VPCRegion} has already been associated with the hosted zone ${rival.id} with the same domain name.`,
      );
    }
    return { VPCRegion, VPCId };
  }

  describe(zone: Zone): { Id: string; Name: string } & Record<string, unknown> {
    return {
      Id: `/hostedzone/${zone.id}`,
      Name: wireName(zone.name),
      CallerReference: zone.callerReference,
      Config: { Comment: zone.comment, PrivateZone: zone.vpcs !== undefined },
      ResourceRecordSetCount: this.data.recordSets.count("zone", zone.id),
    };
  }

  /** The `DelegationSet` of a public zone. */
  describeServers(zone: Zone): Record<string, unknown> | undefined {
    const reusable = this.world.use(DelegationSets).table.get(zone.delegationSetId ?? "");
    return zone.vpcs ? undefined : reusable ? describeDelegationSet(reusable) : { NameServers: zone.nameServers };
  }

  private publicNameServers(account: string, name: string, delegationSetId: string | undefined): readonly string[] {
    if (!delegationSetId) return newNameServers(this.data.publicZonesNamed(name).flatMap((zone) => zone.nameServers));
    const set = this.world.use(DelegationSets).require(account, delegationSetId);
    const sharing = this.data.zones.find("delegationSet", set.id);
    if (sharing.some((zone) => isWithin(name, zone.name) || isWithin(zone.name, name))) {
      throw conflictingDomain(
        `Cannot create hosted zone with DNS name ${wireName(name)} and delegation set ${set.id}: a hosted zone with the same, a parent or a child name already uses that set.`,
      );
    }
    return set.nameServers;
  }
}
