import { createPrivateKey } from "node:crypto";
import { request as httpRequest } from "node:http";
import { startServer } from "localacm/server";
import { stacks, withStacks } from "../cloudformation/support";
import { expectError, issued, request } from "../support/acm";
import { backend } from "../support/backend";
import { describeWithOpenssl, importInput, makeCertificate } from "../support/openssl";
import { temporaryFolder } from "../support/tools";
import { activeAuthority } from "./specimens";
import { assume, filesIn, records, served, user } from "./support";

/** The status of a request with just these headers, which `fetch` would not send. */
function statusOf(endpoint: string, route: string, headers = {}) {
  const [method, path] = route.split(" ");
  return new Promise((resolve, reject) => {
    httpRequest(endpoint, { method, path, headers }, (reply) => resolve(reply.resume().statusCode))
      .on("error", reject)
      .end();
  });
}

const DELETE_STACK = "GET /?Action=DeleteStack&Version=2010-05-15&StackName=site";
const ROUTES = [
  "POST /_localacm/reset",
  "GET /_localacm/mail",
  "GET /_localstack/health",
  "GET /2013-04-01/hostedzone",
  DELETE_STACK,
];

describe("web pages", () => {
  test.each([
    { origin: "https://example.com" },
    { origin: "null" },
    { origin: "http://127.0.0.1:1" },
    { host: "example.com" },
    { host: "localhost.example.com:80" },
    { host: "127.0.0.1.example.com", origin: "http://127.0.0.1.example.com" },
    { "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" },
    { "sec-fetch-site": "same-site", "sec-fetch-dest": "document" },
  ])("a request with %j gets 403 and changes nothing", async (headers) => {
    const aws = await stacks();
    await aws.create({ Topic: { Type: "AWS::SNS::Topic" } });
    for (const route of ROUTES) expect([route, await statusOf(aws.endpoint, route, headers)]).toEqual([route, 403]);
    expect(await aws.status()).toBe("CREATE_COMPLETE");
  });

  test("the server's own pages get in, and a link on another site may open an approval page", async () => {
    const aws = await backend();
    for (const host of ["localhost:1", "[::1]:1", "127.0.0.1"]) {
      const headers = { host, origin: `http://${host}`, "sec-fetch-site": "same-origin" };
      for (const route of ROUTES) expect([route, await statusOf(aws.endpoint, route, headers)]).toEqual([route, 200]);
    }
    const [{ approvalUrl }] = await (await request(aws, "example.com", { ValidationMethod: "EMAIL" })).mail();
    const open = (dest) =>
      statusOf(aws.endpoint, `GET ${new URL(approvalUrl).pathname}`, {
        "sec-fetch-site": "cross-site",
        "sec-fetch-dest": dest,
      });
    expect([await open("document"), await open("iframe")]).toEqual([200, 403]);
  });
});

describe("the token", () => {
  test("is needed beyond loopback", async () => {
    await expect(startServer({ host: "0.0.0.0" })).rejects.toThrow("Add --token TOKEN, or --no-auth");
  });

  test("is asked of every request", async () => {
    const { endpoint } = await backend({ token: "sesame" });
    const tries = [
      {},
      { authorization: "Bearer sesam" },
      { "x-amz-security-token": "localacm.e30." },
      { origin: endpoint },
    ];
    for (const route of ROUTES) {
      for (const headers of tries) expect([route, await statusOf(endpoint, route, headers)]).toEqual([route, 403]);
      expect(await statusOf(endpoint, route, { authorization: "Bearer sesame" })).toBe(200);
    }
  });

  test.each([false, true])(
    "is an AWS client's session token, and a role's stands in for it (enforceIam: %s)",
    async (enforceIam) => {
      const aws = await backend({ token: "sesame", enforceIam });
      await expectError(request(aws), "AccessDeniedException", /needs its token/);
      const session = await assume(aws.as(aws.server.clientConfig), "deployer");
      expect((await session.sts.getCallerIdentity()).Arn).toContain("assumed-role/deployer");
      const authorization = `Bearer ${session.config.credentials.sessionToken}`;
      expect(await statusOf(aws.endpoint, "POST /_localacm/reset", { authorization })).toBe(403);
    },
  );
});

describeWithOpenssl("secrets", () => {
  test("KEY-2 no key, passphrase or secret is in a file, the log, an event, a record or an error", async () => {
    const dataDir = temporaryFolder();
    const aws = await served(["--data-dir", dataDir]);
    const passphrase = "correct horse battery";
    const Passphrase = Buffer.from(passphrase);
    const { pem, key } = makeCertificate();
    await aws.acm.importCertificate(importInput({ pem, key }));
    await activeAuthority(aws);
    await user(aws, "alice", []);
    const { CertificateArn } = await issued(aws, "example.com", {
      KeyAlgorithm: "EC_prime256v1",
      Options: { Export: "ENABLED" },
    });
    const exportKey = async ({ acm }) =>
      createPrivateKey({ key: (await acm.exportCertificate({ CertificateArn, Passphrase })).PrivateKey, passphrase });
    const exported = await exportKey(aws);

    const mistakes = [
      importInput({ pem: key, key: pem }),
      importInput({ pem: pem + key, key }),
      importInput({ pem, key }, pem + key),
      importInput({ pem, key: key.repeat(4) }),
      importInput({ pem, key: key.slice(0, -40) }),
      { ...importInput({ pem, key }), CertificateArn: key },
    ].map((input) => aws.acm.importCertificate(input));
    const badPassphrases = [`${passphrase}#`, passphrase.repeat(9)].map((text) =>
      aws.acm.exportCertificate({ CertificateArn, Passphrase: Buffer.from(text) }),
    );
    const errors = await Promise.all(
      [...mistakes, ...badPassphrases].map((call) =>
        call.then(
          () => undefined,
          (error) => error.message,
        ),
      ),
    );
    expect(errors).not.toContain(undefined);

    const trail = JSON.stringify(await records(aws), (name, value) =>
      name === "hb" ? Buffer.from(value).toString() : value,
    );
    const seen = [
      ...errors,
      trail,
      JSON.stringify([await aws.control("GET", "events"), await aws.control("GET", "identities")]),
    ];
    seen.push(...Object.values(filesIn(dataDir)));
    seen.push((await aws.stop()).output, ...Object.values(filesIn(dataDir)));
    // Whatever looks like base64 is searched decoded too, twice over: a key is base64 inside base64 on the wire.
    const decoded = (text: string) =>
      (text.match(/[\w+/]{20,}/g) ?? []).map((run) => Buffer.from(run, "base64").toString("latin1")).join("\n");
    const plain = seen.join("\n");
    const everything = [plain, decoded(plain), decoded(decoded(plain))].join("\n");
    expect(everything).toContain(pem.split("\n")[2]);
    const scalar = Buffer.from(exported.export({ format: "jwk" }).d!, "base64url")
      .toString("latin1")
      .slice(0, 12);
    const secrets = ["PRIVATE KEY", key.split("\n")[9], scalar, passphrase, "secret of alice"];
    expect(secrets.filter((secret) => everything.includes(secret))).toEqual([]);

    expect((await exportKey(withStacks(await backend({ dataDir })))).equals(exported)).toBe(true);
  });
});
