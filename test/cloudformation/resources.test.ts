import { temporaryFolder } from "../support/tools";
import { BALANCER, example, listener, stacks, validated } from "./support";

const ARN = { Ref: "Certificate" };
const NAME = "www.example.com";
const OWN_BALANCER = /^arn:aws:elasticloadbalancing:us-east-1:0{12}:loadbalancer\//;
const HIDDEN_DISTRIBUTION = /^arn:aws:cloudfront::(?!0{12})\d{12}:distribution\//;

const record = (Name, Type, ResourceRecords, more = {}) => ({ Name, Type, TTL: 60, ResourceRecords, ...more });
const recordSet = (properties) => ({
  Type: "AWS::Route53::RecordSet",
  Properties: { HostedZoneName: "example.com.", ...properties },
});
const beanstalk = (Namespace, OptionName, Value) => ({
  ApplicationName: "app",
  OptionSettings: [{ Namespace, OptionName, Value }],
});

/** For each: its properties for a certificate, an attribute and its shape, and what InUseBy shows. */
const USERS: [string, (arn) => object, string, RegExp, RegExp][] = [
  [
    "ElasticLoadBalancing::LoadBalancer",
    (arn) => ({
      LoadBalancerName: "web",
      Listeners: [{ Protocol: "HTTP" }, { Protocol: "https", SSLCertificateId: arn }],
    }),
    "DNSName",
    /^web-\d+\.us-east-1\.elb\.amazonaws\.com$/,
    /:loadbalancer\/web$/,
  ],
  [
    "ElasticLoadBalancingV2::ListenerCertificate",
    (arn) => ({
      ListenerArn: "arn:aws:elasticloadbalancing:us-east-1:000000000000:listener/app/web/0123/4567",
      Certificates: [{ CertificateArn: arn }],
    }),
    "Id",
    /^site-User-/,
    /:loadbalancer\/app\/web\/0123$/,
  ],
  [
    "ApiGateway::DomainName",
    (arn) => ({ DomainName: NAME, CertificateArn: arn }),
    "DistributionDomainName",
    /^d\w{13}\.cloudfront\.net$/,
    HIDDEN_DISTRIBUTION,
  ],
  [
    "ApiGateway::DomainName",
    (arn) => ({ DomainName: NAME, RegionalCertificateArn: arn, EndpointConfiguration: { Types: ["REGIONAL"] } }),
    "RegionalDomainName",
    /^d-\w{10}\.execute-api\.us-east-1\.amazonaws\.com$/,
    /:loadbalancer\/app\/prod-iad-1-cdtls-/,
  ],
  [
    "ElasticBeanstalk::Environment",
    (arn) => beanstalk("aws:elbv2:listener:443", "SSLCertificateArns", arn),
    "EndpointURL",
    /^awseb-.*\.elb\./,
    /:loadbalancer\/app\/awseb-/,
  ],
  [
    "ElasticBeanstalk::Environment",
    (arn) => beanstalk("aws:elb:listener:443", "SSLCertificateId", arn),
    "EndpointURL",
    /^awseb-.*\.elb\./,
    OWN_BALANCER,
  ],
  [
    "Cognito::UserPoolDomain",
    (arn) => ({ UserPoolId: "pool", Domain: NAME, CustomDomainConfig: { CertificateArn: arn } }),
    "CloudFrontDistribution",
    /\.cloudfront\.net$/,
    HIDDEN_DISTRIBUTION,
  ],
];

test.each(USERS)(
  "AWS::%s holds its certificate, moves to a new one, refuses a bad one and lets go",
  async (type, propertiesFor, attribute, shape, holder) => {
    const aws = await stacks();
    const template = (name, arn: any = ARN) => ({
      Resources: {
        Apex: recordSet(record("example.com", "A", ["192.0.2.1"])),
        Certificate: validated(name),
        User: { Type: `AWS::${type}`, Properties: propertiesFor(arn), DependsOn: "Apex" },
      },
      Outputs: { Value: { Value: { "Fn::GetAtt": ["User", attribute] } } },
    });
    expect(await aws.create(template(NAME))).toBe("CREATE_COMPLETE");
    const [{ InUseBy }, outputs] = [await aws.certificateOf(), await aws.outputs()];
    expect([InUseBy![0], outputs.Value]).toEqual([expect.stringMatching(holder), expect.stringMatching(shape)]);

    expect(await aws.update(template("*.example.com"))).toBe("UPDATE_COMPLETE");
    expect(await aws.update(template("*.example.com", "arn:aws:acm:eu-west-1:000000000000:certificate/far"))).toBe(
      "UPDATE_ROLLBACK_COMPLETE",
    );
    expect([await aws.codes(), await aws.outputs(), await aws.certificates()]).toEqual([
      ["WRONG_REGION"],
      outputs,
      ["*.example.com"],
    ]);
    expect((await aws.certificateOf()).InUseBy).toEqual(InUseBy);
    expect([await aws.remove(), await aws.certificates()]).toEqual(["DELETE_COMPLETE", []]);
  },
);

