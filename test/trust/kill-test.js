// Kills a backend again and again under concurrent writers, and checks after each restart that nothing was lost.
// Usage: node test/trust/kill-test.js [KILLS] [SEED]. Build first.
const assert = require("node:assert");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const http = require("node:http");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");

const CLI = path.join(__dirname, "..", "..", "dist", "cli.js");
/** Large enough that the journal is folded into the snapshot every few lives, so that kills land in that too. */
const OBJECT_BYTES = 200_000;

class Gone extends Error {}

function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

function startBackend(directory) {
  const flags = ["--port", "0", "--data-dir", directory, "--zone", "example.com=Z1"];
  const child = spawn(process.execPath, [CLI, "serve", ...flags], { stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const ended = once(child, "close").then(() => log);
  const ready = Promise.race([
    once(child.stdout, "data").then(([line]) => /http\S+/.exec(line)[0]),
    ended.then(() => {}),
  ]);
  return { child, ready, ended };
}

/** Plain HTTP: the SDKs would spend more time than the backend, and kills would find it idle. */
function clientOf(endpoint, account = "000000000000") {
  const send = (service, method, route, body, more) =>
    new Promise((resolve, reject) => {
      const headers = { authorization: `AWS4-HMAC-SHA256 Credential=${account}/0/us-east-1/${service}/`, ...more };
      const gone = () => reject(new Gone("The backend did not answer."));
      const request = http.request(endpoint + route, { method, headers }, (reply) => {
        const chunks = [];
        reply.on("data", (chunk) => chunks.push(chunk)).on("error", gone);
        reply.on("end", () => {
          const text = Buffer.concat(chunks).toString();
          if (reply.statusCode < 300) resolve(text);
          else reject(new Error(`${method} ${route}: ${text}`));
        });
      });
      request.on("error", gone).end(body);
    });
  const json = (body) => body && JSON.stringify(body);
  return {
    send,
    as: (other) => clientOf(endpoint, other),
    acm: (name, input) =>
      send("acm", "POST", "/", json(input), { "x-amz-target": `CertificateManager.${name}` }).then((text) =>
        JSON.parse(text || "{}"),
      ),
    stacks: (Action, input) => send("cloudformation", "POST", "/", String(new URLSearchParams({ Action, ...input }))),
    control: (method, route, body) => send("", method, `/_localacm/${route}`, json(body)).then(JSON.parse),
  };
}

async function certificatesOf(client) {
  return (await client.acm("ListCertificates", { MaxItems: 1000 })).CertificateSummaryList;
}

async function recordOf(client, { CertificateArn }) {
  const { Certificate } = await client.acm("DescribeCertificate", { CertificateArn });
  const { Name, Value } = Certificate.DomainValidationOptions[0].ResourceRecord;
  return { route: `dns/${Name}/CNAME`, values: [Value] };
}

async function validate(client, certificate) {
  const { route, values } = await recordOf(client, certificate);
  await client.control("PUT", route, { values });
}

// A writer takes numbered steps, one at a time. `reached` reads from the backend how many it has taken, and checks
// that the last is whole.

/** Each step is one batch that sets two records. */
function recordWriter(label) {
  const route = "/2013-04-01/hostedzone/Z1/rrset";
  const change = (name, step) =>
    `<Change><Action>UPSERT</Action><ResourceRecordSet><Name>${name}.${label}.example.com</Name><Type>TXT</Type><TTL>${step}</TTL><ResourceRecords><ResourceRecord><Value>"x"</Value></ResourceRecord></ResourceRecords></ResourceRecordSet></Change>`;
  return {
    take: (client, step) =>
      client.send(
        "route53",
        "POST",
        route,
        `<R><ChangeBatch><Changes>${change("a", step)}${change("b", step)}</Changes></ChangeBatch></R>`,
      ),
    async reached(client) {
      const listing = await client.send("route53", "GET", route);
      const [a, b] = ["a", "b"].map(
        (name) => new RegExp(`>${name}\\.${label}\\..*?<TTL>(\\d+)`).exec(listing)?.[1] ?? 0,
      );
      assert.equal(a, b, "Half of a batch was applied.");
      return Number(a);
    },
  };
}

function objectWriter() {
  const content = (step) => "".padEnd(OBJECT_BYTES, `${step} `);
  return {
    take: (client, step) =>
      step === 1 ? client.send("s3", "PUT", "/kills") : client.send("s3", "PUT", "/kills/object", content(step)),
    async reached(client) {
      const text = await client.send("s3", "GET", "/kills/object").catch((error) => error.message);
      if (text.includes("NoSuch")) return text.includes("NoSuchKey") ? 1 : 0;
      assert.ok(text === content(Number.parseInt(text, 10)), "An object is not as it was written.");
      return Number.parseInt(text, 10);
    },
  };
}

/** Requests, validates and deletes the certificate before, by turns. A record and the issue that it causes are one change. */
function certificateWriter(account) {
  const numberOf = ({ DomainName }) => Number.parseInt(DomainName.slice(1), 10);
  return {
    account,
    async take(client, step) {
      const number = Math.ceil(step / 3);
      if (step % 3 === 1)
        return client.acm("RequestCertificate", { DomainName: `n${number}.example.net`, ValidationMethod: "DNS" });
      const certificates = await certificatesOf(client);
      if (step % 3 === 2) return validate(client, certificates.at(-1));
      return client.acm("DeleteCertificate", { CertificateArn: certificates[0].CertificateArn });
    },
    prepare: (client) => client.acm("RequestCertificate", { DomainName: "n0.example.net", ValidationMethod: "DNS" }),
    async reached(client) {
      const certificates = await certificatesOf(client);
      const latest = certificates.at(-1);
      const isIssued = latest.Status === "ISSUED";
      const { values } = await client.control("GET", (await recordOf(client, latest)).route);
      assert.equal(values.length > 0, isIssued, "A record and its certificate disagree.");
      const number = numberOf(latest);
      if (certificates.length === 1) return 3 * number;
      assert.deepEqual(certificates.map(numberOf), [number - 1, number]);
      return 3 * number - (isIssued ? 1 : 2);
    },
  };
}

/** Creates a stack that waits, ends its wait and deletes it, a step in each life, so that every wait spans a kill. */
function stackWriter(account) {
  const STAGES = ["CREATE_IN_PROGRESS", "CREATE_COMPLETE", "DELETE_COMPLETE"];
  return {
    account,
    isSlow: true,
    async take(client, step) {
      const StackName = `s${Math.ceil(step / 3)}`;
      const Properties = { DomainName: `${StackName}.example.net`, ValidationMethod: "DNS" };
      const TemplateBody = JSON.stringify({
        Resources: { C: { Type: "AWS::CertificateManager::Certificate", Properties } },
      });
      if (step % 3 === 1) return client.stacks("CreateStack", { StackName, TemplateBody });
      if (step % 3 === 2) return validate(client, (await certificatesOf(client))[0]);
      return client.stacks("DeleteStack", { StackName });
    },
    async reached(client) {
      const newest = await client.stacks("ListStacks");
      const [, number = 0] = /<StackName>s(\d+)/.exec(newest) ?? [];
      const stage = number ? STAGES.indexOf(/<StackStatus>(\w+)/.exec(newest)[1]) : 2;
      const statuses = (await certificatesOf(client)).map(({ Status }) => Status);
      assert.deepEqual(
        statuses,
        [["PENDING_VALIDATION"], ["ISSUED"], []][stage],
        "A stack and its certificate disagree.",
      );
      return 3 * number - 2 + stage;
    },
  };
}

async function write(writer, client, onAcknowledged) {
  try {
    do {
      writer.sent = writer.acknowledged + 1;
      await writer.take(client, writer.sent);
      writer.acknowledged = writer.sent;
      onAcknowledged();
    } while (!writer.isSlow);
  } catch (error) {
    if (!(error instanceof Gone)) throw error;
  }
}

async function check(writer, client) {
  const reached = await writer.reached(client);
  assert.ok(
    reached === writer.acknowledged || reached === writer.sent,
    `${writer.acknowledged} steps were acknowledged, but the backend has ${reached}.`,
  );
  writer.acknowledged = writer.sent = reached;
}

/** Resolves to what was done, or rejects at the first loss. */
async function killTest({ kills, seed, directory, onKill = () => {} }) {
  const random = seeded(seed);
  const writers = [
    ...[recordWriter("one"), recordWriter("two"), objectWriter()],
    ...[certificateWriter("111111111111"), certificateWriter("222222222222"), stackWriter("333333333333")],
  ].map((writer) => ({ ...writer, acknowledged: 0, sent: 0 }));
  const tally = { kills: 0, whileStarting: 0, whileStopping: 0, acknowledged: 0 };
  let backend;
  let startUp;
  const restart = async () => {
    const began = Date.now();
    backend = startBackend(directory);
    const endpoint = await backend.ready;
    if (!endpoint) throw new Error(`The backend did not start: ${await backend.ended}`);
    startUp = Date.now() - began;
    return clientOf(endpoint);
  };
  const kill = async () => {
    backend.child.kill("SIGKILL");
    assert.doesNotMatch(await backend.ended, /internal error|Error:|damaged|locked|cannot be used/);
    tally.kills++;
    onKill(tally);
  };
  const eachWriter = (client, action) =>
    Promise.all(writers.map((writer) => action(writer, client.as(writer.account))));

  try {
    let client = await restart();
    await client.control("PUT", "quotas", { certificatesPerYear: 1_000_000 });
    const forgotten = await client.acm("RequestCertificate", {
      DomainName: "late.example.net",
      ValidationMethod: "DNS",
    });
    await eachWriter(client, (writer, own) => writer.prepare?.(own));
    while (tally.kills < kills) {
      let writing;
      const underWay = new Promise((resolve) => {
        writing = eachWriter(client, (writer, own) => write(writer, own, () => resolve(++tally.acknowledged)));
      });
      await Promise.race([underWay.then(() => sleep(random() * 100)), writing]);
      if (random() < 0.1) {
        backend.child.kill("SIGTERM");
        await sleep(random() * 30);
        tally.whileStopping++;
      }
      await Promise.all([kill(), writing]);
      if (random() < 0.1 && tally.kills < kills) {
        backend = startBackend(directory);
        await sleep((0.5 + random() / 2) * startUp);
        tally.whileStarting++;
        await kill();
      }
      client = await restart();
      await eachWriter(client, check);
    }
    await client.control("POST", "clock", { advance: "72h" });
    const { Certificate } = await client.acm("DescribeCertificate", forgotten);
    assert.equal(Certificate.Status, "VALIDATION_TIMED_OUT", "A timer was lost.");
    return tally;
  } finally {
    backend.child.kill("SIGKILL");
    await backend.ended;
  }
}

module.exports = { killTest };

if (require.main === module) {
  const [kills = 1000, seed = Date.now() % 1_000_000] = process.argv.slice(2).map(Number);
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), "localacm-kills-"));
  const onKill = (tally) => tally.kills % 50 === 0 && console.log(JSON.stringify(tally));
  killTest({ kills, seed, directory, onKill }).then(
    (tally) => {
      console.log(`Nothing lost, with seed ${seed}: ${JSON.stringify(tally)}`);
      fs.rmSync(directory, { recursive: true });
    },
    (error) => {
      console.error(`Failed, with seed ${seed}. The state is in ${directory}.\n${error.stack}`);
      process.exitCode = 1;
    },
  );
}
