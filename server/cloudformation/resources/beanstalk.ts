import { Ledger } from "../ledger";
import { isGone } from "../model";
import { asText, type Fields } from "../template/values";
import type { ResourceContext } from "./context";
import { balancerArn, balancerHost } from "./load-balancers";
import { entries, text } from "./properties";
import { present, serving } from "./serving";

const CERTIFICATE_OPTION =
  /^aws:elbv2:listener:\w+ SSLCertificateArns$|^aws:elb:(listener(:\w+)?|loadbalancer) SSLCertificateId$/;

/** By `namespace name`: the environment's own options over those of its configuration template. */
function optionsOf({ world, stack, properties }: ResourceContext): Map<string, string> {
  const ledger = world.use(Ledger);
  const template = ledger.resources
    .find("physicalId", text(properties, "TemplateName") ?? "")
    .find(
      (found) =>
        found.type.endsWith("::ConfigurationTemplate") && !isGone(found) && ledger.findStack(stack, found.stackId),
    );
  const options: Fields[] = [template?.settings.properties ?? {}, properties].flatMap((each) =>
    entries(each, "OptionSettings"),
  );
  return new Map(
    options.map((option) => [`${asText(option.Namespace)} ${asText(option.OptionName)}`, text(option, "Value") ?? ""]),
  );
}

const balancerName = ({ invent }: ResourceContext): string => `awseb-AWSEB-${invent.upper(12, "balancer")}`;
const hostOf = (context: ResourceContext): string => balancerHost(context, balancerName(context));

export const beanstalkEnvironment = serving({
  required: ["ApplicationName"],
  replacedBy: ["ApplicationName", "CNAMEPrefix", "EnvironmentName"],
  attributes: { EndpointURL: hostOf },
  physicalId: ({ properties, invent, stackName, logicalId }) =>
    text(properties, "EnvironmentName") ?? invent.name(stackName, logicalId, 40),
  user(context) {
    const options = optionsOf(context);
    const given = [...options].filter(([name]) => CERTIFICATE_OPTION.test(name));
    const type = options.get("aws:elasticbeanstalk:environment LoadBalancerType");
    const isClassic = type ? type === "classic" : !given.some(([name]) => name.startsWith("aws:elbv2"));
    const name = balancerName(context);
    const path = isClassic ? name : `${type === "network" ? "net" : "app"}/${name}/${context.invent.hex(16)}`;
    return {
      kind: "elastic-beanstalk",
      id: balancerArn(context, path),
      certificateArns: present(given.flatMap(([, value]) => value.split(",").map((arn) => arn.trim()))),
      dnsName: hostOf(context),
    };
  },
});
