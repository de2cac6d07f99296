import { BALANCER, body, certificate, listener, parameters, stacks, topic, validated } from "./support";

const TOPIC = "Resources: {A: {Type: AWS::SNS::Topic}}";
const withProperty = (value) => `Resources:\n  A:\n    Type: AWS::SNS::Topic\n    Properties:\n      X: ${value}\n`;
const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`R${at}`, make(at)]));

test("every function gives its value", async () => {
  const aws = (await stacks()).in({ region: "eu-west-1" });
  await aws.ssm.putParameter({ Name: "/colour", Type: "String", Value: "green" });
  const values = {
    Pseudo: [
      '!Sub "${AWS::Partition} ${AWS::Region} ${AWS::AccountId} ${AWS::StackName} ${AWS::URLSuffix}"',
      "aws eu-west-1 000000000000 site amazonaws.com",
    ],
    Sub: ['!Sub ["${a}-${Size}-${Bucket.Arn}-${!kept}", {a: !Ref Bucket}]', "logs-007-arn:aws:s3:::logs-${kept}"],
    Join: ['!Join ["+", [a, !Ref AWS::NoValue, !If [Big, b, !Ref AWS::NoValue], c]]', "a+c"],
    List: ['!Join ["|", !Ref Names]', "x|y|"],
    Select: ['!Select [2, !Split [":", !GetAtt Bucket.Arn]]', "s3"],
    LongGetAtt: ["{Fn::GetAtt: [Database, Endpoint.Port]}", "5432"],
    Dotted: ["{Fn::GetAtt: Database.Endpoint.Port}", "5432"],
    Map: ["!Select [1, !FindInMap [ByRegion, !Ref AWS::Region, list]]", "two"],
    Lazy: ["!If [Small, fine, !FindInMap [ByRegion, nowhere, list]]", "fine"],
    Zones: ['!Join [" ", !GetAZs ""]', "eu-west-1a eu-west-1b eu-west-1c"],
    Cidr: ["!Select [1, !Cidr [!GetAtt Network.CidrBlock, 4, 8]]", "10.9.1.0/24"],
    Base64: ["!Base64 hé", "aMOp"],
    Stored: ["!Ref Colour", "green"],
    Dynamic: ["!GetAtt Copy.Value", "is green"],
    Odd: ["!Ref constructor", "fine"],
  };
  const template = `
AWSTemplateFormatVersion: 2010-09-09
Parameters:
  Size: {Type: Number, Default: 007, MinValue: 1}
  Names: {Type: CommaDelimitedList, Default: "x , y,"}
  Colour: {Type: "AWS::SSM::Parameter::Value<String>", Default: /colour}
  Image: {Type: "AWS::SSM::Parameter::Value<AWS::EC2::Image::Id>", Default: /aws/service/ami-amazon-linux-latest/x}
  constructor: {Type: String, Default: fine}
Rules:
  Green: {Assertions: [{Assert: !Contains [[green, blue], !Ref Colour]}]}
Mappings:
  ByRegion: {eu-west-1: {list: [one, two]}}
Conditions:
  Small: !Not [!Condition Big]
  Big: !And [!Equals [true, "true"], !Or [!Equals [!Ref Size, 100], !Equals [a, b]]]
Resources:
  Bucket: {Type: AWS::S3::Bucket, Properties: {BucketName: logs, Policy: {Condition: {Bool: {a: b}}}}}
  Database: {Type: AWS::RDS::DBInstance, Properties: {Engine: postgres}}
  Network: {Type: AWS::EC2::VPC, Properties: {CidrBlock: 10.9.0.0/16}}
  Copy: {Type: AWS::SSM::Parameter, Properties: {Type: String, Value: "is {{resolve:ssm:/colour}}"}}
  Absent: {Type: AWS::SNS::Topic, Condition: Big}
Outputs:
  Hidden: {Condition: Big, Value: !Ref Absent}
${Object.entries(values)
  .map(([name, [value]]) => `  ${name}:\n    Value: ${value}`)
  .join("\n")}
`;
  expect(await aws.create(`\uFEFF${template.replaceAll("\n", "\r\n")}`)).toBe("CREATE_COMPLETE");
  expect(await aws.outputs()).toEqual(
    Object.fromEntries(Object.entries(values).map(([name, [, value]]) => [name, value])),
  );
  expect((await aws.describe()).Parameters![3]!.ResolvedValue).toMatch(/^ami-[0-9a-f]{17}$/);
  await expect(aws.resource("Absent")).rejects.toThrow("does not exist");
});

