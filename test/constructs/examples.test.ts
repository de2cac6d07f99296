import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { backend } from "../support/backend";
import { describeWith, ROOT, succeed } from "../support/tools";
import { exampleApp, TERRAFORM } from "./cdktf-app";

jest.setTimeout(120_000);

async function example(name) {
  const aws = await backend();
  const app = exampleApp(name, { LOCALACM_ENDPOINT: aws.endpoint });
  const described = async () => {
    const CertificateArn = await app.output("arn");
    const { acm } = aws.as({ region: CertificateArn.split(":")[3] });
    return (await acm.describeCertificate({ CertificateArn })).Certificate!;
  };
  return { aws, app, described };
}

test("every example has a test, here or in deploy.test.ts", () => {
  expect(readdirSync(join(ROOT, "examples", "cdktf")).sort()).toEqual([
    "email",
    "import",
    "private-ca",
    "site",
    "wildcard",
  ]);
});

describeWith("terraform", TERRAFORM, "the CDKTF examples", () => {
  test("import: new files re-import under the same ARN", async () => {
    const { app, described } = await example("import");
    const [, command] = readFileSync(join(app.folder, "main.js"), "utf8").match(/^\/\/ +(openssl .*)$/m)!;
    const deploy = async () => {
      await succeed("sh", ["-c", command], { cwd: app.folder });
      await app.node("main.js");
      await app.apply();
      return described();
    };
    const [first, second] = [await deploy(), await deploy()];
    expect(second).toMatchObject({ CertificateArn: first.CertificateArn, Type: "IMPORTED", DomainName: "example.com" });
    expect(second.Serial).not.toBe(first.Serial);
    await app.planEmpty();
    await app.destroy();
  });

  test("email: the deployment waits until the mail to the apex is approved", async () => {
    const { aws, app, described } = await example("email");
    await app.node("main.js");
    await app.tf("init");
    const applying = app.begin("apply", "-auto-approve");
    await applying.printed(/aws_acm_certificate_validation\..*Creating/);
    const { messages } = await aws.control("GET", "mail");
    const message = messages.find(({ to }) => [to].flat().includes("admin@example.com"));
    await aws.control("POST", `mail/${message.id}/approve`);
    expect(await applying.done).toMatchObject({ code: 0 });
    expect((await described()).Status).toBe("ISSUED");
    await app.planEmpty();
    await app.destroy();
  });

  test("private-ca: the root issues the certificate", async () => {
    const { app, described } = await example("private-ca");
    await app.node("main.js");
    await app.apply();
    expect(await described()).toMatchObject({ Type: "PRIVATE", Status: "ISSUED" });
    await app.planEmpty();
    await app.destroy();
  });

  test("site: stock resources stand in under plain Terraform, and a certificate in use changes its name", async () => {
    const { app, described } = await example("site");
    const plain = (...args) => succeed(TERRAFORM, [...args, "-no-color"], { cwd: app.stack, env: app.env });
    await app.node("main.js");
    await plain("init");
    const applied = await plain("apply", "-auto-approve");
    expect(applied.match(/Warning: Some resources are inert placeholders/g)).toHaveLength(1);
    expect(applied).toContain("aws_subnet (2)");
    expect((await described()).InUseBy).toHaveLength(1);
    await app.planEmpty();

    app.edit('domainName: "www.example.com"', 'domainName: "*.example.com"');
    await app.node("main.js");
    await app.apply();
    expect(await described()).toMatchObject({ DomainName: "*.example.com", InUseBy: [expect.any(String)] });
    await app.destroy();
  });
});
