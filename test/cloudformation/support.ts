import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CloudFormation, paginateDescribeStackEvents } from "@aws-sdk/client-cloudformation";
import { S3 } from "@aws-sdk/client-s3";
import { SSM } from "@aws-sdk/client-ssm";
import { type Aws, backend } from "../support/backend";

export const EXAMPLES = join(__dirname, "..", "..", "examples", "cloudformation");
export const example = (name) => readFileSync(join(EXAMPLES, name), "utf8");

export const ZONES = ["example.com=ZCOM", "example.net=ZNET"];

export const topic = (Properties = {}, more = {}) => ({ Type: "AWS::SNS::Topic", Properties, ...more });

export const certificate = (Properties, more = {}) => ({
  Type: "AWS::CertificateManager::Certificate",
  Properties,
  ...more,
});

/** One that validates by itself. */
export const validated = (DomainName: any = "www.example.com", properties = {}, more = {}) =>
  certificate(
    {
      DomainName,
      ValidationMethod: "DNS",
      DomainValidationOptions: [{ DomainName, HostedZoneId: "ZCOM" }],
      ...properties,
    },
    more,
  );

/** One that waits for its record. */
export const waiting = (DomainName: any = "wait.example.com", more = {}) =>
  certificate({ DomainName, ValidationMethod: "DNS" }, more);

export const failing = (more = {}) => certificate({ DomainName: "not a name" }, more);

export const BALANCER = { Type: "AWS::ElasticLoadBalancingV2::LoadBalancer" };

export const listener = (CertificateArn: any = { Ref: "Certificate" }) => ({
  Type: "AWS::ElasticLoadBalancingV2::Listener",
  Properties: {
    LoadBalancerArn: { Ref: "Balancer" },
    Protocol: "HTTPS",
    Port: 443,
    Certificates: [{ CertificateArn }],
  },
});

/** A template from text, from a whole template, or from its resources alone. */
export const body = (template) =>
  typeof template === "string" ? template : JSON.stringify(template.Resources ? template : { Resources: template });

export const parameters = (values) => ({
  Parameters: Object.entries(values).map(([ParameterKey, ParameterValue]) => ({ ParameterKey, ParameterValue })),
});

/** The real clients, and short ways to ask them about the stack called `site`. */
export function withStacks(aws: Aws) {
  const cfn = new CloudFormation(aws.config);
  const ids = new Map<string, string>();
  const idOf = (name) => ids.get(name) ?? name;
  const describe = async (name = "site") => (await cfn.describeStacks({ StackName: idOf(name) })).Stacks![0]!;
  const status = async (name = "site") => (await describe(name)).StackStatus!;
  const events = async (name = "site") => {
    const all: any[] = [];
    for await (const page of paginateDescribeStackEvents({ client: cfn }, { StackName: idOf(name) }))
      all.push(...page.StackEvents!);
    return all.reverse();
  };
  const resource = async (LogicalResourceId, name = "site") =>
    (await cfn.describeStackResource({ StackName: idOf(name), LogicalResourceId })).StackResourceDetail!;
  const physicalId = async (logicalId, name = "site") => (await resource(logicalId, name)).PhysicalResourceId!;
  return {
    ...aws,
    cfn,
    s3: new S3({ ...aws.config, forcePathStyle: true }),
    ssm: new SSM(aws.config),
    describe,
    status,
    events,
    resource,
    physicalId,
    in: (other) => withStacks(aws.as(other)),
    async create(template, { StackName = "site", ...input }: any = {}) {
      ids.set(StackName, (await cfn.createStack({ StackName, TemplateBody: body(template), ...input })).StackId!);
      return status(StackName);
    },
    async update(template, { StackName = "site", ...input }: any = {}) {
      await cfn.updateStack({ StackName, TemplateBody: body(template), ...input });
      return status(StackName);
    },
    async remove({ StackName = "site", ...input }: any = {}) {
      await cfn.deleteStack({ StackName, ...input });
      return status(StackName);
    },
    /** The status once the steps that take real time are over. */
    async settled(name = "site") {
      for (let since = ""; ; ) {
        const query = new URLSearchParams({ subject: (await describe(name)).StackId!, since });
        since = (await aws.control("GET", `wait?${query}`)).revision;
        if (!(await status(name)).endsWith("_IN_PROGRESS")) return status(name);
      }
    },
    /** The events of the last operation, oldest first. */
    async story(name = "site") {
      const all = await events(name);
      return all
        .slice(all.findLastIndex((event) => event.ResourceStatusReason === "User Initiated"))
        .map(({ LogicalResourceId, ResourceStatus, ResourceStatusReason = "" }) =>
          `${LogicalResourceId} ${ResourceStatus} ${ResourceStatusReason.replace(/^(Content of DNS|Placeholder).*/, "$1")}`.trim(),
        );
    },
    /** The reason of the first failure. */
    failure: async (name = "site") =>
      (await events(name)).find((event) => event.ResourceStatus.endsWith("_FAILED"))?.ResourceStatusReason,
    outputs: async (name = "site") =>
      Object.fromEntries(
        ((await describe(name)).Outputs ?? []).map((output) => [output.OutputKey, output.OutputValue]),
      ),
    findings: async (name = "site") => aws.explain((await describe(name)).StackId!),
    codes: async (name = "site") => (await aws.explain((await describe(name)).StackId!)).map(({ code }) => code),
    certificateOf: async (logicalId = "Certificate", name = "site") =>
      (await aws.acm.describeCertificate({ CertificateArn: await physicalId(logicalId, name) })).Certificate!,
    certificates: async () =>
      (await aws.acm.listCertificates({})).CertificateSummaryList!.map((summary) => summary.DomainName),
    records: async (HostedZoneId = "ZCOM") =>
      (await aws.route53.listResourceRecordSets({ HostedZoneId })).ResourceRecordSets!.filter(
        ({ Type }) => Type !== "NS" && Type !== "SOA",
      ),
    /** Does what people's scripts do: reads the records out of the events, and writes them. */
    async validateByHand(name = "site") {
      for (const { ResourceStatusReason = "" } of await events(name)) {
        const [, Name, Value] =
          ResourceStatusReason.match(/^Content of DNS Record is: \{Name: (.+),Type: CNAME,Value: (.+)\}$/) ?? [];
        if (!Name) continue;
        const ResourceRecordSet = { Name, Type: "CNAME" as const, TTL: 60, ResourceRecords: [{ Value }] };
        const HostedZoneId = Name.endsWith(".net.") ? "ZNET" : "ZCOM";
        await aws.route53.changeResourceRecordSets({
          HostedZoneId,
          ChangeBatch: { Changes: [{ Action: "UPSERT", ResourceRecordSet }] },
        });
      }
    },
  };
}

export async function stacks(options = {}) {
  const aws = await backend({ zone: ZONES, ...options });
  return { ...withStacks(aws), server: aws.server };
}
