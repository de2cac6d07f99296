import { createZone, deleteRecord, issued, request, writeOutside, writeRecord } from "../support/acm";
import { backend } from "../support/backend";

const VPC = { VPC: { VPCId: "vpc-1", VPCRegion: "us-east-1" } };

async function pending(name = "example.com", options = {}) {
  const aws = await backend(options);
  const certificate = await request(aws, name);
  return { aws, certificate, record: (await certificate.records())[0] };
}

async function expectStuck(certificate, code, text = "") {
  expect(await certificate.status()).toBe("PENDING_VALIDATION");
  const findings = await certificate.findings();
  expect(findings.map((finding) => finding.code)).toEqual([code]);
  expect(`${findings[0].message} ${findings[0].fix}`).toContain(text);
}

async function expectIssued(certificate) {
  expect([await certificate.status(), await certificate.codes()]).toEqual(["ISSUED", []]);
}

describe("the record", () => {
  test("DNS-1 DNS-2 DNS-3: a wildcard shares its apex's record, and every name must pass", async () => {
    const aws = await backend();
    const zone = await createZone(aws);
    const certificate = await request(aws, "example.com", {
      SubjectAlternativeNames: ["*.example.com", "www.example.com"],
    });
    const [apex, wildcard, www] = await certificate.records();
    expect(wildcard).toEqual(apex);
    expect(www.Value).not.toBe(apex.Value);
    await writeRecord(aws, zone, apex);
    const statuses = (await certificate.detail()).DomainValidationOptions.map((option) => option.ValidationStatus);
    expect(statuses).toEqual(["SUCCESS", "SUCCESS", "PENDING_VALIDATION"]);
    await expectStuck(certificate, "RECORD_MISSING", `Write ${www.Name} CNAME ${www.Value} in the hosted zone`);
    await writeRecord(aws, zone, www);
    await expectIssued(certificate);
  });

  test("DNS-4 NAME-7: it validates later requests of the account in any region, and nobody else's", async () => {
    const aws = await backend();
    await aws.acm.deleteCertificate(await issued(aws));
    await expectIssued(await request(aws.as({ region: "eu-west-1" })));
    await expectStuck(await request(aws.as({ account: "222222222222" })), "RECORD_MISSING");
    await expectStuck(
      await request(aws, "example.com", { SubjectAlternativeNames: ["new.example.com"] }),
      "RECORD_MISSING",
      "new.example.com",
    );
  });

  test("it never changes between releases, as users keep it in their state", async () => {
    expect((await pending()).record).toMatchInlineSnapshot(`
{
  "Name": "_0784565e38234bd671c193ceeb3d4595.example.com.",
  "Type": "CNAME",
  "Value": "_790a016ece1af52ed789eb5435a64fd8.tfhfkemfda.acm-validations.aws.",
}
`);
  });

  test.each([
    ["without its final dot", (value) => value.slice(0, -1)],
    ["without its underscore", (value) => value.slice(1)],
    ["in upper case", (value) => value.toUpperCase()],
  ])("its value counts %s", async (_, spell) => {
    const { aws, certificate, record } = await pending();
    await writeRecord(aws, await createZone(aws), { ...record, Value: spell(record.Value) });
    await expectIssued(certificate);
  });

  test("REQ-4 REQ-5: after 72 hours the request times out for good", async () => {
    const { aws, certificate, record } = await pending();
    await aws.advance("71h59m");
    expect(await certificate.status()).toBe("PENDING_VALIDATION");
    await aws.advance("1m");
    expect(await certificate.codes()).toEqual(["RECORD_MISSING", "VALIDATION_TIMED_OUT"]);
    await writeOutside(aws, record);
    expect(await certificate.status()).toBe("VALIDATION_TIMED_OUT");
  });
});