test("the language extensions write out loops", async () => {
  const aws = await stacks();
  const template = `
Transform: AWS::LanguageExtensions
Parameters:
  Names: {Type: CommaDelimitedList, Default: "a.example.com,b.example.com"}
Mappings:
  Zones: {a.example.com: {id: ZCOM}}
Resources:
  Fn::ForEach::Certificates:
    - Name
    - !Ref Names
    - For&{Name}:
        Type: AWS::CertificateManager::Certificate
        Properties:
          DomainName: !Ref Name
          ValidationMethod: DNS
          DomainValidationOptions:
            - DomainName: !Sub \${Name}
              HostedZoneId: !FindInMap [Zones, !Ref Name, id, DefaultValue: ZCOM]
Outputs:
  Arn: {Value: !Ref Forbexamplecom}
  Json: {Value: {Fn::ToJsonString: {count: {Fn::Length: !Ref Names}}}}
`;
  expect(await aws.create(template)).toBe("CREATE_COMPLETE");
  expect(await aws.certificates()).toEqual(["a.example.com", "b.example.com"]);
  expect(await aws.outputs()).toEqual({ Arn: await aws.physicalId("Forbexamplecom"), Json: '{"count":"2"}' });
  expect(await aws.findings()).toEqual([]);
});

test("placeholders have stable values of the right shape, and say what they are", async () => {
  const aws = await stacks();
  const shapes: [string, string, RegExp][] = [
    ["S3::Bucket", "RegionalDomainName", /^site-r0-[a-z0-9]{12}\.s3\.us-east-1\.amazonaws\.com$/],
    ["IAM::Role", "Arn", /^arn:aws:iam::000000000000:role\/site-R1-[A-Z0-9]{12}$/],
    ["Lambda::Function", "Arn", /^arn:aws:lambda:us-east-1:000000000000:function:site-R2-/],
    ["EC2::SecurityGroup", "GroupId", /^sg-[0-9a-f]{17}$/],
    ["SQS::Queue", "", /^https:\/\/sqs\.us-east-1\.amazonaws\.com\/000000000000\/site-R4-/],
    [
      "ElasticLoadBalancingV2::TargetGroup",
      "",
      /^arn:aws:elasticloadbalancing:us-east-1:0{12}:targetgroup\/[\w-]+\/[0-9a-f]{16}$/,
    ],
    ["Cognito::UserPool", "", /^us-east-1_\w{9}$/],
    ["KMS::Key", "Arn", /^arn:aws:kms:us-east-1:0{12}:key\/[0-9a-f-]{36}$/],
    ["Future::Widget", "WidgetArn", /^arn:aws:future:us-east-1:0{12}:widget\/site-R8-/],
  ];
  const template = (Description) => ({
    Resources: many(shapes.length, (at) => ({ Type: `AWS::${shapes[at]![0]}`, Properties: { Description } })),
    Outputs: many(shapes.length, (at) => ({
      Value: shapes[at]![1] ? { "Fn::GetAtt": [`R${at}`, shapes[at]![1]] } : { Ref: `R${at}` },
    })),
  });
  await expect(aws.create(template("a"))).rejects.toMatchObject({
    name: "InsufficientCapabilitiesException",
    message: "Requires capabilities : [CAPABILITY_IAM]",
  });
  await aws.create(template("a"), { Capabilities: ["CAPABILITY_IAM"] });
  const outputs = await aws.outputs();
  expect(Object.values(outputs)).toEqual(shapes.map(([, , shape]) => expect.stringMatching(shape)));
  expect(await aws.update(template("b"), { Capabilities: ["CAPABILITY_IAM"] })).toBe("UPDATE_COMPLETE");
  expect(await aws.outputs()).toEqual(outputs);
  expect((await aws.resource("R0")).ResourceStatusReason).toBe("Placeholder: localacm does not model this type.");
  expect(await aws.findings()).toEqual([]);
});

