import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { certificateAt, createZone, issued, request, writeRecord } from "../support/acm";
import { backend } from "../support/backend";
import { importInput, makeCertificate } from "../support/openssl";
import { CLI, describeWith, onPath, ROOT, succeed } from "../support/tools";
import { otherServer, shell } from "./support";

async function withBackend(options?) {
  const aws = await backend(options);
  return { aws, ...(await shell({ LOCALACM_ENDPOINT: aws.endpoint })) };
}

async function hangingStack(aws) {
  const TemplateBody = readFileSync(join(ROOT, "examples", "cloudformation", "validation-by-hand.yaml"), "utf8");
  return (await new CloudFormation(aws.config).createStack({ StackName: "site", TemplateBody })).StackId;
}

describe("explain and list", () => {
  test("cover the certificates and stacks of every account and region", async () => {
    const { aws, out, json } = await withBackend();
    const good = await issued(aws, "example.org", { SubjectAlternativeNames: ["*.example.org"] });
    const stuck = await request(aws.as({ account: "111111111111", region: "eu-west-1" }), "example.net");
    const stack = await hangingStack(aws);
    const [all, text, rows] = await Promise.all([json("explain"), out("explain"), out("list")]);
    expect(all.findings).toEqual([
      { subject: stuck.arn, ...(await stuck.findings())[0] },
      expect.objectContaining({ subject: expect.stringContaining(":certificate/"), code: "RECORD_MISSING" }),
      ...(await aws.explain(stack)).map((finding) => ({ subject: stack, ...finding })),
    ]);
    expect(text).toContain(`example.net PENDING_VALIDATION ${stuck.arn}\n  RECORD_MISSING example.net\n`);
    expect(text).toContain(`site CREATE_IN_PROGRESS ${stack}\n`);
    expect(text).not.toContain(good.arn);
    const expires = (await good.detail()).NotAfter.toISOString().slice(0, 10);
    expect(rows.split("\n").map((line) => line.split(/ {2,}/))).toEqual(
      expect.arrayContaining([
        ["example.org +1", "ISSUED", "AMAZON_ISSUED", expires, "no", "-", good.arn],
        ["example.net", "PENDING_VALIDATION", "AMAZON_ISSUED", "-", "no", "RECORD_MISSING", stuck.arn],
        ["site", "CREATE_IN_PROGRESS", "000000000000", "us-east-1", expect.stringMatching(/^[A-Z_,]+$/)],
      ]),
    );
  });

  test("explain takes an ARN, a domain or a stack's name", async () => {
    const { aws, out, json, refusal } = await withBackend();
    const [good, stuck, stack] = [
      await issued(aws, "example.org"),
      await request(aws, "example.net"),
      await hangingStack(aws),
    ];
    expect(await out(`explain ${good.arn}`)).toBe(`example.org ISSUED ${good.arn}\n  Nothing is wrong.\n`);
    expect((await json("explain Example.NET.")).findings).toMatchObject([{ subject: stuck.arn }]);
    expect((await json("explain site")).findings[0].subject).toBe(stack);
    expect(await refusal("explain nothing")).toMatch('No certificate or stack goes by "nothing". `localacm list`');
  });

  describeWith(
    "script and openssl",
    process.platform === "linux" && onPath("script") && onPath("openssl"),
    "on a terminal",
    () => {
      test("there is colour, unless NO_COLOR is set, and a certificate's name stays text", async () => {
        const aws = await backend();
        await aws.acm.importCertificate(importInput(makeCertificate({ subject: "/CN=a\x1b[2Jb.example.com" })));
        const env = { NODE: process.execPath, CLI, LOCALACM_ENDPOINT: aws.endpoint, TERM: "xterm" };
        const list = (more) =>
          succeed("script", ["-qec", '"$NODE" "$CLI" list', "/dev/null"], {
            env: { ...env, CI: undefined, NO_COLOR: undefined, FORCE_COLOR: undefined, ...more },
          });
        expect(await list({})).toContain("\x1b[32mISSUED\x1b[0m");
        const plain = await list({ NO_COLOR: "1" });
        expect(plain).toContain("ISSUED");
        expect(plain).not.toContain("\x1b");
      });
    },
  );
});

test("clock shows and advances the time, and reset puts it back", async () => {
  const { aws, out, json, refusal } = await withBackend();
  const certificate = await request(aws);
  const hoursAhead = (time) => Math.round((Date.parse(time) - Date.now()) / 3_600_000) || 0;
  expect(hoursAhead((await out("clock advance 73h")).trim())).toBe(73);
  expect(await certificate.status()).toBe("VALIDATION_TIMED_OUT");
  expect(await refusal("clock advance soon")).toMatch('"soon" is not a duration');
  expect(await out("reset")).toBe(`Reset the backend at ${aws.endpoint}.\n`);
  expect(hoursAhead((await json("clock")).now)).toBe(0);
  expect(await json("list")).toEqual({ certificates: [], stacks: [] });
});

