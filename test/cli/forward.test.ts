import { randomBytes } from "node:crypto";
import { request } from "node:http";
import { buffer } from "node:stream/consumers";
import { startServer } from "localacm/server";
import { backend } from "../support/backend";
import { describeWith, onPath, run } from "../support/tools";
import { otherServer } from "./support";

async function emulator(body: string | Buffer = "{}", status = 200, headers = {}) {
  const seen: any[] = [];
  const server = await otherServer(async (incoming, response) => {
    seen.push({ method: incoming.method, url: incoming.url, headers: incoming.headers, body: await buffer(incoming) });
    response.writeHead(status, headers).end(body);
  });
  return { ...server, seen };
}

/** A call as an SDK would sign it. */
function call(endpoint: string, service: string, { path = "/", body = "", headers = {} }: any = {}): Promise<any> {
  const authorization = `AWS4-HMAC-SHA256 Credential=test/20260101/us-east-1/${service}/aws4_request, Signature=0`;
  return new Promise((resolve, reject) => {
    request(endpoint, { method: "POST", path, headers: { authorization, ...headers } }, async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, body: await buffer(reply) }),
    )
      .on("error", reject)
      .end(body);
  });
}

describeWith("the AWS command line", onPath("aws"), "--forward", () => {
  test("gives the AWS command line the other emulator's answer", async () => {
    const other = await emulator('{"TableNames": ["orders"]}');
    const { endpoint } = await backend({ forward: other.url });
    const { stdout } = await run(
      "aws",
      `dynamodb list-tables --region us-east-1 --endpoint-url ${endpoint}`.split(" "),
    );
    expect(JSON.parse(stdout)).toEqual({ TableNames: ["orders"] });
    expect(other.seen).toMatchObject([{ headers: { "x-amz-target": "DynamoDB_20120810.ListTables" } }]);
  });
});

test("a call and its reply pass byte for byte, whatever their size, and a redirect is the client's to follow", async () => {
  const [sent, answered, elsewhere] = [randomBytes(6_000_000), randomBytes(1000), await emulator()];
  const other = await emulator(answered, 307, { location: elsewhere.url });
  const { endpoint } = await backend({ forward: other.url });
  const path = "/2015-03-31/functions/a%2Fb/../c?x=%20";
  const reply = await call(endpoint, "lambda", { path, body: sent });
  expect([reply.status, reply.headers.location, reply.body.equals(answered)]).toEqual([307, elsewhere.url, true]);
  const [{ url, headers, body }] = other.seen;
  expect([url, headers.host, body.equals(sent)]).toEqual([path, new URL(endpoint).host, true]);
  expect(elsewhere.seen).toEqual([]);
});

test("a call goes to that emulator or nowhere, whatever its path says", async () => {
  const [other, elsewhere] = [await emulator(), await emulator()];
  const { endpoint } = await backend({ forward: other.url });
  expect((await call(endpoint, "sqs", { path: `${elsewhere.url}/queue` })).status).toBe(400);
  await call(endpoint, "sqs", { path: `//127.0.0.1:${elsewhere.port}/queue` });
  expect([other.seen.length, elsewhere.seen.length]).toEqual([1, 0]);
});

test("the modelled services stay here, with the operations that they lack", async () => {
  const other = await emulator();
  const aws = await backend({ forward: other.url });
  await aws.acm.listCertificates({});
  await expect(aws.route53.listHealthChecks({})).rejects.toThrow(/not modelled/);
  await call(aws.endpoint, "s3");
  expect((await fetch(`${aws.endpoint}/favicon.ico`)).status).toBe(404);
  expect(other.seen).toEqual([]);
});

test("the server's token is asked for, and is not passed on", async () => {
  const other = await emulator();
  const { endpoint } = await backend({ forward: other.url, token: "secret" });
  expect((await call(endpoint, "sqs")).status).toBe(403);
  await call(endpoint, "sqs", { headers: { "x-amz-security-token": "secret" } });
  expect(other.seen).toHaveLength(1);
  expect(Object.values(other.seen[0].headers)).not.toContain("secret");
});

test("an emulator that is down, or is localacm again, is named in an error that clients do not retry", async () => {
  const down = await otherServer();
  const first = await backend({ forward: down.url });
  const second = await backend({ forward: first.endpoint });
  const replies = [await call(first.endpoint, "sqs"), await call(second.endpoint, "sqs")];
  expect(replies.map(({ status, body }) => `${status} ${body}`)).toEqual([
    expect.stringMatching(`^400 .*The emulator at ${down.url}, which --forward names, does not answer`),
    expect.stringMatching("^400 .*forwarded by localacm already"),
  ]);
});

test.each([
  "localhost:5000",
  "https://localhost",
  "http://localhost/path",
  "http://a:b@localhost",
  "http://sqs.amazonaws.com",
])("%s is refused at the start", (forward) =>
  expect(startServer({ forward }).then((server) => server.close())).rejects.toThrow(/^--forward /),
);
