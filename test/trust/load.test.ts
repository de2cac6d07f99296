import { once } from "node:events";
import { connect } from "node:net";
import { ACM } from "@aws-sdk/client-acm";
import { stacks, validated, withStacks } from "../cloudformation/support";
import { createZone, expectError, request, writeRecord } from "../support/acm";
import { backend } from "../support/backend";
import { temporaryFolder } from "../support/tools";
import { LITTLE_MEMORY, rawCall, records, served } from "./support";

test("50 clients in five accounts end with the right state, which a kill does not change", async () => {
  const dataDir = temporaryFolder();
  const aws = await served(["--data-dir", dataDir]);
  const accounts = ["1", "2", "3", "4", "5"].map((digit) => digit.repeat(12));
  const work = async (account: string, number: number) => {
    const client = aws.in({ account });
    const domain = `c${number}.a${account}.com`;
    const zone = await createZone(client, domain);
    const [kept, dropped] = await Promise.all([request(client, domain), request(client, `old.${domain}`)]);
    await client.acm.addTagsToCertificate({ ...kept, Tags: [{ Key: "owner", Value: domain }] });
    await writeRecord(client, zone, (await kept.records())[0]);
    await client.acm.deleteCertificate(dropped);
    const DomainValidationOptions = [{ DomainName: `www.${domain}`, HostedZoneId: zone.id!.split("/").at(-1) }];
    const template = { Certificate: validated(`www.${domain}`, { DomainValidationOptions }) };
    expect(await client.create(template, { StackName: `site${number}` })).toBe("CREATE_COMPLETE");
    expect((await client.acm.listTagsForCertificate(kept)).Tags).toEqual([{ Key: "owner", Value: domain }]);
  };
  const numbers = [...Array(10).keys()];
  await Promise.all(accounts.flatMap((account) => numbers.map((number) => work(account, number))));

  const expectRightState = async (backend) => {
    for (const account of accounts) {
      const { CertificateSummaryList } = await backend.as({ account }).acm.listCertificates();
      expect(CertificateSummaryList.map(({ DomainName, Status }) => `${DomainName} ${Status}`).sort()).toEqual(
        ["", "www."].flatMap((prefix) => numbers.map((number) => `${prefix}c${number}.a${account}.com ISSUED`)),
      );
    }
  };
  await expectRightState(aws);
  expect(await records(aws.as({ account: accounts[0] }), { EventName: "RequestCertificate" })).toHaveLength(30);
  await aws.stop("SIGKILL");
  expect(aws.faults()).toBe("");
  await expectRightState(withStacks(await backend({ dataDir })));
}, 90_000);

test("slow and dropped clients hold up neither other calls nor the stop", async () => {
  const aws = await served();
  const head = (line, more = "") => `${line} HTTP/1.1\r\nHost: localhost\r\n${more}`;
  const target = "X-Amz-Target: CertificateManager.RequestCertificate\r\n";
  const input = '{"DomainName":"half.example.com"}';
  const beginnings = [
    "",
    head("POST /"),
    head("POST /", `${target}Content-Length: 99\r\n\r\n${input}`),
    head("POST /", `${target}Transfer-Encoding: chunked\r\n\r\n${input.length.toString(16)}\r\n${input}\r\n`),
    head("POST /_localacm/clock", "Content-Length: 99\r\n\r\n{"),
    head("PUT /abc/key", "Authorization: Credential=test/0/us-east-1/s3/\r\nContent-Length: 99\r\n\r\nhalf"),
    head("GET /_localacm/lease", "\r\n"),
    // Asks for much, and reads none of it.
    head("GET /_localacm/quotas", "\r\n").repeat(200),
  ];
  const open = async (text) => {
    const socket = connect(Number(new URL(aws.endpoint).port), "127.0.0.1").on("error", () => {});
    await once(socket, "connect");
    await new Promise((resolve) => socket.write(text, resolve));
    return socket;
  };
  const [slow, dropped] = [
    await Promise.all(beginnings.map(open)),
    await Promise.all([...beginnings, ...beginnings].map(open)),
  ];
  await request(aws, "one.example.com");
  for (const [at, socket] of dropped.entries()) at < beginnings.length ? socket.end() : socket.resetAndDestroy();
  await request(aws, "two.example.com");
  expect((await aws.certificates()).sort()).toEqual(["one.example.com", "two.example.com"]);
  expect([(await aws.stop()).code, aws.faults()]).toEqual([0, ""]);
  for (const socket of [...slow, ...dropped]) socket.destroy();
});

