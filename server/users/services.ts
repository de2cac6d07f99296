// What each service asks of a certificate, how it words a refusal, and what it puts in InUseBy.

import { createHash } from "node:crypto";
import { partitionOf } from "../../common/arn";
import { idFrom } from "../aws/ids";
import type { Lag } from "../world/settings";
import type { CertificateUser } from "./user";

export type Cause = "region" | "missing" | "status" | "key" | "trust" | "coverage" | "none" | "parent";

export interface UsingService {
  /** In a sentence. */
  readonly title: string;
  /** As AWS's SDKs name it. */
  readonly name: string;
  /** Where its certificates have to be. */
  readonly region: string;
  readonly keys: readonly string[];
  readonly takesIamCertificates?: boolean;
  readonly needsPublicTrust?: boolean;
  readonly checksNames?: boolean;
  readonly needsParentAddress?: boolean;
  /** What InUseBy shows for it. */
  readonly holders: readonly string[];
  readonly releaseLag: Lag;
  refusal(cause: Cause, certificateArn: string): readonly [code: string, message: string];
}

const SMALL_RSA = ["RSA_1024", "RSA_2048"];
const CURVES = ["EC_prime256v1", "EC_secp384r1"];
const CLOUDFRONT_KEYS = [...SMALL_RSA, "RSA_3072", "RSA_4096", ...CURVES];
const NETWORK_KEYS = [...SMALL_RSA, "RSA_3072", ...CURVES, "EC_secp521r1"];
const APPLICATION_KEYS = [...NETWORK_KEYS, "RSA_4096"];

/** Stands for the accounts in which AWS keeps what serves API Gateway's and Cognito's domains. */
const AWS_OWN_ACCOUNT = "392220576650";
const AIRPORTS: Record<string, string> = {
  "ap-northeast-1": "nrt",
  "ap-southeast-2": "syd",
  "eu-central-1": "fra",
  "eu-west-1": "dub",
  "eu-west-2": "lhr",
  "us-east-2": "cmh",
  "us-west-1": "sfo",
  "us-west-2": "pdx",
};

const NO_SUCH_CERTIFICATE =
  "The specified SSL certificate doesn't exist, isn't in us-east-1 region, isn't valid, or doesn't include a valid certificate chain.";
const CLOUDFRONT_REFUSALS: Partial<Record<Cause, string>> = {
  coverage:
    "The certificate that is attached to your distribution doesn't cover the alternate domain name (CNAME) that you're trying to add.",
  trust: "The certificate that is attached to your distribution was not issued by a trusted Certificate Authority.",
  none: "To add an alternate domain name (CNAME) to a CloudFront distribution, you must attach a trusted certificate that validates your authorization to use the domain name.",
};

function digest({ account, region, id }: CertificateUser, label = ""): Buffer {
  return createHash("sha256").update(`${account} ${region} ${id} ${label}`).digest();
}

/** The load balancer that a listener, or a certificate on a listener, belongs to. Any other id stays as it is. */
export function loadBalancerOf(id: string): string {
  return id.replace(/:listener(\/[^/]+\/[^/]+\/[^/]+)\/.*$/s, ":loadbalancer$1");
}

function loadBalancer({ id, region }: CertificateUser): UsingService {
  const arn = loadBalancerOf(id);
  const isNetwork = arn.includes(":loadbalancer/net/");
  return {
    title: isNetwork ? "A network load balancer" : "An application load balancer",
    name: "ElasticLoadBalancingV2",
    region,
    keys: isNetwork ? NETWORK_KEYS : APPLICATION_KEYS,
    takesIamCertificates: true,
    holders: [arn],
    releaseLag: "quickRelease",
    refusal(cause, certificate) {
      if (cause === "region") return ["ValidationError", `Certificate ARN '${certificate}' is not valid`];
      if (cause === "missing") return ["CertificateNotFound", `Certificate '${certificate}' not found`];
      const needs = "a fully-qualified domain name, a supported signature, and a supported key size";
      return ["UnsupportedCertificate", `The certificate '${certificate}' must have ${needs}.`];
    },
  };
}

function classicLoadBalancer(user: CertificateUser): UsingService {
  return {
    ...loadBalancer(user),
    title: "A classic load balancer",
    name: "AmazonElasticLoadBalancing",
    keys: SMALL_RSA,
    refusal: (_cause, certificate) => [
      "CertificateNotFound",
      `Server Certificate not found for the key: ${certificate}`,
    ],
  };
}

