import { asText, type Fields, GUESS_PREFIX, own, type Value } from "../template/values";
import type { Inventor } from "./invent";

/** All that a placeholder's values follow from. */
export interface Subject {
  readonly type: string;
  readonly logicalId: string;
  readonly stackName: string;
  readonly account: string;
  readonly region: string;
  readonly properties: Fields;
  readonly invent: Inventor;
}

interface Parts extends Subject {
  /** The name that the template gives it, or a generated one. */
  readonly name: string;
  /** `arn:aws:<service>:<region>:<account>:<rest>`, for the type's own service. */
  arn(rest: string): string;
  /** The same, for a service that has no regions. */
  globalArn(rest: string): string;
}

/** `Ref`, where it is not the name, and the attributes that the general rules would get wrong. */
type Shape = (parts: Parts) => { readonly Ref?: string } & Fields;

const ec2 =
  (prefix: string, idAttribute: string): Shape =>
  ({ invent, type }) => {
    const id = `${prefix}-0${invent.hex(16)}`;
    const network: Fields =
      type === "AWS::EC2::VPC"
        ? { DefaultSecurityGroup: `sg-0${invent.hex(16, "sg")}`, DefaultNetworkAcl: `acl-0${invent.hex(16, "acl")}` }
        : {};
    return { Ref: id, [idAttribute]: id, ...network };
  };

const iam =
  (kind: string, idAttribute: string, idPrefix: string): Shape =>
  ({ name, properties, globalArn, invent }) => ({
    Arn: globalArn(`${kind}${asText(properties.Path ?? "/")}${name}`),
    [idAttribute]: `${idPrefix}${invent.upper(17)}`,
  });

const named =
  (prefix: string, ...arnAttributes: string[]): Shape =>
  ({ name, arn }) =>
    Object.fromEntries(["Arn", ...arnAttributes].map((attribute) => [attribute, arn(`${prefix}${name}`)]));

const refIsArn = (arn: string, more: Fields = {}): ReturnType<Shape> => ({ Ref: arn, Arn: arn, ...more });

const cloudFrontId: Shape = ({ invent }) => ({ Ref: `E${invent.upper(13)}`, S3CanonicalUserId: invent.hex(96) });

const uuid: Shape = ({ invent }) => ({ Ref: invent.uuid() });

const apiPart: Shape = ({ invent, region }) => ({
  Ref: invent.lower(10),
  RootResourceId: invent.lower(10, "root"),
  ApiEndpoint: `https://${invent.lower(10)}.execute-api.${region}.amazonaws.com`,
});

const database: Shape = ({ name, invent, region, properties }) => ({
  Ref: name.toLowerCase(),
  "Endpoint.Address": `${name.toLowerCase()}.${invent.lower(12)}.${region}.rds.amazonaws.com`,
  "Endpoint.Port": properties.Port ?? (asText(properties.Engine).includes("postgres") ? "5432" : "3306"),
});

function functionArn({ properties, arn }: Parts): string {
  const target = asText(properties.FunctionName ?? properties.TargetFunctionArn);
  return target.startsWith("arn:") ? target : arn(`function:${target}`);
}

