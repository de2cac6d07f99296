import { CERTIFICATE, CREATE_FIRST, certificatesIn, describeTerraform, validated, workspace, ZONE } from "./workspace";

const ISSUED = "aws_acm_certificate_validation.site.certificate_arn";
const WILDCARD = ZONE + validated({ names: '["*.example.com"]' });

const resource = (address, body) =>
  `\nresource "${address.replace(".", '" "')}" {\n${body.replaceAll("; ", "\n")}\n}\n`;
const listener = (body = `protocol = "HTTPS"; certificate_arn = ${ISSUED}`) =>
  resource("aws_lb.web", 'name = "web"') +
  resource("aws_lb_listener.https", `load_balancer_arn = aws_lb.web.arn; port = 443; ${body}`);
const distribution = (alias, certificate = `acm_certificate_arn = ${ISSUED}`) =>
  resource("aws_cloudfront_distribution.site", `aliases = ["${alias}"]; viewer_certificate { ${certificate} }`);

async function usersOf(tf) {
  return (await tf.aws.acm.describeCertificate({ CertificateArn: tf.state(CERTIFICATE).arn })).Certificate.InUseBy;
}

describeTerraform("users of certificates", () => {
  test("a certificate on a listener is replaced with create_before_destroy, and not without", async () => {
    const site = (name, certificate = "") =>
      ZONE + validated({ domain: `"${name}.example.com"`, certificate }) + listener();
    const tf = await workspace(site("old"), { env: { LOCALACM_FAIL_STUCK: "0.2s" } });
    await tf.run("apply");
    const { arn } = tf.state(CERTIFICATE);
    expect(await usersOf(tf)).toEqual([tf.state("aws_lb.web").arn]);

    tf.write(site("new"));
    expect(await tf.fail("apply")).toMatch(/ResourceInUseException: .* IN_USE old\.example\.com/);
    expect(await certificatesIn(tf.aws)).toMatchObject([{ CertificateArn: arn }]);

    tf.write(site("new", CREATE_FIRST));
    await tf.run("apply");
    expect(await certificatesIn(tf.aws)).toMatchObject([{ DomainName: "new.example.com", InUse: true }]);
    expect(await tf.plan()).toEqual({});
  });

  test("every kind of user holds the certificate, plans empty and lets go", async () => {
    const others =
      resource("aws_lb.tcp", 'load_balancer_type = "network"') +
      resource(
        "aws_alb_listener.tls",
        'load_balancer_arn = aws_lb.tcp.arn; protocol = "TLS"; certificate_arn = "arn:aws:iam::000000000000:server-certificate/old"',
      ) +
      resource(
        "aws_lb_listener_certificate.more",
        `listener_arn = aws_alb_listener.tls.arn; certificate_arn = ${ISSUED}`,
      ) +
      resource(
        "aws_elb.classic",
        `name = "classic"; listener { lb_port = 80 }; listener { ssl_certificate_id = ${ISSUED} }`,
      ) +
      resource("aws_api_gateway_domain_name.edge", `domain_name = "edge.example.com"; certificate_arn = ${ISSUED}`) +
      resource(
        "aws_api_gateway_domain_name.near",
        `domain_name = "near.example.com"; regional_certificate_arn = ${ISSUED}; endpoint_configuration { types = ["REGIONAL"] }`,
      ) +
      resource(
        "aws_apigatewayv2_domain_name.http",
        `domain_name = "http.example.com"; domain_name_configuration { certificate_arn = ${ISSUED} }`,
      ) +
      resource(
        "aws_route53_record.apex",
        `zone_id = aws_route53_zone.main.id; name = ""; type = "A"; alias {; evaluate_target_health = false
         name    = aws_apigatewayv2_domain_name.http.domain_name_configuration[0].target_domain_name
         zone_id = aws_apigatewayv2_domain_name.http.domain_name_configuration[0].hosted_zone_id; }`,
      ) +
      resource(
        "aws_cognito_user_pool_domain.login",
        `domain = "login.\${aws_route53_record.apex.fqdn}"; certificate_arn = ${ISSUED}`,
      ) +
      resource("aws_cognito_user_pool_domain.prefix", 'domain = "login"') +
      resource(
        "aws_elastic_beanstalk_environment.app",
        `name = "app"; setting {; namespace = "aws:elb:listener:443"; name = "SSLCertificateId"; value = ${ISSUED}; }`,
      ) +
      'output "unset" { value = [aws_cognito_user_pool_domain.prefix.certificate_arn, aws_lb.tcp.name] }';
    const tf = await workspace(WILDCARD + listener() + distribution("www.example.com") + others);
    expect(await tf.run("apply")).not.toContain("Warning");
    const users = await usersOf(tf);
    const own = ["aws_lb.web", "aws_lb.tcp", "aws_elb.classic", "aws_cloudfront_distribution.site"];
    expect(users).toEqual(expect.arrayContaining(own.map((address) => tf.state(address).arn)));
    // Beanstalk's load balancer, two distributions of AWS's, and three of its load balancers for each regional domain.
    expect(users).toHaveLength(own.length + 1 + 2 + 2 * 3);
    expect(tf.state("aws_lb.tcp").arn).toMatch(/:loadbalancer\/net\/tf-lb-\w+\/\w{16}$/);
    expect(tf.state("aws_cognito_user_pool_domain.prefix").certificate_arn).toBeNull();
    expect(await tf.plan()).toEqual({});

    await tf.run("destroy");
    expect(await certificatesIn(tf.aws)).toEqual([]);
    expect(await tf.aws.control("GET", "users")).toEqual({ users: [] });
  });

  test("CloudFront refuses a certificate from another region, and the finding says which cause it was", async () => {
    const tf = await workspace(
      `provider "aws" { region = "us-west-2" }\n${WILDCARD}${distribution("www.example.com")}`,
    );
    const text = await tf.fail("apply");
    expect(text).toContain("creating CloudFront Distribution: operation error CloudFront: CreateDistributionWithTags");
    expect(text).toContain(
      "InvalidViewerCertificate: The specified SSL certificate doesn't exist, isn't in us-east-1 region, isn't valid, or doesn't include a valid certificate chain.",
    );
    expect(text).toContain("WRONG_REGION");
    expect(tf.addresses()).not.toContain("aws_cloudfront_distribution.site");
  });

  test("a refused update leaves the distribution as it was", async () => {
    const tf = await workspace(WILDCARD + distribution("www.example.com"));
    await tf.run("apply");
    tf.write(WILDCARD + distribution("a.b.example.com"));
    expect(await tf.fail("apply")).toContain("NAME_NOT_COVERED a.b.example.com");
    expect(tf.state("aws_cloudfront_distribution.site").aliases).toEqual(["www.example.com"]);
    tf.write(WILDCARD + distribution("a.b.example.com", 'iam_certificate_id = "ASCAEXAMPLE"'));
    await tf.run("apply");
    expect(await usersOf(tf)).toEqual([]);
  });

  test("a listener wants an issued certificate, and only for a secure protocol", async () => {
    const pending = resource(CERTIFICATE, 'domain_name = "example.com"; validation_method = "DNS"');
    const tf = await workspace(pending + listener(`certificate_arn = ${CERTIFICATE}.arn`));
    expect(await tf.fail("apply")).toMatch(/CreateListener, .* UnsupportedCertificate: .* NOT_ISSUED /);
    tf.write(listener('protocol = "HTTPS"'));
    expect(await tf.fail("apply")).toContain("A certificate must be specified for HTTPS listeners");
  });
});