function elasticBeanstalk(user: CertificateUser): UsingService {
  const balancer = /:loadbalancer\/(app|net)\//.test(user.id) ? loadBalancer(user) : classicLoadBalancer(user);
  return {
    ...balancer,
    refusal(cause, certificate) {
      const [code, message] = balancer.refusal(cause, certificate);
      return [code, `Creating Load Balancer listener failed Reason: ${message}`];
    },
  };
}

function cloudFront({ id }: CertificateUser): UsingService {
  return {
    title: "CloudFront",
    name: "CloudFront",
    region: "us-east-1",
    keys: CLOUDFRONT_KEYS,
    needsPublicTrust: true,
    checksNames: true,
    holders: [id],
    releaseLag: "quickRelease",
    refusal: (cause) => ["InvalidViewerCertificate", CLOUDFRONT_REFUSALS[cause] ?? NO_SUCH_CERTIFICATE],
  };
}

/** A domain that AWS serves from a distribution of its own. */
function hiddenDistribution(user: CertificateUser): UsingService {
  const id = `E${idFrom(digest(user).subarray(0, 13))}`;
  return {
    ...cloudFront(user),
    holders: [`arn:${partitionOf(user.region)}:cloudfront::${AWS_OWN_ACCOUNT}:distribution/${id}`],
    releaseLag: "slowRelease",
  };
}

function apiGatewayRefusal(region: string): UsingService["refusal"] {
  return (cause, certificate) => {
    const messages: Partial<Record<Cause, string>> = {
      region: `Invalid certificate ARN: ${certificate}. Certificate must be in '${region}'.`,
      coverage: "The domain name to be created is not covered by the provided certificate.",
      none: "A certificate was not provided for the endpoint type.",
      trust: CLOUDFRONT_REFUSALS.trust,
      key: "The provided certificate has an unsupported key type or size.",
    };
    return ["BadRequestException", messages[cause] ?? "The provided certificate does not exist."];
  };
}

function apiGatewayEdge(user: CertificateUser): UsingService {
  const title = "An edge-optimized API Gateway domain";
  return { ...hiddenDistribution(user), title, name: "ApiGateway", refusal: apiGatewayRefusal("us-east-1") };
}

function apiGatewayRegional(user: CertificateUser): UsingService {
  const { region } = user;
  const prefix = `arn:${partitionOf(region)}:elasticloadbalancing:${region}:${AWS_OWN_ACCOUNT}:loadbalancer/app`;
  const airport = (Object.hasOwn(AIRPORTS, region) && AIRPORTS[region]) || "iad";
  return {
    title: "A regional API Gateway domain",
    name: "ApiGateway",
    region,
    keys: APPLICATION_KEYS,
    checksNames: true,
    holders: ["a", "b", "c"]
      .map((zone) => digest(user, zone))
      .map((bytes) => `${prefix}/prod-${airport}-1-cdtls-1-2-${bytes[8]}/${bytes.toString("hex", 0, 8)}`),
    releaseLag: "slowRelease",
    refusal: apiGatewayRefusal(region),
  };
}

function cognito(user: CertificateUser): UsingService {
  const noParent =
    "Custom domain is not a valid subdomain: Was not able to resolve the root domain, please ensure an A record exists for the root domain.";
  return {
    ...hiddenDistribution(user),
    title: "A Cognito domain",
    name: "CognitoIdentityProvider",
    needsParentAddress: true,
    refusal: (cause) => [
      "InvalidParameterException",
      cause === "parent" ? noParent : (CLOUDFRONT_REFUSALS[cause] ?? NO_SUCH_CERTIFICATE),
    ],
  };
}

const SERVICES: Record<CertificateUser["kind"], (user: CertificateUser) => UsingService> = {
  "load-balancer": loadBalancer,
  "classic-load-balancer": classicLoadBalancer,
  cloudfront: cloudFront,
  "api-gateway-edge": apiGatewayEdge,
  "api-gateway-regional": apiGatewayRegional,
  "elastic-beanstalk": elasticBeanstalk,
  cognito,
};

export function serviceOf(user: CertificateUser): UsingService {
  return SERVICES[user.kind](user);
}