const SHAPES: Record<string, Shape> = {
  "ApiGateway::Deployment": apiPart,
  "ApiGateway::Resource": apiPart,
  "ApiGateway::RestApi": apiPart,
  "ApiGatewayV2::Api": apiPart,
  "ApiGatewayV2::Integration": apiPart,
  "ApiGatewayV2::Route": apiPart,
  "CloudFront::CachePolicy": uuid,
  "CloudFront::CloudFrontOriginAccessIdentity": cloudFrontId,
  "CloudFront::Function": ({ name, globalArn }) => {
    const arn = globalArn(`function/${name}`);
    return { Ref: arn, FunctionARN: arn, "FunctionMetadata.FunctionARN": arn };
  },
  "CloudFront::OriginAccessControl": cloudFrontId,
  "CloudFront::OriginRequestPolicy": uuid,
  "CloudFront::ResponseHeadersPolicy": uuid,
  "CloudWatch::Alarm": named("alarm:"),
  "Cognito::UserPool": ({ region, account, invent }) => {
    const id = `${region}_${invent.upper(9)}`;
    const provider = `cognito-idp.${region}.amazonaws.com/${id}`;
    const arn = `arn:aws:cognito-idp:${region}:${account}:userpool/${id}`;
    return { Ref: id, Arn: arn, ProviderName: provider, ProviderURL: `https://${provider}` };
  },
  "Cognito::UserPoolClient": ({ invent }) => ({ Ref: invent.lower(26), ClientId: invent.lower(26) }),
  "DynamoDB::Table": ({ name, arn }) => ({
    Arn: arn(`table/${name}`),
    StreamArn: arn(`table/${name}/stream/2020-01-01T00:00:00.000`),
  }),
  "EC2::EIP": ({ invent }) => ({ Ref: ipAddress(invent, "203.0.113"), AllocationId: `eipalloc-0${invent.hex(16)}` }),
  "EC2::Instance": ec2("i", "InstanceId"),
  "EC2::InternetGateway": ec2("igw", "InternetGatewayId"),
  "EC2::LaunchTemplate": ec2("lt", "LaunchTemplateId"),
  "EC2::NatGateway": ec2("nat", "NatGatewayId"),
  "EC2::RouteTable": ec2("rtb", "RouteTableId"),
  "EC2::SecurityGroup": ec2("sg", "GroupId"),
  "EC2::Subnet": ec2("subnet", "SubnetId"),
  "EC2::VPC": ec2("vpc", "VpcId"),
  "EC2::VPCEndpoint": (parts) => {
    const { invent, region } = parts;
    const host = `vpce-0${invent.hex(16)}-${invent.lower(8)}.vpce-svc.${region}.vpce.amazonaws.com`;
    return { ...ec2("vpce", "Id")(parts), DnsEntries: [`Z7HUB22UULQXV:${host}`] };
  },
  "ECR::Repository": ({ name, arn, account, region }) => ({
    Ref: name.toLowerCase(),
    Arn: arn(`repository/${name.toLowerCase()}`),
    RepositoryUri: `${account}.dkr.ecr.${region}.amazonaws.com/${name.toLowerCase()}`,
  }),
  "ECS::Cluster": named("cluster/"),
  "ECS::Service": ({ name, arn, properties }) =>
    refIsArn(arn(`service/${asText(properties.Cluster ?? "default").replace(/.*\//, "")}/${name}`)),
  "ECS::TaskDefinition": ({ name, arn, properties }) =>
    refIsArn(arn(`task-definition/${asText(properties.Family ?? name)}:1`)),
  "ElasticLoadBalancingV2::ListenerRule": ({ properties, invent }) =>
    refIsArn(`${asText(properties.ListenerArn).replace(":listener/", ":listener-rule/")}/${invent.hex(16)}`),
  "ElasticLoadBalancingV2::TargetGroup": ({ name, arn, invent }) => {
    const fullName = `targetgroup/${name.slice(0, 32)}/${invent.hex(16)}`;
    return refIsArn(arn(fullName), { TargetGroupFullName: fullName });
  },
  "Events::Rule": named("rule/"),
  "IAM::Group": iam("group", "GroupId", "AGPA"),
  "IAM::InstanceProfile": iam("instance-profile", "InstanceProfileId", "AIPA"),
  "IAM::ManagedPolicy": ({ name, globalArn }) => refIsArn(globalArn(`policy/${name}`)),
  "IAM::Role": iam("role", "RoleId", "AROA"),
  "IAM::ServerCertificate": iam("server-certificate", "ServerCertificateId", "ASCA"),
  "IAM::User": iam("user", "UserId", "AIDA"),
  "KMS::Key": ({ invent, arn }) => ({ Ref: invent.uuid(), Arn: arn(`key/${invent.uuid()}`) }),
  "Lambda::Alias": (parts) => refIsArn(`${functionArn(parts)}:${parts.name}`),
  "Lambda::Function": named("function:"),
  "Lambda::Url": (parts) => ({
    FunctionArn: functionArn(parts),
    FunctionUrl: `https://${parts.invent.lower(32)}.lambda-url.${parts.region}.on.aws/`,
  }),
  "Lambda::Version": (parts) => refIsArn(`${functionArn(parts)}:1`, { Version: "1" }),
  "Logs::LogGroup": ({ name, arn }) => ({ Arn: arn(`log-group:${name}:*`) }),
  "RDS::DBCluster": database,
  "RDS::DBInstance": database,
  "S3::Bucket": ({ name, region }) => {
    const bucket = name.toLowerCase();
    return {
      Ref: bucket,
      Arn: `arn:aws:s3:::${bucket}`,
      DomainName: `${bucket}.s3.amazonaws.com`,
      DualStackDomainName: `${bucket}.s3.dualstack.${region}.amazonaws.com`,
      RegionalDomainName: `${bucket}.s3.${region}.amazonaws.com`,
      WebsiteURL: `http://${bucket}.s3-website-${region}.amazonaws.com`,
    };
  },
  "SecretsManager::Secret": ({ name, arn, invent }) => refIsArn(arn(`secret:${name}-${invent.lower(6)}`)),
  "Serverless::Api": apiPart,
  "Serverless::Function": ({ name, region, account }) => ({
    Arn: `arn:aws:lambda:${region}:${account}:function:${name}`,
  }),
  "Serverless::HttpApi": apiPart,
  "SNS::Topic": ({ name, arn }) => refIsArn(arn(name)),
  "SQS::Queue": ({ name, arn, region, account }) => {
    const url = `https://sqs.${region}.amazonaws.com/${account}/${name}`;
    return { Ref: url, QueueUrl: url, Arn: arn(name) };
  },
};

