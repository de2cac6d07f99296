import { createHash, randomUUID } from "node:crypto";
import { parseArn, partitionOf, regionalArn } from "../../common/arn";
import { rootOf } from "../aws/callers";
import type { Caller } from "../aws/operation";
import { type Entry, Trail } from "../cloudtrail/trail";
import type { World } from "../world/world";
import type { Certificate, User } from "./certificate";
import { Certificates } from "./certificates";

export const KEY_ALIAS = "alias/aws/acm";

/** A service's leave to decrypt one certificate's key. There is one for each entry of InUseBy, so none is stored. */
export interface Grant {
  readonly grantId: string;
  readonly granteePrincipal: string;
  readonly operations: readonly string[];
  readonly constraints: { readonly encryptionContextEquals: Record<string, string> };
}

export function grantOf({ arn }: Certificate, user: User): Grant {
  const service = parseArn(user.arn)?.service;
  return {
    grantId: createHash("sha256").update(`${arn} ${user.arn}`).digest("hex"),
    granteePrincipal: `${service}.amazonaws.com`,
    operations: ["Decrypt"],
    constraints: { encryptionContextEquals: { "aws:acm:arn": arn, [`aws:${service}:arn`]: user.arn } },
  };
}

/** Stands for the account from which AWS's own services call KMS. */
const SERVICE_ACCOUNT = "111122223333";
const INTERNAL = "AWS Internal";

/** Records what KMS and the load balancers would, as certificates get keys and users. */
export class KeyUse {
  private readonly certificates: Certificates;

  constructor(private readonly world: World) {
    this.certificates = world.use(Certificates);
    this.certificates.table.onChange((before, after) => after && this.follow(before, after));
  }

  private follow(before: Certificate | undefined, after: Certificate): void {
    const hasNewKey = !before || (before.body !== undefined && before.body !== after.body);
    if (hasNewKey) {
      const keyId = regionalArn("kms", after, KEY_ALIAS);
      this.recordKms(after, "Encrypt", { keyId, encryptionContext: { "aws:acm:arn": after.arn } });
    }
    if (!hasNewKey && before.users === after.users) return;
    const earlier = new Map(before?.users.map((user) => [user.arn, user]));
    for (const user of after.users) {
      const isNew = !earlier.delete(user.arn);
      const { grantId, ...grant } = grantOf(after, user);
      if (isNew) {
        this.recordBalancer(after, user);
        this.recordKms(after, "CreateGrant", { keyId: this.keyArn(after), ...grant }, { grantId });
      }
      if (isNew || hasNewKey)
        this.recordKms(after, "Decrypt", { encryptionContext: grant.constraints.encryptionContextEquals });
    }
    for (const user of earlier.values())
      this.recordKms(after, "RetireGrant", { grantId: grantOf(after, user).grantId });
  }

  private keyArn(certificate: Certificate): string {
    return regionalArn("kms", certificate, `key/${this.world.vault.dataKey(certificate).id}`);
  }

  private recordKms(certificate: Certificate, name: string, input: object, output?: object): void {
    const partition = partitionOf(certificate.region);
    const isDecrypt = name === "Decrypt";
    this.record(certificate, {
      service: "kms",
      name,
      readOnly: isDecrypt || name === "Encrypt",
      caller: isDecrypt ? decrypter(partition, this.world.clock.now()) : acmItself(partition),
      origin: { requestId: randomUUID(), address: INTERNAL, userAgent: isDecrypt ? "aws-internal/3" : "aws-internal" },
      input,
      output,
      resource: { type: "AWS::KMS::Key", name: this.keyArn(certificate) },
    });
  }

  /** Only the certificate and the load balancer are known here. The ports are the usual ones. */
  private recordBalancer(certificate: Certificate, user: User): void {
    const { arn, account, region } = certificate;
    const [, name, rest] = /^arn:[^:]*:elasticloadbalancing:[^:]*:[^:]*:loadbalancer\/([^/]+)(.*)/.exec(user.arn) ?? [];
    // API Gateway keeps load balancers in accounts of its own, whose records nobody sees.
    if (!name || parseArn(user.arn)?.account !== account) return;
    const common = {
      service: "elasticloadbalancing",
      readOnly: false,
      caller: rootOf(account, region),
      origin: { requestId: randomUUID(), address: INTERNAL, userAgent: INTERNAL },
    };
    if (rest) {
      const protocol = name === "net" ? "TLS" : "HTTPS";
      const input = { loadBalancerArn: user.arn, protocol, port: 443, certificates: [{ certificateArn: arn }] };
      const resource = { type: "AWS::ElasticLoadBalancingV2::LoadBalancer", name: user.arn };
      this.record(certificate, { ...common, name: "CreateListener", input, resource });
      return;
    }
    const classic = { ...common, resource: { type: "AWS::ElasticLoadBalancing::LoadBalancer", name } };
    const secure = { loadBalancerPort: 443, sSLCertificateId: arn };
    if (this.certificates.table.count("user", user.arn) > 1) {
      const input = { loadBalancerName: name, ...secure };
      this.record(certificate, { ...classic, name: "SetLoadBalancerListenerSSLCertificate", input });
      return;
    }
    const listeners = [{ ...secure, protocol: "HTTPS", instanceProtocol: "HTTP", instancePort: 80 }];
    const digits = createHash("sha256").update(user.arn).digest().readUInt32BE();
    this.record(certificate, {
      ...classic,
      name: "CreateLoadBalancer",
      input: { availabilityZones: [`${region}a`], loadBalancerName: name, listeners },
      output: { dNSName: user.dnsName ?? `${name}-${digits}.${region}.elb.amazonaws.com` },
    });
  }

  private record(
    { account, region }: Certificate,
    entry: Omit<Entry, "sequence" | "time" | "account" | "region">,
  ): void {
    const trail = this.world.use(Trail);
    const time = this.world.clock.now();
    this.world.store.afterCommit(() => trail.add({ sequence: trail.nextSequence(), time, account, region, ...entry }));
  }
}

function acmItself(partition: string): Caller {
  const arn = `arn:${partition}:iam::${SERVICE_ACCOUNT}:user/acm`;
  return { account: SERVICE_ACCOUNT, accessKeyId: "", arn, userId: "AIDALOCALACMENCRYPTER" };
}

function decrypter(partition: string, since: number): Caller {
  const name = "DecryptACMCertificate";
  return {
    account: SERVICE_ACCOUNT,
    accessKeyId: "",
    arn: `arn:${partition}:sts::${SERVICE_ACCOUNT}:assumed-role/${name}/acm`,
    userId: "AROALOCALACMDECRYPTER:acm",
    role: { arn: `arn:${partition}:iam::${SERVICE_ACCOUNT}:role/${name}`, name, since },
  };
}