test("what could hide a hang is named", async () => {
  const aws = await stacks();
  const template = {
    Transform: "AWS::Serverless-2016-10-31",
    Globals: {},
    Resources: {
      Custom: { Type: "Custom::Certificate", Properties: { ServiceToken: "x" } },
      Nested: { Type: "AWS::CloudFormation::Stack", Properties: { TemplateURL: "https://nowhere.invalid/bucket/key" } },
    },
    Outputs: { Implied: { Value: { "Fn::Sub": "${ServerlessRestApi} ${Nested.Outputs.Arn}" } } },
  };
  expect(await aws.create(template)).toBe("CREATE_COMPLETE");
  expect((await aws.describe()).StackStatusReason).toContain("[AWS::Serverless-2016-10-31]");
  expect((await aws.resource("Custom")).ResourceStatusReason).toContain("On AWS it may wait or fail.");
  expect(await aws.findings()).toMatchObject(
    ["Custom", "Nested", "AWS::Serverless-2016-10-31"].map((domain) => ({ code: "NOT_MODELLED", domain })),
  );
});

describe("a template that is refused leaves no stack", () => {
  const laughs = [..."bcdefghijk"].map((name, at) => `  ${name}: &${name} [${Array(9).fill(`*${"abcdefghij"[at]}`)}]`);
  const doubling = Array.from({ length: 12 }).reduce(
    (inner) => ({ "Fn::Sub": ["${a}".repeat(10), { a: inner }] }),
    "ha",
  );
  const loops = [..."abcdefgh"].reduce(
    (inner, name) => ({ [`Fn::ForEach::${name}`]: [name, [..."0123456789"], inner] }),
    {} as any,
  );
  const withParameter = (declaration) => `Parameters:\n  P: {${declaration}}\n${TOPIC}`;
  const cases: [string, unknown, string | RegExp][] = [
    ["broken JSON", '{"Resources":\n {"A" 1}}', "Template format error: JSON not well-formed. (line 2, column 7)"],
    ["broken YAML", "Resources:\n  A: b: c\n", "Template format error: YAML not well-formed. (line 2, column 6)"],
    ["plain text", "hello", "Template format error: unsupported structure."],
    ["no resources", "Resources: {}", "Template format error: At least one Resources member must be defined."],
    [
      "a null",
      withProperty(""),
      "Template format error: [/Resources/A/Properties/X] 'null' values are not allowed in templates",
    ],
    ["a stray section", `${TOPIC}\nOutput: {}`, "Invalid template property or properties [Output]"],
    [
      "no type",
      "Resources: {A: {}}",
      "Template format error: [/Resources/A] Every Resources object must contain a Type member.",
    ],
    [
      "a misspelt type",
      { A: { Type: "AWS::CertificateManager::Certficate" } },
      "Template format error: Unrecognized resource types: [AWS::CertificateManager::Certficate]",
    ],
    ["a bad name", { "my-topic": topic() }, "Template format error: Resource name my-topic is non alphanumeric."],
    [
      "a loose reference",
      withProperty("!Ref toString"),
      "Template format error: Unresolved resource dependencies [toString] in the Resources block of the template",
    ],
    [
      "a reference to what a condition removes",
      {
        Conditions: { No: { "Fn::Equals": ["a", "b"] } },
        Resources: { A: topic({}, { Condition: "No" }), B: topic({ X: { Ref: "A" } }) },
      },
      "Template format error: Unresolved resource dependencies [A] in the Resources block of the template",
    ],
    [
      "a cycle",
      { A: topic({ X: { "Fn::Sub": "${B}" } }), B: topic({}, { DependsOn: ["A"] }), C: topic({}, { DependsOn: "A" }) },
      "Circular dependency between resources: [A, B]",
    ],
    [
      "a cycle of conditions",
      `Conditions: {X: !Not [!Condition Y], Y: !Not [!Condition X]}\n${TOPIC}`,
      "Template format error: Circular dependency between conditions: [X, Y]",
    ],
    [
      "a resource in a condition",
      `Conditions: {X: !Equals [!Ref A, b]}\n${TOPIC}`,
      /Cannot reference resources in the Conditions block/,
    ],
    [
      "a certificate's Arn",
      { A: validated(), B: topic({ X: { "Fn::GetAtt": "A.Arn" } }) },
      "Template error: resource A does not support attribute type Arn in Fn::GetAtt",
    ],
    [
      "a bad look-up",
      `Mappings: {M: {a: {b: c}}}\n${withProperty("!FindInMap [M, a, z]")}`,
      "Template error: Unable to get mapping for M::a::z",
    ],
    [
      "an unknown function",
      withProperty("!Joyn [a, [b]]"),
      "Template error: Encountered unsupported function: Fn::Joyn",
    ],
    ["a missing parameter", withParameter("Type: String"), "Parameters: [P] must have values"],
    [
      "a value not allowed",
      withParameter("Type: String, Default: c, AllowedValues: [a, b]"),
      "Parameter 'P' must be one of AllowedValues",
    ],
    ["a bad item", withParameter('Type: "List<Number>", Default: "1,x"'), "Parameter 'P' must be a number."],
    [
      "a broken constraint",
      withParameter("Type: String, Default: c, MinLength: 2, ConstraintDescription: too short"),
      "Parameter P failed to satisfy constraint: too short",
    ],
    [
      "a missing SSM parameter",
      withParameter('Type: "AWS::SSM::Parameter::Value<String>", Default: /x'),
      "Unable to fetch parameters [/x] from parameter store for this account.",
    ],
    [
      "a broken rule",
      `Rules: {R: {Assertions: [{Assert: !Equals [!Ref AWS::Region, x], AssertDescription: only x}]}}\n${TOPIC}`,
      /assertion error: only x$/,
    ],
    [
      "a pattern that never ends",
      withParameter(`Type: String, Default: ${"a".repeat(60)}b, AllowedPattern: "(a+)+"`),
      "Template format error: The AllowedPattern of parameter 'P' takes too long to match.",
    ],
    [
      "501 resources",
      many(501, () => topic()),
      "Template format error: Number of resources, 501, is greater than maximum allowed, 500",
    ],
    ["too many bytes", `${TOPIC}\n#${"é".repeat(26_000)}`, /Member must have length less than or equal to 51200$/],
    ["deep JSON", `{"a":${"[".repeat(50_000)}`, /nested more than 100 levels deep\. \(line 1, column 105\)/],
    ["deep YAML", `a:\n  ${"- ".repeat(25_000)}`, /nested more than 100 levels deep\. \(line 2, column \d+\)/],
    [
      "aliases that explode",
      `${TOPIC}\nMetadata:\n  a: &a lol\n${laughs.join("\n")}`,
      /YAML aliases make the template too large\. \(line 9, column \d+\)/,
    ],
    ["an alias inside itself", `${TOPIC}\nMetadata: &a [*a]`, /YAML not well-formed\. \(line 2, column 15\)/],
    [
      "functions that explode",
      { A: topic({ X: doubling }) },
      "Template error: a function's result is larger than 1 MB",
    ],
    [
      "loops that explode",
      { Transform: "AWS::LanguageExtensions", Resources: loops },
      /Fn::ForEach makes the template too large/,
    ],
  ];

  test.each(cases)("%s", async (_case, template, message) => {
    const aws = await stacks();
    await expect(aws.create(template)).rejects.toMatchObject({
      name: "ValidationError",
      message: typeof message === "string" ? message : expect.stringMatching(message),
    });
    expect((await aws.cfn.listStacks({})).StackSummaries).toEqual([]);
  });
});

