import { describeTerraform, workspace, ZONE } from "./workspace";

const record = (label, body) => `
  resource "aws_route53_record" "${label}" {
    zone_id = aws_route53_zone.main.zone_id
    ${body.replaceAll("; ", "\n")}
  }`;

async function recordSets(tf) {
  const HostedZoneId = tf.state("aws_route53_zone.main").id;
  const { ResourceRecordSets } = await tf.aws.route53.listResourceRecordSets({ HostedZoneId });
  return ResourceRecordSets.filter(({ Type }) => Type !== "NS" && Type !== "SOA");
}

describeTerraform("Route 53", () => {
  test("records of every shape reach the zone, and plan empty", async () => {
    const weighted = (id, weight) =>
      record(
        id,
        `name = "w"; type = "A"; ttl = 5; records = ["192.0.2.1"]; set_identifier = "${id}"; weighted_routing_policy { weight = ${weight} }`,
      );
    const tf = await workspace(
      ZONE +
        record("apex", 'name = ""; type = "TXT"; ttl = 0; records = ["v=spf1 -all", " a & <b> "]') +
        record("any", 'name = "*.Example.com."; type = "CNAME"; ttl = 60; records = ["Target.example.net."]') +
        record(
          "cdn",
          'name = "cdn"; type = "A"; alias {; name = "D1.cloudfront.net."; zone_id = "Z2FDTNDATAQYW2"; evaluate_target_health = false; }',
        ) +
        record(
          "geo",
          'name = "geo"; type = "A"; ttl = 5; records = ["192.0.2.1"]; set_identifier = "de"; geolocation_routing_policy { country = "DE" }',
        ) +
        weighted("blue", 0) +
        weighted("green", 100),
    );
    await tf.run("apply");
    expect(await recordSets(tf)).toMatchObject([
      { Name: "example.com.", TTL: 0, ResourceRecords: expect.arrayContaining([{ Value: '" a & <b> "' }]) },
      { Name: "\\052.example.com.", ResourceRecords: [{ Value: "Target.example.net." }] },
      { Name: "cdn.example.com.", AliasTarget: { HostedZoneId: "Z2FDTNDATAQYW2" } },
      { Name: "geo.example.com.", GeoLocation: { CountryCode: "DE" } },
      { SetIdentifier: "blue", Weight: 0 },
      { SetIdentifier: "green", Weight: 100 },
    ]);
    expect(tf.state("aws_route53_record.any")).toMatchObject({ name: "*.example.com", fqdn: "*.example.com" });
    expect(await tf.plan()).toEqual({});
    await tf.run("destroy");
  });

  test("a new type changes a record in place, under a new id", async () => {
    const tf = await workspace(ZONE + record("www", 'name = "www"; type = "A"; ttl = 60; records = ["192.0.2.1"]'));
    await tf.run("apply");
    tf.write(ZONE + record("www", 'name = "www"; type = "CNAME"; ttl = 60; records = ["example.net"]'));
    expect(await tf.run("apply")).toContain("0 added, 1 changed, 0 destroyed");
    expect(await recordSets(tf)).toMatchObject([{ Name: "www.example.com.", Type: "CNAME" }]);
    expect(tf.state("aws_route53_record.www").id).toMatch(/^Z\w+_www_CNAME$/);
    expect(await tf.plan()).toEqual({});
  });

  test("a missing ttl is caught only by Route 53", async () => {
    const tf = await workspace(ZONE + record("www", 'name = "www"; type = "A"; records = ["192.0.2.1"]'));
    expect(await tf.fail("apply")).toContain("InvalidInput: Invalid request: Expected exactly one of [AliasTarget");
  });

  test("a zone id that is not there is answered with the flag that supplies it", async () => {
    const www = record("www", 'name = "www"; type = "A"; ttl = 60; records = ["192.0.2.1"]');
    const tf = await workspace(www.replace("aws_route53_zone.main.zone_id", '"ZREAL"'));
    expect(await tf.fail("apply")).toMatch(/NoSuchHostedZone: .* --zone NAME=ZREAL /);
  });

  test("a zone that holds other people's records goes only with force_destroy", async () => {
    const tf = await workspace(ZONE);
    await tf.run("apply");
    const Changes = Array.from({ length: 320 }, (_, index) => ({
      Action: "CREATE" as const,
      ResourceRecordSet: {
        Name: `h${index}.example.com`,
        Type: "A" as const,
        TTL: 5,
        ResourceRecords: [{ Value: "192.0.2.1" }],
      },
    }));
    await tf.aws.route53.changeResourceRecordSets({
      HostedZoneId: tf.state("aws_route53_zone.main").id,
      ChangeBatch: { Changes },
    });
    expect(await tf.fail("destroy")).toContain("HostedZoneNotEmpty");

    tf.write(ZONE.replace("{", "{\nforce_destroy = true\n").replace("}", "\n}"));
    await tf.run("apply");
    await tf.run("destroy");
    expect((await tf.aws.route53.listHostedZones({})).HostedZones).toEqual([]);
  });

  test("a private zone changes its networks, comment and many tags in place", async () => {
    const zone = (vpcs, comment) => `
      resource "aws_route53_zone" "main" {
        name    = "example.com"
        comment = "${comment}"
        tags    = { for n in range(12) : "${comment}\${n}" => n }
        dynamic "vpc" {
          for_each = ${JSON.stringify(vpcs)}
          content { vpc_id = vpc.value }
        }
      }`;
    const tf = await workspace(zone(["vpc-0000000a", "vpc-0000000b"], "old"));
    await tf.run("apply");
    tf.write(zone(["vpc-0000000c"], "new"));
    expect(await tf.run("apply")).toContain("0 added, 1 changed, 0 destroyed");
    const state = tf.state("aws_route53_zone.main");
    expect(await tf.aws.route53.getHostedZone({ Id: state.id })).toMatchObject({
      HostedZone: { Config: { Comment: "new", PrivateZone: true } },
      VPCs: [{ VPCId: "vpc-0000000c", VPCRegion: "us-east-1" }],
    });
    expect(Object.keys(state.tags_all)).toHaveLength(12);
    expect(state.name_servers).toHaveLength(4);
    expect(await tf.plan()).toEqual({});
  });

  test("zones of one delegation set share its name servers", async () => {
    const tf = await workspace(`
      resource "aws_route53_delegation_set" "shared" { reference_name = "shared" }
      resource "aws_route53_zone" "main" {
        name              = "example.com"
        delegation_set_id = aws_route53_delegation_set.shared.id
      }`);
    await tf.run("apply");
    const { name_servers } = tf.state("aws_route53_delegation_set.shared");
    expect(tf.state("aws_route53_zone.main")).toMatchObject({
      name_servers: name_servers.toSorted(),
      primary_name_server: name_servers[0],
    });
    expect(await tf.plan()).toEqual({});
    await tf.run("destroy");
  });
});
