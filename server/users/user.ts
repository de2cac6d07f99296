import type { Finding } from "../../common/findings";
import { AwsError } from "../aws/errors";
import type { Owner } from "../store/vault";

export const USER_KINDS = [
  "load-balancer",
  "classic-load-balancer",
  "cloudfront",
  "api-gateway-edge",
  "api-gateway-regional",
  "elastic-beanstalk",
  "cognito",
] as const;
export type UserKind = (typeof USER_KINDS)[number];

/** Something that serves certificates, as far as they are concerned. */
export interface CertificateUser extends Owner {
  readonly kind: UserKind;
  /** Unique in its account and region. For a load balancer, a listener or a distribution it is the ARN. */
  readonly id: string;
  readonly certificateArns: readonly string[];
  /** The names that it answers for, where its service checks them. */
  readonly domainNames: readonly string[];
  /** The name that DNS records point at to reach it. */
  readonly dnsName?: string;
}

/** A service's refusal of a certificate: AWS's error, and the cause that AWS leaves unsaid. */
export class Refusal extends AwsError {
  constructor(
    code: string,
    message: string,
    /** As AWS's SDKs name it. */
    readonly service: string,
    readonly finding: Finding,
  ) {
    super(code, message);
  }
}
