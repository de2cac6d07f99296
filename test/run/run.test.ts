import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { CloudFormation, waitUntilStackCreateComplete } from "@aws-sdk/client-cloudformation";
import { backend, connect } from "../support/backend";
import { CLI, describeWith, onPath, temporaryFolder } from "../support/tools";
import { project } from "./project";

jest.setTimeout(90_000);

const node = (script: string) => ["--", process.execPath, "-e", script];
const PRINT_ENVIRONMENT = node("console.log(JSON.stringify(process.env))");

/** A command that prints its endpoint, and lasts until it is signalled. */
const WAITS = node(`
  console.log("ready at " + process.env.AWS_ENDPOINT_URL);
  process.on("SIGTERM", () => process.exit(0));
  setInterval(() => {}, 1000);`);

async function waiting(site, flags: string[] = []) {
  const running = site.begin([...flags, ...WAITS]);
  const [, endpoint] = await running.printed(/ready at (\S+)\n/);
  const end = () => running.child.kill("SIGTERM") && running.done;
  return { ...running, aws: connect(endpoint), end };
}

describe("the command", () => {
  test("keeps its streams, arguments and exit code, and run adds nothing", async () => {
    const script = 'cat; echo "$1"; echo err >&2; exit 7';
    const result = await project().localacm(["run", "--fresh", "--", "sh", "-c", script, "-", "a '--b' $c"], {
      input: "in\n",
    });
    expect(result).toMatchObject({ code: 7, stdout: "in\na '--b' $c\n", stderr: "err\n" });
  });

  test("needs no --, and its own flags stay its own", async () => {
    expect((await project().localacm(["run", "--fresh", "echo", "--port", "x"])).stdout).toBe("--port x\n");
  });

  test("exits 127 with one line when it is missing, and 126 when it cannot be run", async () => {
    const site = project({ "notes.txt": "" });
    expect(await site.localacm(["run", "--", "no-such-program"])).toMatchObject({
      code: 127,
      stdout: "",
      stderr: expect.stringMatching(/^localacm: .*"no-such-program".*\n$/),
    });
    expect((await site.localacm(["run", "--", "./notes.txt"])).code).toBe(126);
    expect(readdirSync(site.folder)).toEqual(["notes.txt"]);
  });

  test("sees dummy keys, and of the user's profile only the region", async () => {
    const site = project({ config: "[default]\r\nregion = us-west-1\r\n[profile hidden]\r\nregion = eu-north-1\r\n" });
    const names = ["ACCESS_KEY_ID", "SECRET_ACCESS_KEY", "SESSION_TOKEN", "SECURITY_TOKEN", "PROFILE", "ROLE_ARN"];
    names.push(
      "WEB_IDENTITY_TOKEN_FILE",
      "CONTAINER_CREDENTIALS_FULL_URI",
      "ENDPOINT_URL_ACM",
      "SHARED_CREDENTIALS_FILE",
    );
    const env = Object.fromEntries(names.map((name) => [`AWS_${name}`, "hidden"]));
    const { stdout } = await site.localacm(["run", "--fresh", ...PRINT_ENVIRONMENT], {
      env: { ...env, AWS_CONFIG_FILE: join(site.folder, "config"), AWS_PAGER: "less" },
    });
    const seen = JSON.parse(stdout);
    expect(Object.keys(seen).filter((name) => seen[name] === "hidden")).toEqual([]);
    expect(seen).toMatchObject({
      AWS_ENDPOINT_URL: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/),
      LOCALACM_ENDPOINT: seen.AWS_ENDPOINT_URL,
      AWS_ACCESS_KEY_ID: "localacm",
      AWS_CONFIG_FILE: "/dev/null",
      AWS_EC2_METADATA_DISABLED: "true",
      AWS_REGION: "eu-north-1",
      AWS_PAGER: "less",
    });
    expect(seen.TF_REATTACH_PROVIDERS).toContain("registry.terraform.io/hashicorp/aws");
  });

  test("keeps HashiCorp's provider with --real-provider", async () => {
    const { stdout } = await project().localacm(["run", "--fresh", "--real-provider", ...PRINT_ENVIRONMENT]);
    expect(JSON.parse(stdout)).toHaveProperty("AWS_ENDPOINT_URL");
    expect(JSON.parse(stdout)).not.toHaveProperty("TF_REATTACH_PROVIDERS");
  });
});

describe("signals", () => {
  // SIGTERM is passed on after any SIGINT that came before it, so it can ask for the count.
  const COUNTS = node(`
    let count = 0;
    process.on("SIGINT", () => console.log("interrupt " + ++count));
    process.on("SIGTERM", () => setImmediate(() => process.exit(count)));
    console.log("ready");
    setInterval(() => {}, 1000);`);

  test.each([
    ["run alone", (pid) => pid],
    ["the whole group, as Ctrl-C is", (pid) => -pid],
  ])("one that is sent to %s reaches the command once", async (_, target) => {
    const { child, printed, done } = project().begin(["--fresh", ...COUNTS], { detached: true });
    await printed(/ready/);
    process.kill(target(child.pid), "SIGINT");
    await printed(/interrupt 1/);
    child.kill("SIGTERM");
    expect((await done).code).toBe(1);
  });

  test("a command that is killed gives 128 plus the signal", async () => {
    expect((await project().localacm(["run", "--fresh", "--", "sh", "-c", "kill -TERM $$"])).code).toBe(143);
  });
});

