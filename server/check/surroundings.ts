// What the account holds before the template is deployed into it.

import { canonicalName } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import type { Call } from "../aws/operation";
import { Stacks } from "../cloudformation/stacks";
import type { Template } from "../cloudformation/template/template";
import { ensureGivenZone } from "../route53/given-zones";
import { Buckets } from "../s3/buckets";
import { ParameterStore } from "../ssm/parameter-store";
import type { CheckOptions } from "./report";

export const TEMPLATE_BUCKET = "nested-templates";

const ZONE_TYPE = "AWS::Route53::HostedZone::Id";

/** Values for the types of parameter that have no bearing on a certificate. */
const STAND_INS: Record<string, string> = {
  "AWS::EC2::Image::Id": "ami-0123456789abcdef0",
  "AWS::EC2::Instance::Id": "i-0123456789abcdef0",
  "AWS::EC2::KeyPair::KeyName": "key",
  "AWS::EC2::SecurityGroup::Id": "sg-0123456789abcdef0",
  "AWS::EC2::Subnet::Id": "subnet-0123456789abcdef0",
  "AWS::EC2::VPC::Id": "vpc-0123456789abcdef0",
};

export class Surroundings {
  private readonly zoneIds = new Map<string, string>();

  /** Needs a transaction. */
  constructor(
    call: Call,
    private readonly options: CheckOptions,
    nestedTemplates: ReadonlyMap<string, string>,
  ) {
    const { world, account } = call;
    for (const zone of options.zones.map((given) => ensureGivenZone(world, account, given)))
      this.zoneIds.set(zone.name, zone.id);
    for (const [name, value] of options.ssm) world.use(ParameterStore).put(call, name, "String", this.fill(value));
    const outputs = [...options.exports].map(([name, value]) => ({
      OutputKey: name,
      OutputValue: this.fill(value),
      ExportName: name,
    }));
    world.use(Stacks).open(call, "given-exports", { outputs });
    world.use(Buckets).create(call, TEMPLATE_BUCKET);
    for (const [key, body] of nestedTemplates) {
      const bytes = Buffer.from(body);
      world
        .use(Buckets)
        .put({ bucket: TEMPLATE_BUCKET, key, size: bytes.length, etag: "", content: bytes.toString("base64") });
    }
  }

  /** The values to deploy with, and which of them were not given but chosen, where the choice is plain. */
  parameters({ parameters }: Template): { values: Map<string, string>; assumed: Map<string, string> } {
    const values = new Map([...this.options.parameters].map(([name, value]) => [name, this.fill(value)]));
    const stranger = [...values.keys()].find((name) => !parameters.has(name));
    if (stranger !== undefined) {
      throw new UserError(
        `The template has no parameter ${quote(stranger)}. It has: ${[...parameters.keys()].join(", ") || "none"}.`,
      );
    }
    const open = [...parameters].filter(([name, { declared }]) => !values.has(name) && declared.Default === undefined);
    const [zone, ...otherZones] = this.zoneIds.keys();
    const isPlain =
      zone && otherZones.length === 0 && open.filter(([, { itemType }]) => itemType === ZONE_TYPE).length === 1;
    const assumed = new Map<string, string>();
    const missing: string[] = [];
    for (const [name, { itemType, isList, fromStore }] of open) {
      const isZone = itemType === ZONE_TYPE;
      const value = isZone && isPlain ? `{zone:${zone}}` : STAND_INS[itemType];
      if (value === undefined || fromStore) {
        missing.push(`--parameter ${name}=${isZone || /zone.*id/i.test(name) ? "'{zone:NAME}'" : "VALUE"}`);
        continue;
      }
      // Templates pick the second or third of a list of subnets.
      assumed.set(name, isList && !isZone ? [..."012"].map((last) => value.replace(/0$/, last)).join() : value);
      values.set(name, this.fill(assumed.get(name) as string));
    }
    if (missing.length === 0) return { values, assumed };
    const zoneHint = missing.some((flag) => flag.includes("{zone:")) ? ", with a --zone NAME for each zone" : "";
    throw new UserError(`Some parameters have no value. Add ${missing.join(" ")}${zoneHint}.`);
  }

  private fill(value: string): string {
    return value.replace(/\{zone:([^{}]*)\}/g, (whole, name: string) => {
      const id = this.zoneIds.get(canonicalName(name));
      if (id === undefined) throw new UserError(`${quote(whole)} names no zone. Add --zone ${name}.`);
      return id;
    });
  }
}
