import { backend } from "../support/backend";
import { describeTerraform, validated, workspace } from "./workspace";

const lookup = (type, body) => `data "${type}" "found" {\n${body.replaceAll("; ", "\n")}\n}\n`;

describeTerraform("data sources", () => {
  test("aws_acm_certificate filters as ACM's list does", async () => {
    const aws = await backend({ autoIssue: true });
    const request = async (DomainName, more = {}) =>
      (await aws.acm.requestCertificate({ DomainName, ValidationMethod: "DNS", ...more })).CertificateArn;
    const tagged = await request("example.com", { Tags: [{ Key: "team", Value: "web" }] });
    await aws.advance("2d");
    const newer = await request("example.com");
    const elliptic = await request("ec.example.com", { KeyAlgorithm: "EC_prime256v1" });

    const tf = await workspace("", { aws, env: { LOCALACM_FAIL_STUCK: "0.1s" } });
    const find = async (body) => {
      tf.write(lookup("aws_acm_certificate", body));
      const { code, text } = await tf.begin("apply").done;
      return code === 0 ? tf.state("data.aws_acm_certificate.found") : text;
    };
    expect(await find('domain = "example.com"')).toContain("2 matching ACM Certificates found");
    expect(await find('domain = "example.com"; most_recent = true')).toMatchObject({
      arn: newer,
      certificate: expect.stringContaining("BEGIN CERTIFICATE"),
    });
    expect(await find('tags = { team = "web" }')).toMatchObject({ arn: tagged, domain: "example.com" });
    expect(await find('tags = { team = "db" }')).toContain("no matching ACM Certificate found");
    expect(await find('domain = "ec.example.com"')).toMatch(
      new RegExp(`empty result .* ${elliptic} ISSUED EC_prime256v1`),
    );
    expect(await find('domain = "ec.example.com"; key_types = ["EC_prime256v1"]')).toMatchObject({ arn: elliptic });
  });

  test("aws_route53_zone finds a --zone zone, in which a certificate validates", async () => {
    const site =
      lookup("aws_route53_zone", 'name = "Example.com."') + validated({ zoneId: "data.aws_route53_zone.found.id" });
    const tf = await workspace(site, { flags: { zone: ["example.com=ZEXISTING", "example.net"] } });
    const VPC = { VPCId: "vpc-0000000a", VPCRegion: "us-east-1" as const };
    const inside = await tf.aws.route53.createHostedZone({ Name: "example.com", CallerReference: "inside", VPC });
    await tf.run("apply");
    expect(tf.state("data.aws_route53_zone.found")).toMatchObject({ zone_id: "ZEXISTING", name: "example.com" });

    tf.write(lookup("aws_route53_zone", 'vpc_id = "vpc-0000000a"'));
    await tf.run("apply");
    expect(`/hostedzone/${tf.state("data.aws_route53_zone.found").id}`).toBe(inside.HostedZone!.Id);

    tf.write(lookup("aws_route53_zone", "private_zone = false"));
    expect(await tf.fail("plan")).toContain("multiple Route 53 Hosted Zones matched");
    tf.write(lookup("aws_route53_zone", 'name = "example.org"'));
    expect(await tf.fail("plan")).toMatch(/no matching Route 53 Hosted Zone found .* --zone example\.org /);
  });
});
