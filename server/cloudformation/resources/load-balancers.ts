import { regionalArn } from "../../../common/arn";
import { asText, type Fields } from "../template/values";
import type { ResourceContext } from "./context";
import { Inventor } from "./invent";
import { entries, requiredText, text, texts } from "./properties";
import { ResourceFailure } from "./resource-type";
import { present, serving } from "./serving";

/** The zone of alias records to a load balancer. AWS's own for us-east-1, and made up elsewhere. */
function aliasZone({ region }: ResourceContext): string {
  return region === "us-east-1" ? "Z35SXDOTRQ7X7K" : `Z${new Inventor(region).upper(13, "elb")}`;
}

export function balancerArn(context: ResourceContext, path: string): string {
  return regionalArn("elasticloadbalancing", context, `loadbalancer/${path}`);
}

export function balancerHost({ invent, region, properties }: ResourceContext, name: string): string {
  const prefix = properties.Scheme === "internal" ? "internal-" : "";
  return `${prefix}${name}-${invent.digits(10)}.${region}.elb.amazonaws.com`;
}

function generatedName({ invent, stackName, logicalId }: ResourceContext): string {
  return invent.name(stackName, logicalId, 32);
}

const nameOf = ({ physicalId }: ResourceContext): string => physicalId.split("/")[2] ?? "";
const hostOf = (context: ResourceContext): string => balancerHost(context, nameOf(context));

export const loadBalancer = serving({
  replacedBy: ["Name", "Scheme", "Type"],
  attributes: {
    CanonicalHostedZoneID: aliasZone,
    DNSName: hostOf,
    LoadBalancerArn: ({ physicalId }) => physicalId,
    LoadBalancerFullName: ({ physicalId }) => physicalId.slice(physicalId.indexOf("/") + 1),
    LoadBalancerName: nameOf,
    SecurityGroups: ({ properties }) => texts(properties, "SecurityGroups"),
  },
  physicalId(context) {
    const { properties, invent } = context;
    const kind = properties.Type === "network" ? "net" : properties.Type === "gateway" ? "gwy" : "app";
    return balancerArn(context, `${kind}/${text(properties, "Name") ?? generatedName(context)}/${invent.hex(16)}`);
  },
  user: (context) => ({ kind: "load-balancer", id: context.physicalId, certificateArns: [], dnsName: hostOf(context) }),
});

function certificatesOf(properties: Fields): string[] {
  return present(entries(properties, "Certificates").map((entry) => text(entry, "CertificateArn")));
}

export const listener = serving({
  required: ["LoadBalancerArn"],
  replacedBy: ["LoadBalancerArn"],
  attributes: { ListenerArn: ({ physicalId }) => physicalId },
  physicalId(context) {
    // The load balancer may be one that this backend has never heard of, given as a parameter.
    const [, path = `app/unknown/${context.invent.hex(16, "balancer")}`] =
      requiredText(context.properties, "LoadBalancerArn").match(/:loadbalancer\/([^/]+\/[^/]+\/[^/]+)$/) ?? [];
    return regionalArn("elasticloadbalancing", context, `listener/${path}/${context.invent.hex(16)}`);
  },
  user({ physicalId, properties }) {
    const certificateArns = certificatesOf(properties);
    const protocol = text(properties, "Protocol")?.toUpperCase();
    const refuse = (reason: string): Error => new ResourceFailure(reason, [], ["Certificates"]);
    if (protocol !== "HTTPS" && protocol !== "TLS") {
      if (certificateArns.length > 0) throw refuse(`A certificate cannot be specified for ${protocol} listeners`);
    } else if (certificateArns.length === 0) throw refuse(`A certificate must be specified for ${protocol} listeners`);
    if (certificateArns.length > 1)
      throw refuse("Up to '1' certificate ARNs can be specified, but more were specified");
    return { kind: "load-balancer", id: physicalId, certificateArns };
  },
});

export const listenerCertificate = serving({
  properties: ["Certificates", "ListenerArn"],
  required: ["Certificates", "ListenerArn"],
  replacedBy: ["ListenerArn"],
  legacy: true,
  attributes: { Id: ({ physicalId }) => physicalId },
  physicalId: ({ invent, stackName, logicalId }) => invent.name(stackName, logicalId),
  user: ({ physicalId, properties }) => ({
    kind: "load-balancer",
    id: `${requiredText(properties, "ListenerArn")}_${physicalId}`,
    certificateArns: certificatesOf(properties),
  }),
});

const classicHost = (context: ResourceContext): string => balancerHost(context, context.physicalId);

export const classicLoadBalancer = serving({
  required: ["Listeners"],
  replacedBy: ["LoadBalancerName", "Scheme"],
  legacy: true,
  attributes: {
    CanonicalHostedZoneName: classicHost,
    CanonicalHostedZoneNameID: aliasZone,
    DNSName: classicHost,
    Id: ({ physicalId }) => physicalId,
    "SourceSecurityGroup.GroupName": () => "amazon-elb-sg",
    "SourceSecurityGroup.OwnerAlias": () => "amazon-elb",
  },
  physicalId: (context) => text(context.properties, "LoadBalancerName") ?? generatedName(context),
  user(context) {
    const secure = entries(context.properties, "Listeners").filter(({ Protocol }) =>
      /^(HTTPS|SSL)$/i.test(asText(Protocol)),
    );
    const certificateArns = present(secure.map((entry) => text(entry, "SSLCertificateId")));
    if (certificateArns.length < secure.length) {
      throw new ResourceFailure("Secure Listeners need to specify a SSLCertificateId", [], ["Listeners"]);
    }
    const id = balancerArn(context, context.physicalId);
    return { kind: "classic-load-balancer", id, certificateArns, dnsName: classicHost(context) };
  },
});
