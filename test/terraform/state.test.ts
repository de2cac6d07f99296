import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { CERTIFICATE, certificatesIn, describeTerraform, validated, workspace, ZONE } from "./workspace";

const PROOF = 'aws_route53_record.proof["example.com"]';
const VALIDATION = "aws_acm_certificate_validation.site";

function editInstances(tf, edit) {
  const state = JSON.parse(readFileSync(tf.stateFile, "utf8"));
  for (const resource of state.resources) resource.instances.forEach(edit);
  writeFileSync(tf.stateFile, JSON.stringify(state));
}

describeTerraform("state", () => {
  test("objects that real AWS made are refused by every command, and stay in the state", async () => {
    const tf = await workspace(ZONE + validated());
    await tf.run("apply");
    editInstances(tf, (instance) => {
      instance.private = Buffer.from('{"schema_version":"0"}').toString("base64");
    });
    await tf.aws.control("POST", "reset");
    const before = tf.addresses();
    for (const command of [
      ["apply"],
      ["apply", "-refresh=false"],
      ["destroy", "-refresh=false"],
      ["apply", "-refresh-only"],
    ]) {
      expect(await tf.fail(...command)).toContain("was not made by localacm");
    }
    tf.write("");
    expect(await tf.fail("apply", "-refresh=false")).toContain("The state seems to come from real AWS.");
    expect(tf.addresses()).toEqual(before);
  });

  test("so is a tainted one, which is planned as if it were not there", async () => {
    const tf = await workspace(ZONE);
    await tf.run("apply");
    await tf.run("taint", "aws_route53_zone.main");
    expect(await tf.run("apply", "-refresh=false")).toContain("1 destroyed");
    editInstances(tf, (instance) => Object.assign(instance, { status: "tainted", private: undefined }));
    const before = tf.instance("aws_route53_zone.main");
    expect(await tf.fail("apply", "-refresh=false")).toContain("was not made by localacm");
    expect(tf.instance("aws_route53_zone.main")).toEqual(before);
    expect(await tf.fail("apply", "-refresh=false")).toContain("was not made by localacm");
  });

  test("changes made outside Terraform show in the plan, and a saved plan puts them right", async () => {
    const tf = await workspace(ZONE + validated());
    await tf.run("apply");
    const { arn: CertificateArn } = tf.state(CERTIFICATE);
    const { zone_id, fqdn } = tf.state(PROOF);
    await tf.aws.acm.addTagsToCertificate({ CertificateArn, Tags: [{ Key: "by", Value: "hand" }] });
    const ResourceRecordSet = {
      Name: fqdn,
      Type: "CNAME" as const,
      TTL: 5,
      ResourceRecords: [{ Value: "example.net" }],
    };
    await tf.aws.route53.changeResourceRecordSets({
      HostedZoneId: zone_id,
      ChangeBatch: { Changes: [{ Action: "UPSERT", ResourceRecordSet }] },
    });
    expect(await tf.plan("-out=saved")).toEqual({ [CERTIFICATE]: "update", [PROOF]: "update" });
    await tf.run("apply", "saved");
    expect(await tf.plan()).toEqual({});

    await tf.aws.acm.deleteCertificate({ CertificateArn });
    expect(await tf.plan("-out=saved")).toEqual({
      [CERTIFICATE]: "create",
      [PROOF]: "replace",
      [VALIDATION]: "create",
    });
    await tf.run("apply", "saved");
    expect(await certificatesIn(tf.aws)).toMatchObject([{ Status: "ISSUED" }]);
  });

  test("import blocks and the import command adopt existing objects, which then plan empty", async () => {
    const site =
      ZONE + validated({ certificate: 'region = "eu-west-1"', validation: 'region = "eu-west-1"', record: "" });
    const tf = await workspace(site);
    await tf.run("apply");
    const ids = [CERTIFICATE, "aws_route53_zone.main", PROOF].map((address) => [address, tf.state(address).id]);
    const { arn } = tf.state(CERTIFICATE);
    rmSync(tf.stateFile);

    tf.write(site + ids.map(([address, id]) => `\nimport {\nto = ${address}\nid = "${id}"\n}`).join(""));
    expect(await tf.run("apply", `-target=${PROOF}`)).toContain("3 imported, 0 added, 0 changed, 0 destroyed");
    await tf.run("import", VALIDATION, `${arn}@eu-west-1`);
    tf.write(site.replace(/validation_record_fqdns.*/, ""));
    expect(await tf.plan()).toEqual({});
  });

  test("importing what is not there, or by a malformed id, says so", async () => {
    const tf = await workspace(`${ZONE}
      resource "aws_route53_record" "www" {
        zone_id = "Z1"
        name    = "www"
        type    = "A"
        ttl     = 5
        records = ["192.0.2.1"]
      }`);
    expect(await tf.fail("import", "aws_route53_zone.main", "ZABSENT")).toContain("non-existent remote object");
    expect(await tf.fail("import", "aws_route53_record.www", "Z1_www")).toContain('unexpected format of ID ("Z1_www")');
  });

  test("state from a release with other attributes still loads", async () => {
    const tf = await workspace(ZONE + validated());
    await tf.run("apply");
    editInstances(tf, ({ attributes }) => {
      attributes.retired = ["gone"];
      for (const name of ["timeouts", "renewal_summary", "private_key_wo_version", "alias"]) delete attributes[name];
    });
    expect(await tf.plan()).toEqual({});
  });
});
