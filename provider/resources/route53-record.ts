import { canonicalName } from "../../common/domain-names";
import { MINUTE } from "../../common/duration";
import { UserError } from "../../common/errors";
import { DetailedError } from "../plugin/provider";
import { block, computed, optional, required, STRING_SET } from "../plugin/schema";
import { lengthBetween, notEmpty, oneOf } from "../plugin/validation";
import { awsResource, type Found, type State } from "./aws/define";
import { during, isRefusal, unless } from "./aws/errors";
import {
  bareId,
  type Changed,
  changeRecords,
  getZone,
  listRecordSets,
  missingZoneAdvice,
  plainName,
  type RecordChange,
  type RecordSet,
  synchronized,
  valuesOf,
} from "./aws/route53";
import { ROUTING_POLICIES, routingElements, routingPolicies } from "./aws/routing-policies";
import type { Aws } from "./aws/scope";

const TYPES = "SOA A TXT NS CNAME MX NAPTR PTR SRV SPF AAAA CAA DS TLSA SSHFP SVCB HTTPS".split(" ");
const QUOTED_TYPES = ["TXT", "SPF"];
const CONTENT = { exactlyOneOf: ["alias", "records"] };

const schema = {
  zone_id: required("string", { forceNew: true, validate: notEmpty }),
  name: required("string", { forceNew: true, normalize: canonicalName }),
  type: required("string", { validate: oneOf(...TYPES) }),
  ttl: optional("number", { conflictsWith: ["alias"], requiredWith: ["records"] }),
  records: optional(STRING_SET, CONTENT),
  alias: block(
    "list",
    {
      name: required("string", { normalize: plainName, validate: lengthBetween(1, 1024) }),
      zone_id: required("string", { validate: lengthBetween(1, 32) }),
      evaluate_target_health: required("bool"),
    },
    { ...CONTENT, maxItems: 1, conflictsWith: ["ttl"] },
  ),
  allow_overwrite: optional("bool", { computed: true }),
  set_identifier: optional("string"),
  health_check_id: optional("string"),
  ...ROUTING_POLICIES,
  fqdn: computed("string"),
};

type DnsRecord = State<typeof schema>;

export const route53Record = awsResource({
  schema,
  version: 2,
  global: true,
  timeouts: { create: 30 * MINUTE, update: 30 * MINUTE, delete: 30 * MINUTE },
  import: parseId,

  async create(state, aws) {
    const Action = state.allow_overwrite ? "UPSERT" : "CREATE";
    const changes: RecordChange[] = [{ Action, ResourceRecordSet: recordSetOf(state, await fullName(state, aws)) }];
    await write("creating Route53 Record", state, changes, aws);
    return {};
  },

  async read(state, aws) {
    const set = await findRecordSet(state, aws);
    if (!set) return undefined;
    const { AliasTarget: alias } = set;
    return {
      fqdn: plainName(set.Name),
      ttl: Number(set.TTL ?? 0),
      records: valuesOf(set).map((value) =>
        QUOTED_TYPES.includes(set.Type) ? value.replace(/^"(.*)"$/s, "$1") : value,
      ),
      alias: alias
        ? [
            {
              name: plainName(alias.DNSName),
              zone_id: alias.HostedZoneId,
              evaluate_target_health: alias.EvaluateTargetHealth === "true",
            },
          ]
        : [],
      set_identifier: set.SetIdentifier,
      health_check_id: set.HealthCheckId,
      ...routingPolicies(set),
    };
  },

  async update(state, { prior, changed }, aws) {
    const ResourceRecordSet = recordSetOf(state, await fullName(state, aws));
    const moved = changed("type", "set_identifier");
    const old = moved ? await findRecordSet(prior, aws) : undefined;
    const changes: RecordChange[] = old ? [{ Action: "DELETE", ResourceRecordSet: old }] : [];
    changes.push({ Action: moved ? "CREATE" : "UPSERT", ResourceRecordSet });
    await write(`updating Route53 Record (${state.id})`, moved ? { ...state, id: "" } : state, changes, aws);
  },

  async delete(state, aws) {
    const set = await findRecordSet(state, aws);
    if (!set) return;
    // Two resources may own one validation record, so finding it gone is no error.
    const change = await during(
      `deleting Route53 Record (${state.id})`,
      unless(
        ["InvalidChangeBatch"],
        changeRecords(state.zone_id, "Deleted by Terraform", [{ Action: "DELETE", ResourceRecordSet: set }], aws),
      ),
    );
    if (!change) return;
    await sync(state.id, change, aws);
    if (set.Type === "CNAME") await warnOfDependents(plainName(set.Name), aws);
  },
});