test("mail lists, shows and approves", async () => {
  const { aws, out, json, refusal } = await withBackend();
  const certificate = await request(aws, "example.com", {
    ValidationMethod: "EMAIL",
    SubjectAlternativeNames: ["example.net", "example.org"],
  });
  const [, id] = (await out("mail")).match(
    /^(\w{8}) .* admin@example.com +open +Certificate request for example.com$/m,
  )!;
  expect(await out(`mail show ${id}`)).toMatch(/^To: admin@example.com$.*\/_localacm\/approvals\//ms);
  expect(await out(`mail approve ${id}`)).toBe(`Approved example.com for ${certificate.arn}.\n`);
  expect((await json("mail approve example.net")).approved).toMatchObject([{ domain: "example.net" }]);
  expect(await certificate.status()).toBe("PENDING_VALIDATION");
  expect(JSON.parse(await out(`mail --json approve ${certificate.arn}`)).approved).toMatchObject([
    { domain: "example.org" },
  ]);
  expect(await certificate.status()).toBe("ISSUED");
  expect(await refusal("mail approve example.net")).toMatch("waits for approval");
});

describe("dns", () => {
  test("sets, lists, resolves and deletes a record outside AWS", async () => {
    const { aws, out, refusal } = await withBackend();
    const certificate = await request(aws);
    const [{ Name, Value }] = await certificate.records();
    await out(`dns set ${Name} cname ${Value}`);
    expect(await certificate.status()).toBe("ISSUED");
    expect((await out("dns")).split("\n")[1].split(/ +/)).toEqual([Name.slice(0, -1), "CNAME", Value]);
    expect(await out(`dns resolve ${Name} CNAME`)).toContain(`${Value}  the DNS host outside AWS`);
    await out(`dns delete ${Name} CNAME`);
    expect(await certificate.codes()).toEqual(["RECORD_MISSING"]);
    expect(await refusal(`dns delete ${Name} CNAME`)).toMatch("There is no CNAME record");
  });

  test("the delegation that a finding prints works as printed", async () => {
    const { aws, out } = await withBackend({ autoDelegate: false });
    const certificate = await request(aws);
    await writeRecord(aws, await createZone(aws), (await certificate.records())[0]);
    await out((await out("explain")).match(/localacm (dns set \S+ NS(?: ns-\S+)+)/)![1]);
    expect(await certificate.status()).toBe("ISSUED");
  });

  test("warns of a record that a hosted zone hides, and refuses mistakes", async () => {
    const { localacm, refusal, json } = await withBackend({ zone: "example.com=Z1" });
    expect(await refusal("dns set example.org CAA 0 issue amazon.com")).toMatch("Put each value in quotes");
    expect(await refusal("dns set example.org A nowhere")).toMatch("not a valid IPv4 address");
    expect(await refusal("dns set example.org A")).toBe(
      "missing required argument 'value'. See `localacm dns set --help`.",
    );
    expect(await json("dns")).toEqual({ records: [] });
    expect(await localacm("dns set www.example.com A 192.0.2.1")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("it asks the hosted zone Z1 (example.com)"),
    });
  });
});

describe("finding the backend", () => {
  test("goes by --endpoint, LOCALACM_ENDPOINT, the project, and last the usual port", async () => {
    const [flagged, named, usual] = [await backend(), await backend(), await backend()];
    const { out, serve } = await shell({ LOCALACM_PORT: String(usual.server.port) });
    expect(await out("list")).toContain(usual.endpoint);
    const project = await serve("--data-dir .localacm");
    const env = { LOCALACM_ENDPOINT: named.endpoint };
    expect(
      await Promise.all([out("list"), out("list", { env }), out(`list --endpoint ${flagged.endpoint}`, { env })]),
    ).toEqual([project, named, flagged].map(({ endpoint }) => expect.stringContaining(endpoint)));
  });

  test("a project's state is opened with the flags that it last had, changed, and left free", async () => {
    const { serve, json, out } = await shell();
    const before = await serve("--data-dir .localacm --strict");
    const certificate = await request(before, "shop.org");
    const zone = await createZone(before, "shop.org");
    await writeRecord(before, zone, (await certificate.records())[0]);
    await out("stop");
    expect((await json("explain")).findings).toMatchObject([{ code: "ZONE_NOT_DELEGATED" }]);
    await out(`dns set shop.org NS ${zone.nameServers.join(" ")} --data-dir .localacm`);
    expect(await json("stop")).toEqual({ stopped: false });
    expect(await certificateAt(await serve("--data-dir .localacm --strict"), certificate.arn).status()).toBe("ISSUED");
  });

  test("with none, says how to get one, makes nothing, and asks nothing of a stranger on the usual port", async () => {
    const asked: string[] = [];
    const stranger = await otherServer((request, response) => {
      asked.push(`${request.method} ${request.url}`);
      response.end('{"status": "ok"}');
    });
    const { cwd, refusal } = await shell({ LOCALACM_PORT: String(stranger.port) });
    expect(await refusal("reset")).toMatch(/^There is no backend.*`localacm serve`/);
    expect(await refusal("list --data-dir elsewhere")).toMatch(/^No backend has kept anything in .*elsewhere/);
    expect(asked).toEqual(["GET /_localacm/health"]);
    expect(readdirSync(cwd)).toEqual([]);
  });
});
