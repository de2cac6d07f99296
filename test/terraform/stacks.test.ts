import { certificatesIn, describeTerraform, workspace, ZONE } from "./workspace";

const STACK = "aws_cloudformation_stack.site";

const stack = ({ name = "example.com", validates = "Name", more = "" } = {}) => `${ZONE}
  resource "aws_cloudformation_stack" "site" {
    name       = "site"
    parameters = { Name = "${name}", Zone = aws_route53_zone.main.id }
    ${more}
    template_body = <<-JSON
      {
        "Parameters": { "Zone": { "Type": "String" }, "Name": { "Type": "String" }, "Other": { "Type": "String", "Default": "other.example.com" } },
        "Resources": { "Certificate": { "Type": "AWS::CertificateManager::Certificate", "Properties": {
          "DomainName": { "Ref": "Name" },
          "ValidationMethod": "DNS",
          "DomainValidationOptions": [{ "DomainName": { "Ref": "${validates}" }, "HostedZoneId": { "Ref": "Zone" } }]
        } } },
        "Outputs": { "Arn": { "Value": { "Ref": "Certificate" } } }
      }
    JSON
  }
  output "arn" { value = ${STACK}.outputs.Arn }`;

describeTerraform("aws_cloudformation_stack", () => {
  test("creates, plans empty, updates, imports and deletes", async () => {
    const tf = await workspace(stack());
    await tf.run("apply");
    const { Arn } = tf.state(STACK).outputs;
    expect(await certificatesIn(tf.aws)).toMatchObject([{ CertificateArn: Arn, Status: "ISSUED" }]);
    expect(await tf.plan()).toEqual({});

    tf.write(stack({ name: "www.example.com", more: 'tags = { team = "web" }' }));
    expect(await tf.run("apply")).toContain("0 added, 1 changed, 0 destroyed");
    const { id, outputs, tags_all } = tf.state(STACK);
    expect(await certificatesIn(tf.aws)).toMatchObject([
      { CertificateArn: outputs.Arn, DomainName: "www.example.com" },
    ]);
    expect(tags_all).toEqual({ team: "web" });

    await tf.run("state", "rm", STACK);
    await tf.run("import", STACK, "site");
    await tf.run("apply");
    expect(tf.state(STACK)).toMatchObject({ id, outputs });
    await tf.run("destroy", `-target=${STACK}`);
    expect(await certificatesIn(tf.aws)).toEqual([]);
  });

  test("one that would hang fails under --fail-stuck with the findings, and is stored as tainted", async () => {
    const tf = await workspace(stack({ validates: "Other" }), { env: { LOCALACM_FAIL_STUCK: "0.2s" } });
    expect(await tf.fail("apply")).toMatch(/no progress .* 'CREATE_IN_PROGRESS'.* RECORD_MISSING example\.com/);
    expect(tf.instance(STACK).status).toBe("tainted");
    tf.write(stack());
    await tf.run("apply");
    expect(await certificatesIn(tf.aws)).toMatchObject([{ Status: "ISSUED" }]);
  });

  test("one that rolls back gives the reasons from its events", async () => {
    const tf = await workspace(stack({ name: "example.com." }));
    expect(await tf.fail("apply")).toMatch(
      /create: stack status \(ROLLBACK_COMPLETE\): .*failed to satisfy constraint/,
    );
  });
});
