import { CERTIFICATE, describeTerraform, validated, workspace, ZONE } from "../terraform/workspace";
import { allow, managed, policy, user } from "./support";

const flags = { enforceIam: true };
const provider = (more = "") => `provider "aws" {
  access_key = "AKIAALICE"
  secret_key = "secret of alice"
  ${more}
}
`;

describeTerraform("the plugin under --enforce-iam", () => {
  test("a deployment's least privilege is found in one run, and is enough for the next", async () => {
    const tf = await workspace(provider() + ZONE + validated(), { flags });
    await user(tf.aws, "alice", [managed("AdministratorAccess")]);
    await tf.run("apply");
    await tf.run("destroy");
    const { leastPrivilege } = await tf.aws.control("GET", "identities/AKIAALICE");
    await user(tf.aws, "alice", [leastPrivilege]);
    await tf.run("apply");
    await user(tf.aws, "alice", [leastPrivilege, policy({ ...allow("acm:Delete*"), Effect: "Deny" })]);
    expect(await tf.fail("destroy")).toContain("user/alice is not authorized to perform: acm:DeleteCertificate");
  }, 90_000);

  test("a key that the backend does not know is not used, and a declared one can assume a role", async () => {
    const role = 'assume_role { role_arn = "arn:aws:iam::111111111111:role/deployer" }';
    const certificate = `resource "aws_acm_certificate" "site" {
      domain_name       = "example.com"
      validation_method = "DNS"
    }`;
    const tf = await workspace(provider(role) + certificate, { flags });
    expect(await tf.fail("plan")).toContain("does not know the configured access key");
    await user(tf.aws, "alice", [policy(allow("sts:AssumeRole"))]);
    await tf.aws.control("PUT", "roles/deployer", { account: "111111111111", policies: [policy(allow("acm:*"))] });
    await tf.run("apply");
    expect(tf.state(CERTIFICATE).arn).toContain(":111111111111:");
  }, 90_000);
});
