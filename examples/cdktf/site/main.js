// Our constructs among stock resources: a load balancer that serves the certificate. The listener and the DNS records
// behave as on AWS. The network, the load balancer and its target group are inert placeholders.
const { DataAwsAvailabilityZones } = require("@cdktf/provider-aws/lib/data-aws-availability-zones");
const { DataAwsRoute53Zone } = require("@cdktf/provider-aws/lib/data-aws-route53-zone");
const { Lb } = require("@cdktf/provider-aws/lib/lb");
const { LbListener } = require("@cdktf/provider-aws/lib/lb-listener");
const { LbTargetGroup } = require("@cdktf/provider-aws/lib/lb-target-group");
const { Route53Record } = require("@cdktf/provider-aws/lib/route53-record");
const { Subnet } = require("@cdktf/provider-aws/lib/subnet");
const { Vpc } = require("@cdktf/provider-aws/lib/vpc");
const { App, Fn, TerraformOutput, TerraformStack } = require("cdktf");
const { Certificate, CertificateValidation, LocalAcmProvider } = require("localacm");

const app = new App();
const stack = new TerraformStack(app, "site");

// On AWS the zone exists already, so here the provider makes it.
new LocalAcmProvider(stack, "aws", { region: "eu-west-1", zones: ["example.com"] });
const zone = new DataAwsRoute53Zone(stack, "zone", { name: "example.com" });
const certificate = new Certificate(stack, "certificate", { domainName: "www.example.com" });
const { certificateArn } = new CertificateValidation(stack, "validation", { certificate, zone });

const vpc = new Vpc(stack, "vpc", { cidrBlock: "10.0.0.0/16" });
const available = new DataAwsAvailabilityZones(stack, "available", {});
const subnets = [0, 1].map(
  (index) =>
    new Subnet(stack, `subnet-${index}`, {
      vpcId: vpc.id,
      cidrBlock: Fn.cidrsubnet(vpc.cidrBlock, 8, index),
      availabilityZone: Fn.element(available.names, index),
    }),
);
const balancer = new Lb(stack, "balancer", { name: "site", subnets: subnets.map(({ id }) => id) });
const targets = new LbTargetGroup(stack, "targets", { port: 80, protocol: "HTTP", vpcId: vpc.id });
new LbListener(stack, "https", {
  loadBalancerArn: balancer.arn,
  port: 443,
  protocol: "HTTPS",
  certificateArn,
  defaultAction: [{ type: "forward", targetGroupArn: targets.arn }],
});
new Route53Record(stack, "www", {
  zoneId: zone.zoneId,
  name: "www.example.com",
  type: "A",
  alias: { name: balancer.dnsName, zoneId: balancer.zoneId, evaluateTargetHealth: false },
});
new TerraformOutput(stack, "arn", { value: certificateArn });

app.synth();
