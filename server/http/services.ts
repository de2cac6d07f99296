import type { Service } from "../aws/operation";

export interface ServiceEntry {
  /** As in signatures. */
  readonly name: string;
  /** How to know its requests without a signature: part of `X-Amz-Target`, the start of the path, or the query's `Version`. */
  readonly target?: string;
  readonly pathPrefix?: string;
  readonly version?: string;
  /** A service's operations are loaded when it is first called. */
  load(): Promise<Service>;
}

export const SERVICES: readonly ServiceEntry[] = [
  { name: "acm", target: "CertificateManager.", load: async () => (await import("../acm")).acm },
  { name: "acm-pca", target: "ACMPrivateCA.", load: async () => (await import("../pca")).pca },
  {
    name: "cloudformation",
    version: "2010-05-15",
    load: async () => (await import("../cloudformation")).cloudformation,
  },
  {
    name: "cloudtrail",
    target: "CloudTrail_20131101.",
    load: async () => (await import("../cloudtrail")).cloudtrail,
  },
  { name: "route53", pathPrefix: "/2013-04-01/", load: async () => (await import("../route53")).route53 },
  { name: "ssm", target: "AmazonSSM.", load: async () => (await import("../ssm")).ssm },
  { name: "sts", version: "2011-06-15", load: async () => (await import("../sts")).sts },
];
