// The main job, as a user does it: the real CDKTF command line, the real Terraform, and the project's own backend.
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cdktfCli } from "../../scripts/programs";
import { backend, connect } from "../support/backend";
import { CLI, describeWith, ROOT, run, start } from "../support/tools";
import { exampleApp, TERRAFORM } from "./cdktf-app";

describeWith("terraform", TERRAFORM, "cdktf deploy", () => {
  const stops: (() => Promise<unknown>)[] = [];
  afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

  test("the demo issues the certificate; then plans are empty, a new name replaces it, and destroy leaves nothing", async () => {
    const app = exampleApp("wildcard");
    const options = { cwd: app.folder, env: app.env };
    const stop = () => run(process.execPath, [CLI, "stop"], options);
    stops.push(stop);

    const shown = await app.node(join(ROOT, "scripts", "demo.js"), app.folder);
    expect(shown).toMatch(/^Status +ISSUED$/m);
    expect(new X509Certificate(shown.slice(shown.indexOf("-----BEGIN"))).subjectAltName).toBe(
      "DNS:example.com, DNS:*.example.com",
    );
    expect(readFileSync(join(app.folder, ".localacm", ".gitignore"), "utf8")).toBe("*\n");
    const first = await app.output("arn");

    // The state outlives the backend that the plugin started.
    await stop();
    const server = start(process.execPath, [CLI, "serve", "--port", "0", "--data-dir", ".localacm"], options);
    const { acm, route53 } = connect((await server.printed(/listening on (\S+)/))[1]);
    const listed = async () => (await acm.listCertificates({})).CertificateSummaryList!.map((it) => it.CertificateArn);
    await app.planEmpty();

    app.edit('["*.example.com"]', '["www.shop.example.com", "*.example.com"]');
    expect(await app.cdktf("deploy", "--auto-approve", "--no-color")).not.toContain("Warning");
    const second = await app.output("arn");
    expect(second).not.toBe(first);
    expect(await listed()).toEqual([second]);
    expect((await acm.describeCertificate({ CertificateArn: second })).Certificate!.Status).toBe("ISSUED");

    app.edit('["www.shop.example.com", "*.example.com"]', '["*.example.com", "example.com", "www.shop.example.com"]');
    await app.node("main.js");
    await app.planEmpty();

    await app.cdktf("destroy", "--auto-approve");
    expect(await listed()).toEqual([]);
    expect((await route53.listHostedZones({})).HostedZones).toEqual([]);
  }, 400_000);

  test("under `run`, the stock provider with a remote backend deploys as it is", async () => {
    const { endpoint, acm } = await backend();
    const app = exampleApp("wildcard", { LOCALACM_ENDPOINT: endpoint, TERRAFORM_BINARY_NAME: undefined });
    if (!TERRAFORM.endsWith("terraform")) app.env.TERRAFORM_BINARY_NAME = TERRAFORM;
    app.edit(
      /new LocalAcmProvider.*/,
      `new (require("@cdktf/provider-aws/lib/provider").AwsProvider)(stack, "aws", { region: "us-east-1" });
       new (require("@cdktf/provider-aws/lib/s3-bucket").S3Bucket)(stack, "bucket");
       new (require("cdktf").S3Backend)(stack, { bucket: "state", key: "site", endpoint: "${endpoint}" });`,
    );
    await app.node(CLI, "run", "--", process.execPath, cdktfCli, "deploy", "--auto-approve");
    expect((await acm.listCertificates({})).CertificateSummaryList).toMatchObject([{ Status: "ISSUED" }]);
  }, 200_000);
});
