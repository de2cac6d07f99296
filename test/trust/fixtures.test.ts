import { createPrivateKey, X509Certificate } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ACM } from "@aws-sdk/client-acm";
import { STS } from "@aws-sdk/client-sts";
import { certificateAt, expectError } from "../support/acm";
import { ROOT, temporaryFolder } from "../support/tools";
import { describeTerraform, workspace } from "../terraform/workspace";
import { records, served } from "./support";

const FIXTURE = join(ROOT, "test", "fixtures", "format-1");
const KILLED_AT = Date.parse(readFileSync(join(FIXTURE, "time.txt"), "utf8").trim());
const MINUTE = 60_000;

/** A backend on a copy of the directory, this long after its server was killed, whatever today's date. */
function reopen(after: number, flags: string[] = []) {
  const dataDir = temporaryFolder();
  cpSync(join(FIXTURE, "data"), dataDir, { recursive: true });
  const otherDay = `${pathToFileURL(join(__dirname, "other-day.mjs"))}?${new Date(KILLED_AT + after).toISOString()}`;
  return served(["--data-dir", dataDir, ...flags], [process.execPath, "--import", otherDay]);
}

async function certificatesOf(aws) {
  const { CertificateSummaryList } = await aws.acm.listCertificates({
    Includes: { keyTypes: ["RSA_2048", "EC_prime256v1"] },
  });
  return Object.fromEntries(CertificateSummaryList.map((summary) => [summary.DomainName, summary]));
}

test("a data directory of the first format has all that was put in it, and goes on", async () => {
  const aws = await reopen(MINUTE);
  const certificates = await certificatesOf(aws);
  const named = (name) => certificateAt(aws, certificates[name].CertificateArn);
  expect(certificates).toMatchObject({
    "renewed.example.org": { Status: "ISSUED", InUse: true },
    "late.example.org": { Status: "VALIDATION_TIMED_OUT" },
    "exported.example.org": { Status: "ISSUED" },
    "example.com": { Status: "ISSUED", Type: "IMPORTED" },
    "app.internal": { Status: "ISSUED", Type: "PRIVATE" },
    "example.net": { Status: "PENDING_VALIDATION" },
    "www.example.com": { Status: "ISSUED", InUse: true },
    "wait.example.com": { Status: "PENDING_VALIDATION" },
  });
  expect((await named("renewed.example.org").detail()).RenewalSummary.RenewalStatus).toBe("SUCCESS");
  expect(await named("renewed.example.org").events()).not.toEqual([]);
  expect(await named("exported.example.org").codes()).toEqual(["NAME_NOT_COVERED"]);
  expect((await aws.acm.listTagsForCertificate(named("exported.example.org"))).Tags).toEqual([
    { Key: "team", Value: "web" },
  ]);
  expect((await aws.acm.getAccountConfiguration()).ExpiryEvents).toEqual({ DaysBeforeExpiry: 10 });
  expect((await aws.control("GET", "quotas")).namesPerCertificate).toBe(100);
  expect((await aws.ssm.getParameter({ Name: "/site/name" })).Parameter!.Value).toBe("www.example.com");
  const object = await aws.s3.getObject({ Bucket: "templates", Key: "nested.json" });
  expect(await object.Body!.transformToString()).toContain("AWS::SNS::Topic");
  expect(await records(aws, { EventName: "ImportCertificate" })).toHaveLength(1);

  // The first key is stored. The second is made now, and signed with its authority's stored key.
  for (const name of ["exported.example.org", "app.internal"]) {
    const exported = await aws.acm.exportCertificate({ ...named(name), Passphrase: Buffer.from("sesame") });
    const leaf = new X509Certificate(exported.Certificate!);
    expect(leaf.checkPrivateKey(createPrivateKey({ key: exported.PrivateKey!, passphrase: "sesame" }))).toBe(true);
    expect(leaf.verify(new X509Certificate(exported.CertificateChain!).publicKey)).toBe(true);
  }

  await aws.control("POST", `mail/${(await named("example.net").mail())[0].id}/approve`);
  expect(await named("example.net").status()).toBe("ISSUED");
  await aws.cfn.executeChangeSet({ StackName: "site", ChangeSetName: "next" });
  expect([await aws.status(), await aws.status("waiting")]).toEqual(["UPDATE_COMPLETE", "CREATE_IN_PROGRESS"]);
  await aws.validateByHand("waiting");
  expect(await aws.status("waiting")).toBe("CREATE_COMPLETE");
  for (const StackName of ["waiting", "site"]) await aws.cfn.deleteStack({ StackName });
  expect((await aws.cfn.describeStacks()).Stacks).toEqual([]);
  expect(aws.faults()).toBe("");
});

test("years later its timers have run, and its users and roles still sign in", async () => {
  const after = 3 * 365 * 24 * 60 * MINUTE;
  const aws = await reopen(after, ["--enforce-iam"]);
  const config = { ...aws.config, systemClockOffset: KILLED_AT + after - Date.now() };
  const alice = { ...config, credentials: { accessKeyId: "AKIAALICE", secretAccessKey: "secret of alice" } };
  await expectError(new ACM(alice).listCertificates(), "AccessDeniedException");
  const { Credentials: session }: any = await new STS(alice).assumeRole({
    RoleArn: "arn:aws:iam::000000000000:role/reader",
    RoleSessionName: "job",
  });
  const credentials = {
    accessKeyId: session.AccessKeyId,
    secretAccessKey: session.SecretAccessKey,
    sessionToken: session.SessionToken,
  };
  const certificates = await certificatesOf({ acm: new ACM({ ...config, credentials }) });
  expect(certificates).toMatchObject({
    "renewed.example.org": { Status: "ISSUED" },
    "exported.example.org": { Status: "EXPIRED" },
    "example.net": { Status: "VALIDATION_TIMED_OUT" },
  });
  expect((await aws.control("GET", "resources")).stacks).toContainEqual(
    expect.objectContaining({ name: "waiting", status: "ROLLBACK_COMPLETE" }),
  );
  expect(aws.faults()).toBe("");
});

describeTerraform("a Terraform state of the first format", () => {
  test("plans no change, and can be destroyed", async () => {
    const aws = await reopen(MINUTE);
    const tf = await workspace(readFileSync(join(FIXTURE, "terraform", "main.tf"), "utf8"), { aws });
    cpSync(join(FIXTURE, "terraform", "state.json"), tf.stateFile);
    expect(await tf.plan()).toEqual({});
    await tf.run("destroy");
    expect(await certificatesOf(aws.as({ account: "222222222222", region: "eu-west-1" }))).toEqual({});
  }, 90_000);
});