test("ValidateTemplate and GetTemplateSummary outline a template without its parameters' values", async () => {
  const aws = await stacks();
  const TemplateBody = body({
    Description: "<a & b>",
    Parameters: { P: { Type: "String", NoEcho: true, AllowedValues: ["a"] } },
    Resources: {
      Role: { Type: "AWS::IAM::Role", Properties: { RoleName: { Ref: "P" } } },
      Bad: certificate({ Nonsense: 1 }),
    },
  });
  const outline = {
    Description: "<a & b>",
    Capabilities: ["CAPABILITY_NAMED_IAM"],
    Parameters: [{ ParameterKey: "P", NoEcho: true }],
  };
  expect(await aws.cfn.validateTemplate({ TemplateBody })).toMatchObject(outline);
  const summary = await aws.cfn.getTemplateSummary({ TemplateBody });
  expect(summary).toMatchObject({
    ...outline,
    ResourceTypes: ["AWS::IAM::Role", "AWS::CertificateManager::Certificate"],
  });
  expect(summary.Parameters![0]).toMatchObject({
    ParameterType: "String",
    ParameterConstraints: { AllowedValues: ["a"] },
  });
  await expect(aws.cfn.validateTemplate({ TemplateBody: withProperty("!Ref B") })).rejects.toThrow(
    "Unresolved resource dependencies [B]",
  );
});

test("a hosted zone that does not exist fails its parameter", async () => {
  const aws = await stacks();
  await aws.create(
    `Parameters: {Zone: {Type: "AWS::Route53::HostedZone::Id"}}\n${TOPIC}`,
    parameters({ Zone: "ZNONE" }),
  );
  expect(await aws.story()).toContain(
    "site ROLLBACK_IN_PROGRESS Parameter validation failed: parameter value ZNONE for parameter name Zone does not exist. Rollback requested by user.",
  );
});

