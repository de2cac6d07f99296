import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, describeWith, onPath, ROOT, run, succeed, temporaryFolder, toolsBin } from "../support/tools";
import { EXAMPLES, example, stacks } from "./support";

// These command lines take seconds to start, and far longer on a busy machine.
jest.setTimeout(300_000);

const environment = ({ endpoint }) => ({
  AWS_ENDPOINT_URL: endpoint,
  AWS_REGION: "us-east-1",
  AWS_DEFAULT_REGION: "us-east-1",
});

describeWith("the AWS CLI", onPath("aws"), "aws cloudformation", () => {
  test("deploy creates a stack, then finds no change, then updates it by way of S3", async () => {
    const aws = await stacks();
    const template = join(EXAMPLES, "wildcard-and-apex.yaml");
    const deploy = (...more) =>
      succeed("aws", ["cloudformation", "deploy", "--stack-name", "site", "--template-file", template, ...more], {
        env: environment(aws),
      });

    expect(await deploy("--parameter-overrides", "HostedZoneId=ZCOM")).toContain(
      "Successfully created/updated stack - site",
    );
    expect(await deploy("--no-fail-on-empty-changeset")).toContain("No changes to deploy. Stack site is up to date");
    await aws.s3.createBucket({ Bucket: "templates" });
    await deploy("--s3-bucket", "templates", "--parameter-overrides", "DomainName=new.example.com");
    expect([await aws.status(), await aws.certificates()]).toEqual(["UPDATE_COMPLETE", ["new.example.com"]]);
  });

  test("the --fail-stuck of a run ends a hang on a backend that was started without it, for that run alone", async () => {
    const aws = await stacks();
    const flags = ["--endpoint", aws.endpoint, "--fail-stuck", "0.05s"];
    const template = ["--template-body", example("validation-by-hand.yaml")];
    const script = 'aws cloudformation create-stack --stack-name site "$@" && aws cloudformation list-stacks';
    const command = [CLI, "run", ...flags, "--", "sh", "-c", script, "sh", ...template];
    await succeed(process.execPath, command, { cwd: temporaryFolder() });
    expect(await aws.failure()).toContain("(--fail-stuck). RECORD_MISSING www.example.com");

    await aws.create(example("validation-by-hand.yaml"), { StackName: "later" });
    expect(
      await succeed("aws", ["cloudformation", "describe-stacks", "--stack-name", "later"], { env: environment(aws) }),
    ).toContain("CREATE_IN_PROGRESS");
  });

  test("s3 cp takes an asset of any size, and gives back what is small enough to keep", async () => {
    const aws = await stacks();
    const [cwd, bucket] = [temporaryFolder(), "cdk-hnb659fds-assets-000000000000-us-east-1"];
    writeFileSync(join(cwd, "large"), Buffer.alloc(9_000_000));
    writeFileSync(join(cwd, "small"), "é\n");
    await succeed("aws", ["s3", "cp", "--recursive", ".", `s3://${bucket}/assets`], { cwd, env: environment(aws) });
    expect((await aws.s3.listObjectsV2({ Bucket: bucket, Prefix: "assets/" })).Contents).toMatchObject([
      { Key: "assets/large", Size: 9_000_000 },
      { Key: "assets/small", Size: 3 },
    ]);
    expect(await (await aws.s3.getObject({ Bucket: bucket, Key: "assets/small" })).Body!.transformToString()).toBe(
      "é\n",
    );
    await expect(aws.s3.getObject({ Bucket: bucket, Key: "assets/large" })).rejects.toThrow(
      "does not keep the content",
    );
    await expect(aws.s3.getBucketPolicy({ Bucket: bucket })).rejects.toThrow(
      'The s3 operation "GET bucket policy" is not modelled',
    );
    await expect(aws.s3.listObjectsV2({ Bucket: "absent" })).rejects.toMatchObject({ name: "NoSuchBucket" });
  });
});

const CDK = join(toolsBin, "cdk");

describeWith("the AWS CDK", existsSync(CDK), "cdk", () => {
  test("under run, deploys examples/cdk with no bootstrap stack, finds no change, and destroys it", async () => {
    const aws = await stacks();
    const cwd = temporaryFolder();
    cpSync(join(ROOT, "examples", "cdk"), cwd, { recursive: true });
    const env = { NODE_PATH: join(toolsBin, ".."), CDK_HOME: cwd, CDK_DISABLE_VERSION_CHECK: "1" };
    const cdk = async (...args) => {
      const { code, output } = await run(
        process.execPath,
        [CLI, "run", "--endpoint", aws.endpoint, "--", CDK, ...args, "--no-notices", "--no-color"],
        { cwd, env },
      );
      expect({ code, output }).toMatchObject({ code: 0 });
      return output;
    };

    await cdk("deploy", "--require-approval", "never", "--outputs-file", "outputs.json");
    const { Site } = JSON.parse(readFileSync(join(cwd, "outputs.json"), "utf8"));
    expect((await aws.acm.describeCertificate(Site)).Certificate).toMatchObject({
      Status: "ISSUED",
      InUseBy: [expect.stringContaining(":distribution/")],
    });
    // The assembly is used as it stands, as making it is the slow part.
    expect(await cdk("deploy", "--app", "cdk.out", "--force")).toContain("Site (no changes)");
    expect(await cdk("destroy", "--app", "cdk.out", "--force")).toContain("Site: destroyed");
    expect(await aws.certificates()).toEqual([]);
  });
});
