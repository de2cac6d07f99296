// Good requests are bent, and sent to a backend with little memory. None may get a 5xx, stall it, or make it log a fault.
import { readdirSync } from "node:fs";
import { request } from "node:http";
import fc from "fast-check";
import { parse } from "yaml";
import { xmlDocument } from "../../common/xml";
import { SERVICES } from "../../server/http/services";
import { EXAMPLES, example, ZONES } from "../cloudformation/support";
import { damage, damaged, fuzzing, mutate, mutation, placesIn, scatter, toJson } from "../support/fuzzing";
import { describeWithOpenssl } from "../support/openssl";
import { makePems, POLICY, specimens } from "./specimens";
import { LITTLE_MEMORY, served, user } from "./support";

const pick = fc.nat().map(scatter);
const mutations = fc.array(mutation, { minLength: 1, maxLength: 2 });
const oneOf = (items, number) => items[number % items.length];
const escaped = (value) =>
  encodeURIComponent((typeof value === "string" ? value : (toJson(value) ?? "")).toWellFormed().slice(0, 1500));

function queryOf(value, name = ""): string[] {
  if (typeof value !== "object" || value === null)
    return [`${escaped(name)}=${encodeURIComponent(String(value).toWellFormed())}`];
  return Object.entries(value).flatMap(([key, member]) =>
    queryOf(member, Array.isArray(value) ? `${name}.member.${Number(key) + 1}` : name ? `${name}.${key}` : key),
  );
}

function elementsOf(value, listItems, name = "") {
  if (Array.isArray(value))
    return {
      [Object.hasOwn(listItems, name) ? listItems[name] : "member"]: value.map((item) => elementsOf(item, listItems)),
    };
  if (typeof value !== "object" || value === null) return String(value);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, elementsOf(member, listItems, key)]));
}

function onTheWire({ name, protocol }: any, { name: Action, http }: any, input) {
  const headers = { authorization: `AWS4-HMAC-SHA256 Credential=test/0/us-east-1/${name}/` };
  const post = { method: "POST", path: "/", headers };
  if (protocol.kind === "query") return { ...post, body: [`Action=${Action}`, ...queryOf(input)].join("&") };
  if (protocol.kind === "json") {
    const { target } = SERVICES.find((entry) => entry.name === name)!;
    return { ...post, headers: { ...headers, "x-amz-target": target + Action }, body: toJson(input) };
  }
  const query = Object.entries<string>(http.query ?? {}).filter(([, member]) => input?.[member] !== undefined);
  const path = http.path.replace(/\{(\w+)\}/g, (_, member) => escaped(input?.[member]));
  return {
    headers,
    method: http.method,
    path: `${protocol.pathPrefix}${path}?${query.map(([key, member]) => `${key}=${escaped(input[member])}`).join("&")}`,
    body: http.method === "POST" ? xmlDocument("Request", "", elementsOf(input, protocol.listItems)) : "",
  };
}

/** The members that the operation needs, and those others whose bit is set. */
function inputFor(operation, everything, bits: number) {
  const [declared, violations]: any[][] = [[], []];
  operation.input.read(new Proxy({}, { get: (_, name) => void declared.push(name) }), "", { violations });
  const isWanted = (name, at) =>
    violations.some(({ path }) => path.toLowerCase() === name.toLowerCase()) || (bits >> at) & 1;
  return Object.fromEntries(
    declared.filter((name, at) => name in everything && isWanted(name, at)).map((name) => [name, everything[name]]),
  );
}

async function operationOf(service: string, name: string) {
  const loaded = await SERVICES.find((entry) => entry.name === service)!.load();
  return [loaded, loaded.operations.find((operation) => operation.name === name)] as const;
}