/** A state with no id gets one. */
async function write(activity: string, state: DnsRecord, changes: RecordChange[], aws: Aws): Promise<void> {
  const change = await during(activity, changeRecords(state.zone_id, "Managed by Terraform", changes, aws));
  const name = String(aws.call.config.name).toLowerCase();
  const id =
    state.id ||
    [bareId(state.zone_id), name, state.type, ...(state.set_identifier ? [state.set_identifier] : [])].join("_");
  aws.call.keep({ id });
  await sync(id, change, aws);
}

function sync(id: string, change: Changed, aws: Aws): Promise<void> {
  return during(`waiting for Route 53 Record (${id}) synchronize`, synchronized(change, aws));
}

function parseId(id: string): Found<DnsRecord> {
  const [, zone_id, name = "", type, set_identifier] =
    new RegExp(`^([^_]+)_(.*?)_(${TYPES.join("|")})(?:_(.+))?$`).exec(id) ?? [];
  if (type) return { id, zone_id, name: canonicalName(name), type, set_identifier };
  throw new UserError(
    `unexpected format of ID ("${id}"), expected ZONEID_RECORDNAME_TYPE_SET-IDENTIFIER (e.g. Z4KAPRWWNC7JR_dev.example.com_NS_dev), where SET-IDENTIFIER is optional`,
  );
}

function qualify(name: string, zoneName: string): string {
  const [record, zone] = [plainName(name), plainName(zoneName)];
  // A plain suffix test, as in hashicorp/aws: `myexample.com` counts as within `example.com`, and Route 53 refuses it.
  return record.endsWith(zone) ? record : record ? `${record}.${zone}` : zone;
}

async function fullName({ zone_id, name }: DnsRecord, aws: Aws): Promise<string> {
  const advise = (error: unknown): never => {
    if (!isRefusal(error, "NoSuchHostedZone")) throw error;
    throw new DetailedError(error.message, missingZoneAdvice(null, zone_id, aws));
  };
  const { HostedZone } = await during(`reading Route 53 Hosted Zone (${zone_id})`, getZone(zone_id, aws).catch(advise));
  return qualify(name, HostedZone.Name);
}

function findRecordSet(state: DnsRecord, aws: Aws): Promise<RecordSet | undefined> {
  const search = async (): Promise<RecordSet | undefined> => {
    const name = qualify(state.name, (await getZone(state.zone_id, aws)).HostedZone.Name);
    const start = { name: `${name}.`, type: state.type, maxitems: state.set_identifier ? "100" : "1" };
    for await (const set of listRecordSets(state.zone_id, start, aws)) {
      if (plainName(set.Name) !== name || set.Type !== state.type) break;
      if ((set.SetIdentifier ?? "") === (state.set_identifier ?? "")) return set;
    }
    return undefined;
  };
  return during(`reading Route 53 Record (${state.id})`, unless(["NoSuchHostedZone"], search()));
}

function recordSetOf(state: DnsRecord, Name: string): RecordSet {
  const [alias] = state.alias;
  const values = (state.records ?? []).map((value) => (QUOTED_TYPES.includes(state.type) ? `"${value}"` : value));
  return {
    Name,
    Type: state.type,
    SetIdentifier: state.set_identifier || undefined,
    ...routingElements(state),
    TTL: alias ? undefined : state.ttl?.toString(),
    ResourceRecords: values.length > 0 ? { ResourceRecord: values.map((Value) => ({ Value })) } : undefined,
    AliasTarget: alias && {
      HostedZoneId: alias.zone_id,
      DNSName: alias.name,
      EvaluateTargetHealth: String(alias.evaluate_target_health),
    },
    HealthCheckId: state.health_check_id || undefined,
  };
}

/**
 * Terraform destroys a record before the certificate that it was made for. So one certificate that needs the record is
 * to be expected, and only others are worth a warning.
 */
async function warnOfDependents(name: string, aws: Aws): Promise<void> {
  const dependents = await aws.session.control.dependents(name);
  const staying = dependents.filter(({ certificateArn }) => !aws.session.abandoned.has(certificateArn));
  if (dependents.length < 2 || staying.length === 0) return;
  aws.call.warn(
    `Another certificate still needs the record ${name}`,
    [
      "Certificates for one name share one validation record. Unless it comes back, those of these that remain cannot be issued or renewed:",
      ...staying.map(({ certificateArn, domainName }) => `  ${certificateArn} (${domainName})`),
    ].join("\n"),
  );
}
