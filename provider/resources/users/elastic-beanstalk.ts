import { arnOf, certificateUser, randomHex } from "./define";

const BALANCER_KINDS: Record<string, string> = { application: "app", network: "net" };

export const environment = certificateUser<{
  name: string;
  cname: string;
  setting: { namespace: string; name: string; value: string | null }[];
}>({
  title: "Elastic Beanstalk Environment",
  operations: ["Elastic Beanstalk: CreateEnvironment", "Elastic Beanstalk: UpdateEnvironment"],
  arguments: { name: { forceNew: true }, "setting.namespace": {}, "setting.name": {}, "setting.value": {} },
  identify: ({ name }, aws) => ({
    id: `e-${randomHex(10)}`,
    cname: `${name}.eba-${randomHex(8)}.${aws.region}.elasticbeanstalk.com`,
  }),
  describe({ id, cname, setting }, aws) {
    const valuesOf = (namespace: RegExp, name: RegExp): string[] =>
      setting
        .filter((it) => namespace.test(it.namespace) && name.test(it.name))
        .flatMap(({ value }) => value?.split(",").map((item) => item.trim()) ?? []);
    const kind = BALANCER_KINDS[valuesOf(/^aws:elasticbeanstalk:environment$/, /^LoadBalancerType$/)[0] ?? ""];
    const balancer = kind ? `${kind}/awseb-${id}/${id.slice(2)}` : `awseb-${id}`;
    return {
      kind: "elastic-beanstalk",
      id: arnOf("elasticloadbalancing", `loadbalancer/${balancer}`, aws),
      certificateArns: valuesOf(/^aws:elb(v2)?:/, /^SSLCertificate(Arns|Id)$/),
      dnsName: cname,
    };
  },
});