describeWithOpenssl("fuzzing", () => {
  let pems: ReturnType<typeof makePems>;
  beforeAll(() => {
    pems = makePems();
  });

  /** `work` gets the means to send a request, the backend, and the statuses of its replies so far. */
  async function expectNoFault(work, flags: string[] = []) {
    const aws = await served([...ZONES.flatMap((zone) => ["--zone", zone]), ...flags], LITTLE_MEMORY);
    const statuses: number[] = [];
    const send = async ({ body = "", ...options }: any) => {
      const reply: any = await new Promise((resolve, reject) => {
        const headers = { ...options.headers, "content-length": Buffer.byteLength(body) };
        request(aws.endpoint, { ...options, headers, signal: AbortSignal.timeout(20_000) }, resolve)
          .on("error", reject)
          .end(body);
      });
      const text = Buffer.concat(await reply.toArray()).toString();
      statuses.push(reply.statusCode);
      if (reply.statusCode >= 500 || aws.faults())
        throw new Error(
          `${options.method} ${options.path} ${JSON.stringify(options.headers)} ${String(body).slice(0, 3000)}\n${text}\n${aws.faults()}`,
        );
      return text;
    };
    await work(send, aws, statuses);
    await aws.advance("400d");
    expect([(await aws.stop()).code, aws.faults()]).toEqual([0, ""]);
    // Cases that were all turned away at the door would prove little.
    expect(statuses.filter((status) => status < 300).length).toBeGreaterThan(statuses.length / 20);
  }

  /** `attempt` gets a case, good input and the means to send a request. True means that success would spoil that input. */
  function fuzz(runs: number, cases: fc.Arbitrary<any>, attempt, flags: string[] = []) {
    return expectNoFault(async (send, aws, statuses) => {
      let [good, count]: [any, number] = [undefined, 0];
      await fc.assert(
        fc.asyncProperty(cases, async (each) => {
          if (count++ % 200 === 0) good = await specimens(aws, pems);
          const mayDestroy = await attempt(each, good, send, aws);
          if (mayDestroy === true && statuses.at(-1)! < 300) count = 0;
        }),
        // What a case does depends on those before it, so it cannot be shrunk.
        { ...fuzzing(runs), endOnFailure: true },
      );
    }, flags);
  }

  test("JSON, query and XML requests", async () => {
    const services = await Promise.all(SERVICES.map((entry) => entry.load()));
    const operations = services.flatMap((service) => service.operations.map((operation) => [service, operation]));
    const cases = fc.record({ which: pick, bits: pick, mutation, damage, roll: pick });
    await fuzz(1000, cases, async ({ which, bits, mutation, damage, roll }, good, send) => {
      const [service, operation] = oneOf(operations, which);
      const input = inputFor(operation, good[service.name] ?? {}, bits);
      // One in six is left good, to read back what the others stored, and one is damaged as bytes.
      const wire = onTheWire(service, operation, roll % 6 < 2 ? input : mutate(input, mutation));
      await send(roll % 6 === 1 ? { ...wire, body: damaged(Buffer.from(wire.body), damage) } : wire);
      return /^Delete(Certificate|Stack|HostedZone)/.test(operation.name);
    });
  });

  test("control requests", async () => {
    await fuzz(300, fc.tuple(pick, mutations), ([which, mutations], good, send) => {
      const [method, ...parts] = oneOf(good.control, which);
      const [steps, content] = Array.from<any>(Object.values(mutations.reduce(mutate, parts) ?? []));
      const query = method === "GET" ? `?${queryOf(content).join("&").slice(0, 5000)}` : "";
      const path = `/_localacm/${[steps].flat().map(escaped).join("/")}${query}`;
      return send({ method, path, body: method === "GET" ? "" : toJson(content) });
    });
  });

  test("PEM, and the DER inside it", async () => {
    const [importing, issuing] = [
      await operationOf("acm", "ImportCertificate"),
      await operationOf("acm-pca", "IssueCertificate"),
    ];
    const cases = fc.tuple(
      fc.constantFrom("Certificate", "Certificate", "PrivateKey", "CertificateChain", "Csr"),
      damage,
      pick,
    );
    await fuzz(200, cases, async ([member, damage, roll], good, send, aws) => {
      const [service, operation] = member === "Csr" ? issuing : importing;
      const { CertificateArn: _, ...input } = good[service.name];
      const pem = Buffer.from(input[member], "base64");
      const inDer = (body) => `\n${damaged(Buffer.from(body, "base64"), damage).toString("base64")}\n`;
      const bent = roll % 4 === 0 ? damaged(pem, damage) : Buffer.from(pem.toString().replace(/\n[^-]+\n/, inDer));
      const reply = await send(
        onTheWire(service, operation, { ...input, IdempotencyToken: null, [member]: bent.toString("base64") }),
      );
      const { CertificateArn } = JSON.parse(reply);
      if (CertificateArn && member !== "Csr") await aws.acm.describeCertificate({ CertificateArn });
    });
  });

  describe("templates, deployed and deleted", () => {
    const customTags = ["Ref", "Condition", "Sub", "GetAtt", "Join", "If", "Equals", "Not", "Select", "Split"].flatMap(
      (name) => {
        const resolve = (value) => ({ [/Ref|Cond/.test(name) ? name : `Fn::${name}`]: value.toJSON?.() ?? value });
        return [
          { tag: `!${name}`, resolve },
          { tag: `!${name}`, resolve, collection: "seq" as const },
        ];
      },
    );
    const texts = readdirSync(EXAMPLES)
      .filter((name) => name.endsWith(".yaml"))
      .map(example);
    const templates = texts.map((text) => parse(text, { customTags, logLevel: "silent" }));
    let count = 0;
    const deploy = async (template, TemplateBody, send) => {
      const Parameters = Object.entries<any>(template.Parameters ?? {})
        .filter(([, { Default }]) => Default === undefined)
        .map(([ParameterKey]) => ({
          ParameterKey,
          ParameterValue: /Zone/.test(ParameterKey) ? "ZCOM" : "example.com",
        }));
      const input = { StackName: `stack${count++}`, TemplateBody, Parameters, Capabilities: ["CAPABILITY_NAMED_IAM"] };
      await send(onTheWire(...(await operationOf("cloudformation", "CreateStack")), input));
      await send(onTheWire(...(await operationOf("cloudformation", "DeleteStack")), { StackName: input.StackName }));
    };

    test("bent at random", () =>
      fuzz(200, fc.tuple(pick, mutations, damage, pick), ([which, mutations, damage, roll], _, send) => {
        const template = oneOf(templates, which);
        const body =
          roll % 5 === 0
            ? String(damaged(Buffer.from(oneOf(texts, which)), damage))
            : toJson(mutations.reduce(mutate, template));
        return deploy(template, body, send);
      }));

    test("with an object that has a key toString in each place in turn", () =>
      expectNoFault(async (send) => {
        for (const template of templates) {
          for (const at of placesIn({ template }).keys())
            await deploy(template, toJson(mutate(template, { at, how: "replace", junk: { toString: "a" } })), send);
        }
      }));
  });

  test("policies and signatures", async () => {
    const attempt = async ([mutations, damage], _, send, aws) => {
      const alice = await user(aws, "alice", []);
      const identity = { secret: "secret of alice", policies: [mutations.reduce(mutate, POLICY)] };
      await send({ method: "PUT", path: "/_localacm/identities/AKIAALICE", body: toJson(identity) });
      await alice.acm
        .requestCertificate({ DomainName: "www.example.com" })
        .catch((error) => expect(error.name).toBe("AccessDeniedException"));

      const time = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
      const good = `AWS4-HMAC-SHA256 Credential=test/${time.slice(0, 8)}/us-east-1/sts/aws4_request, SignedHeaders=host;__proto__, Signature=0\n${time}\n/a/../%7E?Version=2011-06-15&b=%`;
      const lines = damaged(Buffer.from(good), damage)
        .toString("latin1")
        .replace(/[^\n -~\xa0-\xff]/g, "%")
        .split("\n");
      const [authorization, date = "", path = ""] = lines;
      const headers = { authorization, "x-amz-date": date };
      const reply = await send({
        method: "POST",
        path: `/${path.replaceAll(" ", "+")}`,
        headers,
        body: "Action=GetCallerIdentity",
      });
      expect(reply).not.toContain("GetCallerIdentityResult");
    };
    await fuzz(100, fc.tuple(mutations, damage), attempt, ["--enforce-iam"]);
  });
});
