// Invents a string by its attribute's name, well enough formed for the functions that configurations apply to it.
import { createHash } from "node:crypto";

/** The object that a value is invented for. */
export interface Subject {
  /** Without `data.`. */
  readonly type: string;
  /** The name that the user gave it, or one made up. */
  readonly name: string;
  /** The same seed gives the same values. */
  readonly seed: string;
  readonly partition: string;
  readonly account: string;
  readonly region: string;
}

interface Facts extends Subject {
  /** Differs from one attribute to the next. */
  hex(length: number): string;
}

type Maker = (facts: Facts) => string;

const ID_PREFIXES: Record<string, string> = {
  ami: "ami",
  default_security_group: "sg",
  default_subnet: "subnet",
  default_vpc: "vpc",
  ebs_volume: "vol",
  efs_file_system: "fs",
  eip: "eipalloc",
  image: "ami",
  volume: "vol",
  instance: "i",
  internet_gateway: "igw",
  launch_template: "lt",
  nat_gateway: "nat",
  network_acl: "acl",
  network_interface: "eni",
  route_table: "rtb",
  security_group: "sg",
  subnet: "subnet",
  vpc: "vpc",
  vpc_endpoint: "vpce",
};
const NAME_IS_ID =
  /^aws_(s3_bucket|iam_(role|user|group|instance_profile)|lambda_function|dynamodb_table|cloudwatch_log_group|ecr_repository|eks_cluster|ssm_parameter|autoscaling_group)$/;
const ARN_IS_ID =
  /^aws_(a?lb(_target_group|_listener_rule)?|iam_policy|sns_topic|ecs_(cluster|service)|secretsmanager_secret)$/;

const regional =
  (service: string, resource: Maker): Maker =>
  (facts) =>
    `arn:${facts.partition}:${service}:${facts.region}:${facts.account}:${resource(facts)}`;
const worldwide =
  (service: string, resource: Maker): Maker =>
  (facts) =>
    regional(service, resource)({ ...facts, region: "" });

/** By type, less its `aws_`. The first match wins. */
const ARNS: readonly (readonly [RegExp, Maker])[] = [
  [/^s3_bucket$/, ({ partition, name }) => `arn:${partition}:s3:::${name}`],
  [/^iam_/, worldwide("iam", ({ type, name }) => `${type.slice("aws_iam_".length).replaceAll("_", "-")}/${name}`)],
  [/^cloudfront_/, worldwide("cloudfront", ({ type, name }) => `${kindOf(type)}/${name}`)],
  [/^a?lb$/, regional("elasticloadbalancing", ({ name, hex }) => `loadbalancer/app/${name}/${hex(16)}`)],
  [/^a?lb_target_group$/, regional("elasticloadbalancing", ({ name, hex }) => `targetgroup/${name}/${hex(16)}`)],
  [/^lambda_function$/, regional("lambda", ({ name }) => `function:${name}`)],
  [/^cloudwatch_log_group$/, regional("logs", ({ name }) => `log-group:${name}`)],
  [/^sns_topic$/, regional("sns", ({ name }) => name)],
  [/^sqs_queue$/, regional("sqs", ({ name }) => name)],
];

/** By attribute name. The first match wins. */
const STRINGS: readonly (readonly [RegExp, Maker])[] = [
  [/^id$/, idOf],
  [/^arn$/, arnOf],
  [/^(name|bucket|function_name|identifier)$/, ({ name }) => name],
  [/arns?$/, (facts) => `${arnOf(facts)}/${facts.hex(8)}`],
  [/(^|_)(account|owner|registry)(_ids?)?$/, ({ account }) => account],
  [/(^|_)regions?$/, ({ region }) => region],
  [/availability_zones?$/, ({ region }) => `${region}a`],
  [/zone_id$/, ({ hex }) => `Z${hex(13).toUpperCase()}`],
  [/ipv6_cidr/, ({ hex }) => `2001:db8:${hex(4)}:ff00::/56`],
  [/cidr(_blocks?|s)?$/, ({ hex }) => `10.${Number.parseInt(hex(2), 16)}.0.0/16`],
  [/ipv6_address(es)?$/, ({ hex }) => `2001:db8::${hex(4)}`],
  [/public_ips?$/, ({ hex }) => `203.0.113.${1 + (Number.parseInt(hex(2), 16) % 254)}`],
  [
    /(^|_)ip(s|_address(es)?)?$/,
    ({ hex }) => `10.0.${Number.parseInt(hex(2), 16)}.${10 + Number.parseInt(hex(1), 16)}`,
  ],
  [/^repository_url$/, (facts) => `${hostOf(facts)}/${facts.name}`],
  [/(^|_)(url|uri|issuer)$|^api_endpoint$/, (facts) => `https://${hostOf(facts)}`],
  [/^endpoint$/, (facts) => (facts.type.startsWith("aws_eks") ? "https://" : "") + hostOf(facts)],
  [/(dns|dns_name|domain|domain_name|fqdn|hostname|endpoint|address|name_servers)$/, hostOf],
  [/(json|policy|document|secret_string)$/, () => "{}"],
  [/(^|_)(date|time|timestamp|at|modified)$/, () => "2020-01-01T00:00:00Z"],
  [/(^|_)(version|revision)$/, () => "1"],
  [/(^data|base64|base64sha256|_hash)$/, ({ hex }) => Buffer.from(hex(32)).toString("base64")],
];

export function inventString(attribute: string, subject: Subject): string {
  // An id that is the ARN must be the same ARN.
  const key = attribute === "id" ? "arn" : attribute;
  const digest = createHash("sha256").update(`${subject.seed} ${key}`).digest("hex");
  const facts = { ...subject, hex: (length: number) => digest.slice(0, length) };
  const make = STRINGS.find(([pattern]) => pattern.test(attribute))?.[1];
  if (make) return make(facts);
  const owner = attribute === "ids" ? subject.type.replace(/s$/, "") : attribute.replace(/_ids?$/, "");
  const prefix = Object.entries(ID_PREFIXES).find(([kind]) => `_${owner}`.endsWith(`_${kind}`))?.[1];
  return prefix && owner !== attribute ? `${prefix}-${facts.hex(17)}` : `placeholder-${facts.hex(8)}`;
}

function idOf(facts: Facts): string {
  if (NAME_IS_ID.test(facts.type)) return facts.name;
  if (ARN_IS_ID.test(facts.type)) return arnOf(facts);
  return `${ID_PREFIXES[facts.type.slice("aws_".length)] ?? "placeholder"}-${facts.hex(17)}`;
}

function arnOf(facts: Facts): string {
  const bare = facts.type.slice("aws_".length);
  const make = ARNS.find(([pattern]) => pattern.test(bare))?.[1];
  if (make) return make(facts);
  if (bare in ID_PREFIXES) return regional("ec2", () => `${bare.replaceAll("_", "-")}/${idOf(facts)}`)(facts);
  return regional(bare.replace(/_.*/, ""), ({ type, name }) => `${kindOf(type)}/${name}`)(facts);
}

/** `aws_ecs_task_definition` is a `task-definition`. */
function kindOf(type: string): string {
  return type.replace(/^aws_([^_]+_)?/, "").replaceAll("_", "-");
}

/** Under a top-level domain that never resolves, so that nothing real is reached through a placeholder. */
function hostOf({ hex, region }: Facts): string {
  return `placeholder-${hex(8)}.${region}.localacm.invalid`;
}
