import { httpDomain, restDomain } from "./api-gateway";
import { distribution } from "./cloudfront";
import { userPoolDomain } from "./cognito";
import { environment } from "./elastic-beanstalk";
import { classicLoadBalancer, listener, listenerCertificate, loadBalancer } from "./load-balancers";

export const certificateUsers = {
  aws_alb: loadBalancer,
  aws_alb_listener: listener,
  aws_alb_listener_certificate: listenerCertificate,
  aws_api_gateway_domain_name: restDomain,
  aws_apigatewayv2_domain_name: httpDomain,
  aws_cloudfront_distribution: distribution,
  aws_cognito_user_pool_domain: userPoolDomain,
  aws_elastic_beanstalk_environment: environment,
  aws_elb: classicLoadBalancer,
  aws_lb: loadBalancer,
  aws_lb_listener: listener,
  aws_lb_listener_certificate: listenerCertificate,
};