/** Where the namespace of a type is not the name of its service in an ARN. */
const ARN_SERVICES: Record<string, string> = {
  ElasticLoadBalancingV2: "elasticloadbalancing",
  StepFunctions: "states",
};

function ipAddress(invent: Inventor, network: string): string {
  return `${network}.${invent.digits(2, network)}`;
}

/** The name that the template gives the resource: `BucketName` for a bucket, and so on. A new one replaces it. */
export function explicitName(type: string, properties: Fields): string | undefined {
  const kind = type.slice(type.lastIndexOf(":") + 1);
  const name = own(properties, `${kind}Name`) ?? own(properties, `${kind}Identifier`) ?? properties.Name;
  return typeof name === "string" && name !== "" ? name : undefined;
}

function partsOf(subject: Subject): Parts {
  const { type, properties, invent, stackName, logicalId, region, account } = subject;
  const namespace = type.split("::")[1] ?? "";
  const service = own(ARN_SERVICES, namespace) ?? namespace.toLowerCase();
  return {
    ...subject,
    name: explicitName(type, properties) ?? invent.name(stackName, logicalId, type === "AWS::S3::Bucket" ? 63 : 64),
    arn: (rest) => `arn:aws:${service}:${region}:${account}:${rest}`,
    globalArn: (rest) => `arn:aws:${service}::${account}:${rest}`,
  };
}

function shapeOf(parts: Parts): ReturnType<Shape> {
  return own(SHAPES, parts.type.replace(/^AWS::/, ""))?.(parts) ?? {};
}

export function placeholderRef(subject: Subject): string {
  const parts = partsOf(subject);
  return shapeOf(parts).Ref ?? parts.name;
}

/** A value for any attribute, shaped by its name where the type is not known. */
export function placeholderAttribute(subject: Subject, attribute: string): Value {
  const parts = partsOf(subject);
  const { type, properties, invent, region, name } = parts;
  const shape = shapeOf(parts);
  const known = own(shape, attribute) ?? own(properties, attribute);
  if (known !== undefined) return known;

  const kind = type.slice(type.lastIndexOf(":") + 1);
  const rules: [RegExp, () => Value][] = [
    [/arn$/i, () => shape.Arn ?? parts.arn(`${kind.toLowerCase()}/${name}`)],
    [/ZoneId$/i, () => `Z${invent.upper(13, attribute)}`],
    [/^VpcId$/, () => `vpc-0${invent.hex(16, attribute)}`],
    [new RegExp(`^(${kind})?Id$`), () => shape.Ref ?? name],
    [/^Ipv6CidrBlocks$/, () => [`2600:1f18:${invent.hex(4)}:${invent.hex(2, attribute)}00::/56`]],
    [/CidrBlock$/, () => "10.0.0.0/16"],
    [/^AvailabilityZone$/, () => `${region}a`],
    [/^PublicIp$/, () => ipAddress(invent, "203.0.113")],
    [/Ip(Address)?$/, () => ipAddress(invent, "10.0.0")],
    [/(DomainName|DnsName|Address|Endpoint)$/i, () => `${invent.lower(12, attribute)}.${region}.amazonaws.com`],
    [/ur[li]$/i, () => `https://${invent.lower(12, attribute)}.${region}.amazonaws.com/`],
    [/Port$/, () => "443"],
    [/Version(Number)?$/, () => "1"],
    [/Name$/, () => name],
  ];
  return rules.find(([pattern]) => pattern.test(attribute))?.[1]() ?? guessedAttribute(subject, attribute);
}

/** A value that is marked as a guess, where not even its shape is known. */
export function guessedAttribute({ invent, region, account }: Subject, attribute: string): string {
  const guess = GUESS_PREFIX + invent.hex(8, attribute);
  if (/arn$/i.test(attribute)) return `arn:aws:placeholder:${region}:${account}:resource/${guess}`;
  return /ur[li]$/i.test(attribute) ? `https://${guess}.invalid/` : guess;
}
