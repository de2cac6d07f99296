import { request, writeOutside } from "../support/acm";
import { backend } from "../support/backend";

describe("the console's routes", () => {
  test("the page comes with a policy that lets it load nothing from elsewhere", async () => {
    const { endpoint } = await backend();
    const reply = await fetch(`${endpoint}/_localacm/console`);
    expect(reply.url).toBe(`${endpoint}/_localacm/console/`);
    expect(reply.headers.get("content-security-policy")).toBe(
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    );
  });

  test("only a browser is sent from the endpoint to the console", async () => {
    const { endpoint } = await backend();
    const statusOf = async (headers) => (await fetch(endpoint, { headers, redirect: "manual" })).status;
    expect([await statusOf({ accept: "text/html" }), await statusOf({})]).toEqual([302, 404]);
  });

  test("without the token, the page's files are served and its data is not", async () => {
    const { endpoint } = await backend({ token: "s3cret-token" });
    const expected = {
      "": 200,
      "console.js": 200,
      "console.css": 200,
      "icon.svg": 200,
      "api/overview": 403,
      "api/certificates?account=000000000000&region=us-east-1": 403,
      "api/overview?/_localacm/console/": 403,
    };
    const statusOf = async (path) => [path, (await fetch(`${endpoint}/_localacm/console/${path}`)).status];
    expect(Object.fromEntries(await Promise.all(Object.keys(expected).map(statusOf)))).toEqual(expected);
  });

  test("the feed answers with the first change, and a read is none", async () => {
    const aws = await backend();
    const certificate = await request(aws);
    const { revisions } = await aws.control("GET", "console/api/overview");
    await certificate.detail();
    expect((await aws.control("GET", "console/api/overview")).revisions).toEqual(revisions);
    const waiting = aws.control("GET", `console/api/overview?since=${revisions.all}`);
    await certificate.detail();
    await request(aws, "example.org");
    expect(await waiting).toMatchObject({
      revisions: { all: expect.not.stringMatching(revisions.all), stacks: revisions.stacks },
      places: [{ account: "000000000000", region: "us-east-1", certificates: 2 }],
    });
  });

  test("a tab that only watches does not keep an idle backend alive", async () => {
    const aws = await backend({ idleExit: "1s" });
    const watch = async (since = "") =>
      watch((await aws.control("GET", `console/api/overview?since=${since}`)).revisions.all);
    await expect(watch()).rejects.toThrow("fetch failed");
    await aws.server.closed;
  });

  test.each([
    ["abc.xyz.example.com", ["abc.xyz.example.com", "example.com"], "abc.xyz.example.com"],
    ["abc.xyz.example.com", ["example.com"], "example.com"],
    ["abc.xyz.example.com", ["com", "other.example.com"], "abc.xyz.example.com"],
    ["*.test.example.com", ["test.example.com", "example.com"], "test.example.com"],
    ["www.example.com", [], "example.com"],
  ])("MAIL-6: mail for %s, with MX records at %j, goes to %s", async (name, withMx, domain) => {
    const aws = await backend();
    for (const Name of withMx) await writeOutside(aws, { Name, Type: "MX", Value: "10 mail.example.net" });
    expect(await aws.control("GET", `console/api/mail-domain?name=${name}`)).toEqual({
      domain,
      hasMx: withMx.includes(domain),
    });
  });

  test.each([
    ["certificates?account=000000000000", 400, 'The query needs one "region".'],
    ["certificate?arn=nothing", 404, 'There is no certificate "nothing".'],
    [`mail-domain?name=${"a.".repeat(200)}com`, 400, expect.stringMatching(/too long for a domain name/)],
  ])("bad input is refused with its cause (%#)", async (route, status, message) => {
    await expect((await backend()).control("GET", `console/api/${route}`)).rejects.toMatchObject({ status, message });
  });
});