describe("the backend", () => {
  const zoneNames = async ({ route53 }) => (await route53.listHostedZones({})).HostedZones.map(({ Name }) => Name);

  test("is hosted on .localacm for as long as the command lasts, and leaves nothing else", async () => {
    const TMPDIR = temporaryFolder();
    const site = project({}, { env: { TMPDIR } });
    const first = await waiting(site, ["--zone", "example.com"]);
    await first.end();
    await expect(first.aws.control("GET", "health")).rejects.toThrow();
    expect([readdirSync(site.folder), readdirSync(TMPDIR)]).toEqual([[".localacm"], []]);

    const second = await waiting(site);
    expect(await zoneNames(second.aws)).toEqual(["example.com."]);
    await second.end();
  });

  test("stays until its last user has left, and holds up no run that has finished", async () => {
    const site = project();
    const host = await waiting(site);
    const guest = await waiting(site, ["--zone", "example.net", "--fail-stuck", "5s"]);
    expect(guest.aws.endpoint).toBe(host.aws.endpoint);
    expect((await host.end()).code).toBe(0);
    expect(await zoneNames(guest.aws)).toEqual(["example.net."]);
    await guest.end();
    await expect(guest.aws.control("GET", "health")).rejects.toThrow();
  });

  test("can be on a data directory of the user's, behind a token", async () => {
    const site = project();
    const flags = ["--data-dir", "my data", "--token", "secret", "--zone", "example.com"];
    const { code } = await site.localacm(["run", ...flags, "--", process.execPath, CLI, "list"]);
    expect([code, readdirSync(site.folder)]).toEqual([0, ["my data"]]);
    expect(await zoneNames(await backend({ dataDir: join(site.folder, "my data") }))).toEqual(["example.com."]);
  });

  test("is in memory with --fresh, even beside a running one", async () => {
    const { endpoint } = await backend({ zone: ["example.com"] });
    const site = project({}, { env: { LOCALACM_ENDPOINT: endpoint } });
    const fresh = await waiting(site, ["--fresh", "--account", "111111111111"]);
    expect(await zoneNames(fresh.aws)).toEqual([]);
    expect((await fresh.aws.sts.getCallerIdentity({})).Account).toBe("111111111111");
    await fresh.end();
    expect(existsSync(join(site.folder, ".localacm"))).toBe(false);
  });

  test("that is running refuses a flag that conflicts with it, before the command starts", async () => {
    const { endpoint } = await backend({ rules: "2018", forward: "http://127.0.0.1:9" });
    const attempt = (...flags) => project().localacm(["run", "--endpoint", endpoint, ...flags, "--", "echo", "ran"]);
    expect(await attempt("--rules", "2018", "--forward", "http://127.0.0.1:9/")).toMatchObject({
      code: 0,
      stdout: "ran\n",
    });
    expect(await attempt()).toMatchObject({ code: 0 });
    for (const flags of [["--strict"], ["--dns-port", "0"], ["--rules", "current"], ["--fresh"]]) {
      expect(await attempt(...flags)).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining(flags[0]) });
    }
  });

  test("refuses a bad flag in one line", async () => {
    const { code, output } = await project().localacm(["run", "--zone", "not a zone", "--", "echo", "ran"]);
    expect([code, output]).toEqual([1, expect.stringMatching(/^[^\n]*not a zone[^\n]*\n$/)]);
  });
});

test("a certificate that the command waits for is explained on stderr, whenever it was requested", async () => {
  const { endpoint, acm } = await backend();
  const request = (DomainName) => acm.requestCertificate({ DomainName, ValidationMethod: "DNS" });
  const { CertificateArn } = await request("earlier.example.com");
  await request("unrelated.example.com");
  const { child, printed, done } = project().begin(["--endpoint", endpoint, ...WAITS, CertificateArn!]);
  await printed(/ready/);
  await request("later.example.com");
  await printed(/RECORD_MISSING later/);
  child.kill("SIGTERM");
  const { stderr } = await done;
  expect(stderr.match(/^RECORD_MISSING .*/gm)).toEqual([
    "RECORD_MISSING earlier.example.com",
    "RECORD_MISSING later.example.com",
  ]);
});

describeWith("the AWS CLI", onPath("aws"), "the AWS command line", () => {
  test("finds the backend with no settings of its own", async () => {
    const args = ["run", "--fresh", "--zone", "example.com", "--", "aws", "route53", "list-hosted-zones"];
    expect((await project().localacm(args)).stdout).toContain('"Name": "example.com."');
  });
});

test("--fail-stuck explains and fails a stack, on a backend that lacks the flag", async () => {
  const { endpoint, config } = await backend();
  const client = new CloudFormation(config);
  const Properties = { DomainName: "example.com", ValidationMethod: "DNS" };
  const Resources = { Site: { Type: "AWS::CertificateManager::Certificate", Properties } };
  const running = await waiting(project(), ["--endpoint", endpoint, "--fail-stuck", "2s"]);
  await client.createStack({ StackName: "site", TemplateBody: JSON.stringify({ Resources }) });
  const waiter = { client, maxWaitTime: 20, minDelay: 0.1, maxDelay: 0.1 };
  const outcome = await waitUntilStackCreateComplete(waiter, { StackName: "site" }).catch(({ message }) => message);
  expect((await running.end()).stderr).toMatch(/^RECORD_MISSING example.com/m);
  expect(outcome).toMatch(/ROLLBACK_COMPLETE/);
});