describe("a record in the wrong place", () => {
  test("in a private zone", async () => {
    const { aws, certificate, record } = await pending("app.example.com");
    const [open, closed] = [await createZone(aws), await createZone(aws, "example.com", VPC)];
    await writeRecord(aws, closed, record);
    await expectStuck(certificate, "ZONE_PRIVATE", open.id.split("/").at(-1));
    await writeRecord(aws, open, record);
    await expectIssued(certificate);
  });

  test.each([
    ["Route 53", async (aws, record) => writeRecord(aws, await createZone(aws), record)],
    ["an outside host", writeOutside],
  ])("TS-6: under a doubled name, at %s", async (_, write) => {
    const { aws, certificate, record } = await pending("www.example.com");
    await write(aws, { ...record, Name: `${record.Name}example.com` });
    await expectStuck(
      certificate,
      "RECORD_NAME_DOUBLED",
      `enter only ${record.Name.replace(".example.com.", "")} as the name`,
    );
  });

  test("in another domain's zone, or without its underscore", async () => {
    const { aws, certificate, record } = await pending();
    const [other, own] = [await createZone(aws, "example.net"), await createZone(aws)];
    await writeRecord(aws, other, { ...record, Name: `${record.Name}example.net` });
    await expectStuck(certificate, "RECORD_MISSING", `under the wrong name, ${record.Name}example.net`);
    await writeRecord(aws, own, { ...record, Name: record.Name.slice(1) });
    await expectStuck(certificate, "RECORD_MISSING");
  });

  test("in the second zone of a name, until the registrar points there", async () => {
    const { aws, certificate, record } = await pending();
    await createZone(aws);
    const second = await createZone(aws);
    await writeRecord(aws, second, record);
    await expectStuck(
      certificate,
      "ZONE_NOT_DELEGATED",
      `localacm dns set example.com NS ${second.nameServers.join(" ")}`,
    );
    await writeOutside(aws, { Name: "example.com", Type: "NS", Value: second.nameServers });
    await expectIssued(certificate);
  });

  test("in the second zone of a name, until the first is deleted", async () => {
    const { aws, certificate, record } = await pending();
    const first = await createZone(aws);
    await writeRecord(aws, await createZone(aws), record);
    await aws.route53.deleteHostedZone({ Id: first.id });
    await expectIssued(certificate);
  });

  test("in a child zone, until its parent in another account delegates to it", async () => {
    const { aws, certificate, record } = await pending("app.dev.example.com");
    const owner = aws.as({ account: "222222222222" });
    const [parent, child] = [await createZone(owner), await createZone(aws, "dev.example.com")];
    await expectStuck(certificate, "RECORD_MISSING", "counts only once it is delegated");
    await writeRecord(aws, child, record);
    await expectStuck(certificate, "ZONE_NOT_DELEGATED", "Write an NS record for dev.example.com");
    await writeRecord(owner, parent, { Name: "dev.example.com", Type: "NS", Value: child.nameServers });
    await expectIssued(certificate);
  });

  test("in the parent zone, below a delegation", async () => {
    const { aws, certificate, record } = await pending("app.dev.example.com");
    const [parent, child] = [await createZone(aws), await createZone(aws, "dev.example.com")];
    const delegation = { Name: "dev.example.com", Type: "NS", Value: child.nameServers };
    await writeRecord(aws, parent, delegation);
    await writeRecord(aws, parent, record);
    await expectStuck(certificate, "RECORD_SHADOWED", "dev.example.com is delegated");
    await deleteRecord(aws, parent, delegation);
    await expectIssued(certificate);
  });

  test("at the old DNS host, when the domain has moved to Route 53; and the other way round", async () => {
    const { aws, certificate, record } = await pending();
    const zone = await createZone(aws);
    await writeOutside(aws, record);
    await expectStuck(certificate, "RECORD_SHADOWED", "at the DNS host outside Route 53");
    await writeOutside(aws, { Name: "example.com", Type: "NS", Value: "ns1.example.net" });
    await expectIssued(certificate);
    const other = await request(aws, "www.example.com");
    await writeRecord(aws, zone, (await other.records())[0]);
    await expectStuck(other, "ZONE_NOT_DELEGATED");
  });

  test("under --strict, in any zone but one delegated by hand or by --zone", async () => {
    const { aws, certificate, record } = await pending("a.new-site.com", { strict: true, zone: ["old-site.com=ZOLD"] });
    await writeRecord(aws, await createZone(aws, "new-site.com"), record);
    await expectStuck(certificate, "ZONE_NOT_DELEGATED");
    const other = await request(aws, "old-site.com");
    await writeRecord(aws, { id: "ZOLD" }, (await other.records())[0]);
    await expectIssued(other);
  });
});

