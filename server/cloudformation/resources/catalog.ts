import { Certificates } from "../../acm/certificates";
import { Authorities } from "../../pca/authorities";
import type { World } from "../../world/world";
import { type Settings, STACK_TYPE, type Stack, type StackResource } from "../model";
import type { Catalog } from "../template/plan";
import { own, TemplateError, type Value } from "../template/values";
import { acmAccount } from "./acm-account";
import { beanstalkEnvironment } from "./beanstalk";
import { certificate } from "./certificate";
import { ResourceContext } from "./context";
import { apiGatewayDomain, apiGatewayV2Domain, distribution, userPoolDomain } from "./custom-domains";
import { hostedZone } from "./hosted-zone";
import { classicLoadBalancer, listener, listenerCertificate, loadBalancer } from "./load-balancers";
import { nestedStack } from "./nested-stack";
import { builtOnGuess, placeholderType } from "./placeholder";
import { activation, authority, authorityCertificate, permission } from "./private-ca";
import { recordSet, recordSetGroup } from "./record-sets";
import { ResourceFailure, type ResourceType, restsOnGuess } from "./resource-type";
import { ssmParameter } from "./ssm-parameter";

export const MODELLED: Record<string, ResourceType> = {
  "AWS::ACMPCA::Certificate": authorityCertificate,
  "AWS::ACMPCA::CertificateAuthority": authority,
  "AWS::ACMPCA::CertificateAuthorityActivation": activation,
  "AWS::ACMPCA::Permission": permission,
  "AWS::ApiGateway::DomainName": apiGatewayDomain,
  "AWS::ApiGatewayV2::DomainName": apiGatewayV2Domain,
  "AWS::CertificateManager::Account": acmAccount,
  "AWS::CertificateManager::Certificate": certificate,
  "AWS::CloudFront::Distribution": distribution,
  "AWS::Cognito::UserPoolDomain": userPoolDomain,
  "AWS::ElasticBeanstalk::Environment": beanstalkEnvironment,
  "AWS::ElasticLoadBalancing::LoadBalancer": classicLoadBalancer,
  "AWS::ElasticLoadBalancingV2::Listener": listener,
  "AWS::ElasticLoadBalancingV2::ListenerCertificate": listenerCertificate,
  "AWS::ElasticLoadBalancingV2::LoadBalancer": loadBalancer,
  "AWS::Route53::HostedZone": hostedZone,
  "AWS::Route53::RecordSet": recordSet,
  "AWS::Route53::RecordSetGroup": recordSetGroup,
  "AWS::SSM::Parameter": ssmParameter,
};

/** Where a type that is not modelled can only be a misspelling, which must not pass as a placeholder. */
const CLOSED_NAMESPACES = /^AWS::(CertificateManager::(?!Acme)|ACMPCA::|ACM::)/i;

export function typeNamed(name: string): ResourceType {
  // The nested stack's module leads back to this one, so it is looked up only when it is asked for.
  return name === STACK_TYPE ? nestedStack : (own(MODELLED, name) ?? placeholderType(name));
}

/** The type that is at work for a resource. */
export function typeOf({ type: name, settings }: StackResource): ResourceType {
  const type = typeNamed(name);
  return restsOnGuess(type, settings.properties) ? builtOnGuess : type;
}

export function isModelled(name: string): boolean {
  return name === STACK_TYPE || own(MODELLED, name) !== undefined;
}

export const catalog: Catalog = {
  exists: (type) => isModelled(type) || !CLOSED_NAMESPACES.test(type),
  hasAttribute(type, name) {
    const { attributes } = typeNamed(type);
    return typeof attributes === "function" || own(attributes, name) !== undefined;
  },
};

export function contextOf(world: World, stack: Stack, resource: StackResource, settings?: Settings): ResourceContext {
  return new ResourceContext(world, stack, resource, typeNamed(resource.type).legacy ?? false, settings);
}

export function attributeOf(world: World, stack: Stack, resource: StackResource, name: string): Value {
  const { attributes } = typeOf(resource);
  const context = contextOf(world, stack, resource);
  try {
    const value = typeof attributes === "function" ? attributes(context, name) : own(attributes, name)?.(context);
    if (value !== undefined) return value;
  } catch (error) {
    throw error instanceof ResourceFailure ? new TemplateError(error.message) : error;
  }
  throw new TemplateError(`Requested attribute ${name} does not exist in schema for ${resource.type}`);
}

/** Tells `wake` the ARN of each thing that changes and that a resource may be waiting for. */
export function watchSubjects(world: World, wake: (arn: string) => void): void {
  const changed = (before?: { arn: string }, after?: { arn: string }): void => wake((after ?? before)?.arn ?? "");
  world.use(Certificates).table.onChange(changed);
  world.use(Authorities).table.onChange(changed);
}