test("input past a limit is refused by a backend with little memory, which goes on", async () => {
  const aws = await served([], LITTLE_MEMORY);
  const MEGABYTE = 1024 * 1024;
  const post = async (path, body, more = {}) => {
    const reply = await fetch(aws.endpoint + path, { method: "POST", body, ...more });
    return `${reply.status} ${await reply.text()}`;
  };
  const acm = (operation, body, more = {}) =>
    post("/", body, { headers: { "x-amz-target": `CertificateManager.${operation}` }, ...more });
  const nested = (open, close, depth) => open.repeat(depth) + close.repeat(depth);
  const query = (rest) => post("/", `Version=2010-05-15&Action=CreateStack&StackName=a&${rest}`);
  const xml = (body) => post("/2013-04-01/hostedzone", body);
  const unannounced = { duplex: "half" };
  const stream = new Blob([" ".repeat(5 * MEGABYTE)]).stream();
  const cases: [() => Promise<string>, RegExp][] = [
    [() => acm("ListCertificates", stream, unannounced), /^413 .*over the limit/],
    [() => post("/_localacm/clock", " ".repeat(5 * MEGABYTE)), /^413 .*over the limit/],
    [() => acm("ListCertificates", nested("[", "]", 2 * MEGABYTE)), /^400 .*nested over 200/],
    [
      () => acm("SearchCertificates", `{"FilterStatement":${'{"Not":'.repeat(400_000)}{}${"}".repeat(400_001)}`),
      /^400 .*nested/,
    ],
    [
      () => acm("RequestCertificate", JSON.stringify({ DomainName: "a-".repeat(MEGABYTE) })),
      /^400 .*less than or equal to 253/,
    ],
    [
      () => acm("RequestCertificate", `{"DomainName":"a.com","Tags":[${"{},".repeat(MEGABYTE)}{}]}`),
      /^400 .*less than or equal to 50/,
    ],
    [
      () => acm("DescribeCertificate", JSON.stringify({ CertificateArn: `arn:aws:acm::1:${"a/".repeat(1000)}!` })),
      /^400 .*pattern/,
    ],
    [() => acm("ImportCertificate", JSON.stringify({ Certificate: `${"A".repeat(3 * MEGABYTE)}!` })), /^400 .*base64/],
    [() => query("a=&".repeat(MEGABYTE)), /^400 .*over 10000 parameters/s],
    [() => query(`${"a.".repeat(MEGABYTE)}a=1`), /^400 .*nested over 16/s],
    [() => query(`TemplateBody=${"[".repeat(MEGABYTE)}`), /^400 .*51200/s],
    [() => xml(nested("<a>", "</a>", 20_000)), /^400 .*Invalid XML/s],
    [() => xml(`<a>${"<b/>".repeat(60_000)}</a>`), /^400 .*50000 tags/s],
    [() => xml(`<a ${Array.from({ length: 50_000 }, (_, at) => `a${at}=""`).join(" ")}/>`), /^400 /],
    [() => xml(`<a${" ".repeat(3 * MEGABYTE)}b/>`), /^400 .*1048576 bytes/s],
    [() => post("/_localacm/dns/a.com/A", `{"values":[${'"",'.repeat(MEGABYTE)}""]}`, { method: "PUT" }), /^400 /],
    [() => post("/_localacm/clock", '{"advance":"40000d"}'), /^400 .*at most 100 years/],
    [
      () =>
        post("/_localacm/identities/a", `{"secret":"s","policies":${nested("[", "]", MEGABYTE)}}`, { method: "PUT" }),
      /^400 .*nested/,
    ],
    [() => post("/", "", { headers: { padding: "a".repeat(20_000) } }), /^431 /],
  ];
  for (const [send, refusal] of cases) expect((await send()).slice(0, 3000)).toMatch(refusal);
  // Brackets in a string are no nesting.
  expect(await acm("ListCertificates", JSON.stringify({ Other: `"${"[".repeat(300)}` }))).toMatch(/^200 /);
  expect(aws.faults()).toBe("");
}, 60_000);

test("names such as __proto__ are ordinary text", async () => {
  const aws = await stacks();
  const Tags = ["__proto__", "constructor", "toString"].map((Key) => ({ Key, Value: Key }));
  const certificate = await request(aws, "constructor.example.com", { Tags });
  expect((await aws.acm.listTagsForCertificate(certificate)).Tags).toEqual(Tags);
  const zone = { ResourceType: "hostedzone" as const, ResourceId: "ZCOM" };
  await aws.route53.changeTagsForResource({ ...zone, AddTags: Tags });
  expect((await aws.route53.listTagsForResource(zone)).ResourceTagSet!.Tags).toEqual(Tags);
  await aws.control("PUT", "dns/__proto__/TXT", { values: ['"text"'] });
  expect(await aws.control("GET", "dns/__proto__/TXT")).toEqual({ values: ['"text"'] });
  expect(await aws.control("PUT", "identities/__proto__", { secret: "s" })).toMatchObject({ name: "__proto__" });
  expect(await aws.create({ constructor: validated() }, { StackName: "toString", Tags })).toBe("CREATE_COMPLETE");
  const { body } = await rawCall(aws.endpoint, "RequestCertificate", '{"__proto__":{"DomainName":"example.com"}}');
  expect(body.message).toContain("at 'domainName' failed to satisfy constraint: Member must not be null");
});

describe("faults", () => {
  test("strike as often as asked, so that an SDK's retries get through", async () => {
    const aws = await backend();
    const certificate = await request(aws);
    await aws.control("POST", "faults", { action: "acm:DescribeCertificate", error: "ThrottlingException", times: 2 });
    await aws.acm.listCertificates();
    await expectError(certificate.detail(), "ThrottlingException", "Rate exceeded");
    const { $metadata } = await new ACM({ ...aws.config, maxAttempts: 3 }).describeCertificate(certificate);
    expect($metadata.attempts).toBe(2);
    const seen = await records(aws, { EventName: "DescribeCertificate" });
    expect(seen.map(({ errorCode }) => errorCode)).toEqual(["ThrottlingException", "ThrottlingException", undefined]);
  });

  test("last until they are cleared, in any protocol, and the refused calls change nothing", async () => {
    const aws = await backend();
    await aws.control("POST", "faults", { action: "route53:*", error: "ServiceUnavailable" });
    for (const name of ["example.com", "example.net"])
      await expect(createZone(aws, name)).rejects.toMatchObject({
        name: "ServiceUnavailable",
        $metadata: { httpStatusCode: 503 },
      });
    await aws.control("DELETE", "faults");
    expect((await aws.route53.listHostedZones()).HostedZones).toEqual([]);
    await expect(aws.control("POST", "faults", { action: "acm:Describe", error: "Other" })).rejects.toThrow(
      "not modelled",
    );
  });
});
