import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createZone, issued, request, writeRecord } from "../support/acm";
import { connect } from "../support/backend";
import { ROOT, start } from "../support/tools";
import { otherServer, shell } from "./support";

describe("serve", () => {
  test.each(["SIGINT", "SIGTERM", "SIGHUP"] as const)(
    "prints one line, and on %s leaves all for the next",
    async (signal) => {
      const { serve } = await shell();
      const first = await serve("--data-dir state");
      const { CertificateArn } = await request(first);
      first.child.kill(signal);
      expect(await first.done).toMatchObject({
        code: 0,
        stdout: `localacm listening on ${first.endpoint}\n`,
        stderr: "",
      });
      expect(first.endpoint).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
      const second = await serve("--data-dir state");
      expect((await second.acm.listCertificates({})).CertificateSummaryList).toMatchObject([{ CertificateArn }]);
    },
  );

  test("names a port that is in use, and leaves its data directory free", async () => {
    const { serve, refusal } = await shell();
    const { port } = await otherServer();
    expect(await refusal(`serve --port ${port} --data-dir state`)).toMatch(`Port ${port} on 127.0.0.1 is in use.`);
    expect(await refusal(`serve --port 0 --dns-port ${port}`)).toMatch(`port ${port}: it is in use.`);
    await serve("--data-dir state");
  });

  test("names the holder of a locked data directory, and takes over from one that was killed", async () => {
    const { serve, refusal } = await shell();
    const holder = await serve("--data-dir state");
    expect(await refusal("serve --port 0 --data-dir state")).toMatch(
      `at ${holder.endpoint} (process ${holder.child.pid})`,
    );
    holder.child.kill("SIGKILL");
    await holder.done;
    await serve("--data-dir state");
  });

  test("refuses a data directory that it cannot read, and leaves it as it is", async () => {
    const { cwd, refusal } = await shell();
    writeFileSync(join(cwd, "file"), "text");
    expect(await refusal("serve --port 0 --data-dir file")).toMatch(/^The data directory .*file cannot be used/);
    mkdirSync(join(cwd, "state"));
    writeFileSync(join(cwd, "state", "master.key"), "nonsense");
    expect(await refusal("serve --port 0 --data-dir state")).toMatch(/master\.key.*not a key/);
    expect(readFileSync(join(cwd, "state", "master.key"), "utf8")).toBe("nonsense");
  });

  test("reads its flags from the environment too, where a flag counts for more", async () => {
    const { serve } = await shell({
      LOCALACM_ACCOUNT: "111111111111",
      LOCALACM_RULES: "2018",
      LOCALACM_PACE: "aws",
      LOCALACM_STRICT: "false",
      LOCALACM_AUTO_ISSUE: "1",
      LOCALACM_FAIL_STUCK: "",
      LOCALACM_DNS_PORT: "0",
      LOCALACM_ZONE: "example.com,example.net",
    });
    const { control, route53, printed } = await serve("--pace fast");
    const { settings } = await control("GET", "health");
    expect(settings).toMatchObject({
      account: "111111111111",
      rules: "2018",
      pace: "fast",
      strict: false,
      autoIssue: true,
    });
    expect((await route53.listHostedZones({})).HostedZones).toHaveLength(2);
    await printed(/^localacm: answering DNS on port [1-9]\d*$/m);
  });

  test.each([
    ["--prot 1", "unknown option '--prot'. Did you mean --port? See `localacm serve --help`."],
    ["--port many", '--port takes a number from 0 to 65535, not "many".'],
    ["--port 0 --dns-port 70000", '--dns-port takes a number from 0 to 65535, not "70000".'],
    ["--port 0 --idle-exit 5", '--idle-exit: "5" is not a duration.'],
    ["--port 0 --rules 2017", "Allowed choices are current, 2018."],
    ["--port 0 --host 0.0.0.0", "Add --token TOKEN, or --no-auth"],
  ])("refuses %s in one line", async (flags, message) => {
    expect(await (await shell()).refusal(`serve ${flags}`)).toContain(message);
  });

  test("leaves when idle, but not while a lease is held", async () => {
    const { serve } = await shell({ LOCALACM_IDLE_EXIT: "2s" });
    const { endpoint, control, done } = await serve();
    const lease = get(`${endpoint}/_localacm/lease`).on("error", () => {});
    // Idleness is real time.
    await sleep(2500);
    expect((await control("GET", "health")).status).toBe("ok");
    lease.destroy();
    expect((await done).code).toBe(0);
  });

  test("says why a wait stands still, once for each cause; --quiet and startServer() do not", async () => {
    const { serve } = await shell();
    const script = `require("./dist/server.js").startServer().then(({ endpoint }) => console.log(endpoint))`;
    const embedded = start(process.execPath, ["-e", script], { cwd: ROOT });
    try {
      const [loud, quiet, [endpoint]] = await Promise.all([
        serve(),
        serve("--quiet"),
        embedded.printed(/http\S+(?=\n)/),
      ]);
      await Promise.all([request(quiet), request(connect(endpoint))]);
      await issued(loud, "example.org");
      const [stuck, touched] = [await request(loud), await request(loud, "example.net")];
      await loud.printed(/RECORD_MISSING example.net/);

      await loud.acm.addTagsToCertificate({ CertificateArn: touched.arn, Tags: [{ Key: "a" }] });
      const VPC = { VPCRegion: "us-east-1", VPCId: "vpc-1" };
      await writeRecord(loud, await createZone(loud, "example.com", { VPC }), (await stuck.records())[0]);
      await loud.printed(/ZONE_PRIVATE.*\n.*\n {2}Fix: .*\n/);
      for (const { child } of [loud, quiet, embedded]) child.kill();
      expect((await loud.done).stderr.match(/^\S.*/gm)).toEqual([
        `localacm: ${stuck.arn} is waiting:`,
        "RECORD_MISSING example.com",
        `localacm: ${touched.arn} is waiting:`,
        "RECORD_MISSING example.net",
        `localacm: ${stuck.arn} is waiting:`,
        "ZONE_PRIVATE example.com",
      ]);
      expect([(await quiet.done).stderr, (await embedded.done).stderr]).toEqual(["", ""]);
    } finally {
      embedded.child.kill();
    }
  });
});

describe("stop", () => {
  test("stops the project's backend from a folder below, and returns once the directory is free", async () => {
    const { cwd, serve, out, json } = await shell();
    const { endpoint, done } = await serve("--data-dir .localacm");
    mkdirSync(join(cwd, "below"));
    expect(await out("stop", { cwd: join(cwd, "below") })).toBe(`Stopped the backend at ${endpoint}.\n`);
    await serve("--data-dir .localacm");
    expect((await done).code).toBe(0);
    expect([await json("stop"), await json("stop")]).toEqual([{ stopped: true }, { stopped: false }]);
  });

  test("finds a backend on the usual port, and needs its token", async () => {
    const { serve, out, refusal } = await shell();
    const { endpoint, done } = await serve("--token secret");
    const env = { LOCALACM_PORT: new URL(endpoint).port };
    expect(await refusal("stop", { env })).toContain("--token or LOCALACM_TOKEN");
    expect(await out("stop --token secret", { env })).toContain("Stopped");
    expect((await done).code).toBe(0);
  });

  test("is an error where a backend was named and is not there", async () => {
    const { url } = await otherServer();
    expect(await (await shell()).refusal(`stop --endpoint ${url}`)).toMatch(`No localacm backend answers at ${url}`);
  });
});
