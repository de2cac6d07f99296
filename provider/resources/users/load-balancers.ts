import type { Aws } from "../aws/scope";
import { arnOf, certificateUser, randomHex } from "./define";

const V2 = "Elastic Load Balancing v2";
const NAMING = { name: { computed: true, forceNew: true }, name_prefix: { forceNew: true } };
const KINDS: Record<string, string> = { network: "net", gateway: "gwy" };
const SECURE_PROTOCOLS = ["HTTPS", "TLS"];

interface Named {
  readonly name: string | null;
  readonly name_prefix: string | null;
  readonly internal: boolean | null;
  readonly dns_name: string;
}

function namesOf({ name: given, name_prefix, internal }: Named, aws: Aws): { name: string; dns_name: string } {
  const name = given || `${name_prefix || "tf-lb-"}${randomHex(20)}`;
  return { name, dns_name: `${internal ? "internal-" : ""}${name}-${randomHex(10)}.${aws.region}.elb.amazonaws.com` };
}

export const loadBalancer = certificateUser<Named & { load_balancer_type: string }>({
  title: "ELBv2 Load Balancer",
  operations: [`${V2}: CreateLoadBalancer`, `${V2}: ModifyLoadBalancerAttributes`],
  arguments: { ...NAMING, load_balancer_type: { default: "application", forceNew: true } },
  identify(planned, aws) {
    const names = namesOf(planned, aws);
    const arn_suffix = `${KINDS[planned.load_balancer_type] ?? "app"}/${names.name}/${randomHex(16)}`;
    const arn = arnOf("elasticloadbalancing", `loadbalancer/${arn_suffix}`, aws);
    return { ...names, id: arn, arn, arn_suffix };
  },
  describe: ({ id, dns_name }) => ({ kind: "load-balancer", id, dnsName: dns_name }),
});

export const listener = certificateUser<{
  load_balancer_arn: string | null;
  protocol: string | null;
  certificate_arn: string | null;
}>({
  title: "ELBv2 Listener",
  operations: [`${V2}: CreateListener`, `${V2}: ModifyListener`],
  arguments: { load_balancer_arn: { forceNew: true }, certificate_arn: {}, protocol: { computed: true } },
  identify({ load_balancer_arn, protocol, certificate_arn }, aws) {
    const balancer = /:loadbalancer\/([^/]+\/[^/]+\/[^/]+)$/.exec(load_balancer_arn ?? "")?.[1] ?? "app/placeholder/0";
    const arn = arnOf("elasticloadbalancing", `listener/${balancer}/${randomHex(16)}`, aws);
    return { id: arn, arn, protocol: protocol || (certificate_arn ? "HTTPS" : "HTTP") };
  },
  mistake({ protocol, certificate_arn }) {
    const name = protocol?.toUpperCase() ?? "";
    if (SECURE_PROTOCOLS.includes(name) === Boolean(certificate_arn)) return false;
    return `A certificate ${certificate_arn ? "cannot" : "must"} be specified for ${name} listeners`;
  },
  describe: ({ id, certificate_arn }) => ({ kind: "load-balancer", id, certificateArns: [certificate_arn] }),
});

export const listenerCertificate = certificateUser<{ listener_arn: string; certificate_arn: string }>({
  title: "ELBv2 Listener Certificate",
  operations: [`${V2}: AddListenerCertificates`, `${V2}: AddListenerCertificates`],
  arguments: { listener_arn: { forceNew: true }, certificate_arn: { forceNew: true } },
  identify: ({ listener_arn, certificate_arn }) => ({ id: `${listener_arn}_${certificate_arn}` }),
  describe: ({ id, certificate_arn }) => ({ kind: "load-balancer", id, certificateArns: [certificate_arn] }),
});

export const classicLoadBalancer = certificateUser<Named & { listener: { ssl_certificate_id: string | null }[] }>({
  title: "ELB Classic Load Balancer",
  operations: ["Elastic Load Balancing: CreateLoadBalancer", "Elastic Load Balancing: CreateLoadBalancerListeners"],
  arguments: { ...NAMING, "listener.ssl_certificate_id": {} },
  identify(planned, aws) {
    const names = namesOf(planned, aws);
    return { ...names, id: names.name, arn: arnOf("elasticloadbalancing", `loadbalancer/${names.name}`, aws) };
  },
  describe: ({ id, dns_name, listener }, aws) => ({
    kind: "classic-load-balancer",
    id: arnOf("elasticloadbalancing", `loadbalancer/${id}`, aws),
    certificateArns: listener.map(({ ssl_certificate_id }) => ssl_certificate_id),
    dnsName: dns_name,
  }),
});