test("a NoEcho value shows in no event, parameter or finding", async () => {
  const aws = await stacks();
  const Resources = {
    Encoded: topic({ TopicName: { Ref: "Secret" }, X: { "Fn::Base64": { Ref: "Secret" } } }),
    Echo: topic({ X: { Ref: "Encoded" } }),
    Bad: certificate(
      { DomainName: { "Fn::Sub": "${Secret}.example.net" }, ValidationMethod: "DNS" },
      { DependsOn: "Echo" },
    ),
  };
  await aws.create(
    { Parameters: { Secret: { Type: "String", NoEcho: true } }, Resources },
    parameters({ Secret: "Hunter22" }),
  );
  const whileWaiting = await aws.findings();
  await aws.advance("12h");
  const shown = JSON.stringify([whileWaiting, await aws.events(), await aws.describe(), await aws.findings()]);
  expect(shown).toContain("****.example.net");
  expect(shown).not.toMatch(/hunter22|SHVudGVyMjI/i);
});

test("a TemplateURL is read from the backend's own S3, whatever its host", async () => {
  const aws = await stacks();
  await aws.s3.createBucket({ Bucket: "templates" });
  await aws.s3.putObject({ Bucket: "templates", Key: "a b/site.yaml", Body: `Description: found\n${TOPIC}` });
  await aws.s3.putObject({ Bucket: "templates", Key: "large", Body: "#".repeat(3_000_000) });
  const validate = (TemplateURL) => aws.cfn.validateTemplate({ TemplateURL });
  for (const base of [
    "https://templates.s3.eu-west-1.amazonaws.com",
    "https://s3.amazonaws.com/templates",
    `${aws.endpoint}/templates`,
  ]) {
    expect((await validate(`${base}/a%20b/site.yaml`)).Description).toBe("found");
  }
  await expect(validate(`${aws.endpoint}/_localacm/health`)).rejects.toThrow(
    "S3 error: The specified key does not exist.",
  );
  await expect(validate("s3://templates/large")).rejects.toThrow("Template may not exceed 1000000 bytes in size.");
  await expect(validate("site.yaml")).rejects.toThrow("TemplateURL must be a supported URL.");
});

test("500 resources are created, listed page by page and deleted", async () => {
  const aws = await stacks();
  expect(await aws.create(many(500, (at) => topic(at ? { X: { Ref: `R${at - 1}` } } : {})))).toBe("CREATE_COMPLETE");
  const events = await aws.events();
  expect(new Set(events.map((event) => event.EventId)).size).toBe(1502);
  expect(events.slice(1).every((event, at) => event.Timestamp > events[at].Timestamp)).toBe(true);
  const names: string[] = [];
  let NextToken: string | undefined;
  do {
    const page = await aws.cfn.listStackResources({ StackName: "site", NextToken });
    names.push(...page.StackResourceSummaries!.map((summary) => summary.LogicalResourceId!));
    NextToken = page.NextToken;
  } while (NextToken);
  expect(names).toEqual(Object.keys(many(500, topic)).sort());
  expect(await aws.remove()).toBe("DELETE_COMPLETE");
});

test("nothing fails on account of a value that a placeholder had to guess", async () => {
  const aws = await stacks();
  const found = (name) => ({ "Fn::GetAtt": ["Lookup", name] });
  const template = (HostedZoneId) => ({
    Lookup: { Type: "Custom::Lookup" },
    Certificate: validated("a.example.com", {
      DomainValidationOptions: [{ DomainName: "a.example.com", HostedZoneId }],
    }),
    Balancer: BALANCER,
    Listener: listener(),
    Picked: topic({
      A: { "Fn::Select": [9, { "Fn::Split": ["/", found("Path")] }] },
      B: { "Fn::Join": [",", found("Subnets")] },
    }),
  });
  expect(await aws.create(template(found("ZoneId")))).toBe("CREATE_COMPLETE");
  expect(await aws.findings()).toMatchObject(
    ["Certificate", "Lookup"].map((domain) => ({ code: "NOT_MODELLED", domain })),
  );
  expect(await aws.certificates()).toEqual([]);
  await aws.update(template("ZCOM"));
  expect((await aws.certificateOf()).InUseBy).toEqual([await aws.physicalId("Balancer")]);
  expect([await aws.update(template(found("ZoneId"))), await aws.certificates()]).toEqual(["UPDATE_COMPLETE", []]);
});