test("an HTTPS listener needs a certificate", async () => {
  const aws = await stacks();
  await aws.create({ Balancer: BALANCER, Listener: listener({ Ref: "AWS::NoValue" }) });
  expect(await aws.failure()).toBe("A certificate must be specified for HTTPS listeners");
});

test("under AWS's pace a deletion outwaits a load balancer, but fails once after API Gateway", async () => {
  const aws = await stacks({ pace: "aws" });
  const Domain = {
    Type: "AWS::ApiGatewayV2::DomainName",
    Properties: { DomainName: NAME, DomainNameConfigurations: [{ CertificateArn: ARN }] },
  };
  await aws.create({ Certificate: validated(), Balancer: BALANCER, Listener: listener() });
  await aws.create({ Certificate: validated(), Domain }, { StackName: "api" });
  const afterRemoving = async () => {
    await aws.advance("10m");
    for (const StackName of ["site", "api"]) await aws.remove({ StackName });
    await aws.advance("2m");
    return [await aws.status(), await aws.status("api")];
  };
  expect(await afterRemoving()).toEqual(["DELETE_COMPLETE", "DELETE_FAILED"]);
  expect(await aws.findings("api")).toMatchObject([
    { code: "IN_USE", fix: expect.stringContaining("Wait, then delete again") },
  ]);
  expect(await afterRemoving()).toEqual(["DELETE_COMPLETE", "DELETE_COMPLETE"]);
});

describe("records", () => {
  const written = async (aws) =>
    (await aws.records()).map(({ Name, Type, ResourceRecords }) => `${Name} ${Type} ${ResourceRecords[0].Value}`);

  test("a set changes in place or by its name, and a group as one batch", async () => {
    const aws = await stacks();
    const group = (...RecordSets) => ({
      Type: "AWS::Route53::RecordSetGroup",
      Properties: { HostedZoneId: "ZCOM", RecordSets },
    });
    await aws.create({
      One: recordSet(record("*.example.com.", "A", ["192.0.2.1"])),
      Many: group(record("b.example.com", "TXT", ['"b"'])),
    });
    expect(await aws.physicalId("One")).toBe("*.example.com");
    await aws.update({
      One: recordSet(record("*.example.com.", "CNAME", ["x.test"])),
      Many: group(record("c.example.com", "TXT", ['"c"'])),
    });
    expect((await written(aws)).sort()).toEqual(["\\052.example.com. CNAME x.test", 'c.example.com. TXT "c"']);
    await aws.update({ One: recordSet(record("a.example.com", "A", ["192.0.2.2"])) });
    expect(await written(aws)).toEqual(["a.example.com. A 192.0.2.2"]);
  });

  test("one that exists already fails, and is left alone", async () => {
    const aws = await stacks();
    const template = { One: recordSet(record("a.example.com", "A", ["192.0.2.1"])) };
    await aws.create(template, { StackName: "first" });
    expect(await aws.create(template)).toBe("ROLLBACK_COMPLETE");
    expect(await aws.failure()).toContain("but it already exists");
    expect(await written(aws)).toHaveLength(1);
  });

  test("a zone's name needs its final dot", async () => {
    const aws = await stacks();
    await aws.create({
      One: recordSet(record("a.example.com", "A", ["192.0.2.1"], { HostedZoneName: "example.com" })),
    });
    expect(await aws.failure()).toBe("No hosted zones named example.com found");
    expect((await aws.findings())[0].fix).toBe("Write HostedZoneName with its final dot: example.com.");
  });

  test("a new zone below a hosted one validates once the stack has delegated it", async () => {
    const aws = await stacks();
    const DomainValidationOptions = [{ DomainName: "sub.example.com", HostedZoneId: { Ref: "Zone" } }];
    const Properties = { Name: "sub.example.com", HostedZoneTags: [{ Key: "a", Value: "b" }] };
    const template = {
      Zone: { Type: "AWS::Route53::HostedZone", Properties },
      Certificate: validated("sub.example.com", { DomainValidationOptions }),
    };
    expect(await aws.create(template, { StackName: "undelegated" })).toBe("CREATE_IN_PROGRESS");
    const Delegation = recordSet(record("sub.example.com", "NS", { "Fn::GetAtt": "Zone.NameServers" }));
    expect(await aws.create({ ...template, Delegation })).toBe("CREATE_COMPLETE");
    const tags = await aws.route53.listTagsForResource({
      ResourceType: "hostedzone",
      ResourceId: await aws.physicalId("Zone"),
    });
    expect(tags.ResourceTagSet?.Tags).toEqual(Properties.HostedZoneTags);
  });
});

test("a private CA whose key was still being made is finished after a restart", async () => {
  const dataDir = temporaryFolder();
  const first = await stacks({ dataDir });
  expect(await first.create(example("private-ca.yaml"))).toBe("CREATE_IN_PROGRESS");
  await first.server.close();
  expect(await (await stacks({ dataDir })).settled()).toBe("CREATE_COMPLETE");
});