describe("a wrong record", () => {
  test.each([
    ["RECORD_WRONG_TYPE", "type TXT", (record) => ({ Type: "TXT", Value: `"${record.Value}"` })],
    ["RECORD_WRONG_VALUE", "-> elsewhere.example.net", () => ({ Value: "elsewhere.example.net" })],
    ["RECORD_WRONG_VALUE", "another name or another account", () => ({ Value: "_0.abc.acm-validations.aws." })],
    ["RECORD_WRONG_VALUE", "end the value with a dot", (record) => ({ Value: `${record.Value}example.com` })],
    ["RECORD_WRONG_VALUE", "leads elsewhere", (record) => ({ Value: record.Name })],
    ["RECORD_MISSING", "Only the wildcard *.example.com", () => ({ Name: "*.example.com", Value: "example.com" })],
  ])("%s: %s", async (code, text, change) => {
    const { aws, certificate, record } = await pending();
    await writeRecord(aws, await createZone(aws), { ...record, ...change(record) });
    await expectStuck(certificate, code, text);
  });

  test("five CNAMEs in a row pass and six do not; a change anywhere along them is noticed", async () => {
    const { aws, certificate, record } = await pending();
    const chain = [record.Name, ...[1, 2, 3, 4, 5].map((hop) => `hop${hop}.example.net`), record.Value];
    for (const [at, Name] of chain.slice(0, -1).entries())
      await writeOutside(aws, { Name, Type: "CNAME", Value: chain[at + 1] });
    await expectStuck(certificate, "CNAME_CHAIN_TOO_LONG", "6 CNAMEs");
    await writeOutside(aws, { ...record, Name: "hop4.example.net" });
    await expectIssued(certificate);
  });
});

describe("CAA", () => {
  const caa = (aws, Name, ...Value) => writeOutside(aws, { Name, Type: "CAA", Value });

  test.each([
    ["www.example.com", [""], "ISSUED"],
    ["www.example.com", ['0 iodef "mailto:a@example.com"'], "ISSUED"],
    ["www.example.com", ['0 issue "SomeCA.com"', '0 issue "amazon.com"'], "ISSUED"],
    ["www.example.com", ['0 issue "amazontrust.com; account=1"'], "ISSUED"],
    ["www.example.com", ['0 ISSUE "AWSTrust.com"'], "ISSUED"],
    ["www.example.com", ['0 issuewild ";"'], "ISSUED"],
    ["www.example.com", ['0 issue "SomeCA.com"'], "FAILED"],
    ["www.example.com", ['0 issue ";"', '0 issuewild "amazon.com"'], "FAILED"],
    ["www.example.com", ['0 issue "amazon.com"', '128 future "x"'], "FAILED"],
    ["*.example.com", ['0 issue "amazonaws.com"'], "ISSUED"],
    ["*.example.com", ['0 issue ";"', '0 issuewild "amazon.com"'], "ISSUED"],
    ["*.example.com", ['0 issue "amazon.com"', '0 issuewild ";"'], "FAILED"],
  ])("CAA-1 CAA-2 CAA-3 CAA-5: %s under %j is %s", async (name, values, status) => {
    const aws = await backend();
    await caa(aws, "example.com", ...values);
    expect(await (await issued(aws, name)).status()).toBe(status);
  });

  test("CAA-1 CAA-4: it is checked after validation, and foretold before", async () => {
    const { aws, certificate, record } = await pending();
    await caa(aws, "example.com", '0 issue "letsencrypt.org"');
    expect([await certificate.status(), await certificate.codes()]).toEqual([
      "PENDING_VALIDATION",
      ["RECORD_MISSING", "CAA_FORBIDS"],
    ]);
    await writeOutside(aws, record);
    expect(await certificate.detail()).toMatchObject({
      Status: "FAILED",
      FailureReason: "CAA_ERROR",
      DomainValidationOptions: [{ ValidationStatus: "SUCCESS" }],
    });
    expect(await certificate.findings()).toMatchObject([
      { code: "CAA_FORBIDS", fix: expect.stringContaining('Add 0 issue "amazon.com"') },
    ]);
  });

  test("the nearest records decide, through a CNAME too, whose own parents do not count", async () => {
    const aws = await backend();
    await caa(aws, "example.com", '0 issue "amazon.com"');
    await caa(aws, "example.net", '0 issue ";"');
    await caa(aws, "strict.example.net", '0 issue ";"');
    await caa(aws, "open.example.net", '0 issue "amazon.com"');
    await writeOutside(aws, { Name: "a.example.com", Type: "CNAME", Value: "strict.example.net" });
    await writeOutside(aws, { Name: "b.example.com", Type: "CNAME", Value: "plain.example.net" });
    const statuses = [];
    for (const name of ["x.a.example.com", "b.example.com", "x.open.example.net"])
      statuses.push(await (await issued(aws, name)).status());
    expect(statuses).toEqual(["FAILED", "ISSUED", "ISSUED"]);
  });
});
