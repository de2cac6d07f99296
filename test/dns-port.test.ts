import { createSocket } from "node:dgram";
import { Resolver } from "node:dns/promises";
import { once } from "node:events";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { decode, encode, streamDecode, streamEncode } from "dns-packet";
import fc from "fast-check";
import { createZone, request, writeOutside, writeRecord } from "./support/acm";
import { backend } from "./support/backend";
import { fuzzing } from "./support/fuzzing";
import { describeWith, onPath, succeed } from "./support/tools";

async function dnsBackend() {
  const aws = await backend({ dnsPort: 0 });
  const zone = await createZone(aws);
  const port = aws.server.dnsPort!;
  const dig = (words: string) => succeed("dig", ["-r", "@127.0.0.1", "-p", `${port}`, ...words.split(" ")]);
  return {
    aws,
    zone,
    port,
    dig,
    write: (Name, Type, Value) => writeRecord(aws, zone, { Name, Type, Value }),
    status: async (words: string) => (await dig(words)).match(/status: (\w+)/)![1],
    lines: async (words: string) => (await dig(`+noall +answer ${words}`)).replace(/[ \t]+/g, " ").match(/.+/g) ?? [],
  };
}

describeWith("dig", onPath("dig"), "dig", () => {
  test.each(["+notcp", "+tcp"])("sees a validation record exactly when ACM does (%s)", async (transport) => {
    const { aws, zone, dig, status } = await dnsBackend();
    const certificate = await request(aws);
    const [record] = await certificate.records();
    await writeRecord(
      aws,
      await createZone(aws, "example.com", { VPC: { VPCRegion: "us-east-1", VPCId: "vpc-1" } }),
      record,
    );
    expect(await status(`${transport} ${record.Name} CNAME`)).toBe("NXDOMAIN");
    await writeRecord(aws, zone, record);
    expect([await dig(`${transport} +short ${record.Name} CNAME`), await certificate.status()]).toEqual([
      `${record.Value}\n`,
      "ISSUED",
    ]);
  });

  test("gets each type of record as it was written", async () => {
    const { write, dig, zone } = await dnsBackend();
    const values = {
      A: "192.0.2.1",
      AAAA: "2001:db8::1",
      CAA: '128 issue "amazon.com"',
      DS: `12345 13 2 ${"AB".repeat(32)}`,
      MX: "10 mail.example.com.",
      NAPTR: '100 50 "u" "E2U+sip" "!^.*$!sip:info@example.com!" .',
      PTR: "host.example.com.",
      SPF: '"v=spf1 -all"',
      SRV: "1 10 5269 chat.example.com.",
      SSHFP: `1 1 ${"AB".repeat(20)}`,
      TLSA: `3 1 1 ${"AB".repeat(32)}`,
      TXT: '"one \\"two\\"" ""',
    };
    for (const [type, value] of Object.entries(values)) await write("all.example.com", type, value);
    const questions = Object.keys(values).map((type) => `all.example.com ${type}`);
    expect((await dig(`+short +nosplit ${questions.join(" ")}`)).trim().split("\n")).toEqual(Object.values(values));
    expect((await dig("+short example.com NS")).trim().split("\n")).toEqual(zone.nameServers.map((name) => `${name}.`));
    expect(await dig("+short example.com SOA")).toMatch(
      / awsdns-hostmaster\.amazon\.com\. 1 7200 900 1209600 86400\n$/,
    );
  });

  test("is led through CNAMEs, wildcards and aliases, in and out of Route 53", async () => {
    const { aws, zone, write, lines } = await dnsBackend();
    await write("*.example.com", "CNAME", "cdn.example.net");
    await writeOutside(aws, { Name: "cdn.example.net", Type: "CNAME", Value: "example.com" });
    await write("origin.example.com", "A", "192.0.2.1");
    const AliasTarget = {
      HostedZoneId: zone.id.split("/").pop(),
      DNSName: "origin.example.com",
      EvaluateTargetHealth: false,
    };
    const Changes: any = [{ Action: "CREATE", ResourceRecordSet: { Name: "example.com", Type: "A", AliasTarget } }];
    await aws.route53.changeResourceRecordSets({ HostedZoneId: zone.id, ChangeBatch: { Changes } });
    expect(await lines("WwW.example.com A")).toEqual([
      "WwW.example.com. 60 IN CNAME cdn.example.net.",
      "cdn.example.net. 60 IN CNAME example.com.",
      "example.com. 60 IN A 192.0.2.1",
    ]);
  });

  test("is told why there is no answer", async () => {
    const { aws, write, dig, status } = await dnsBackend();
    await write("a.b.example.com", "A", "192.0.2.1");
    await write("b-c.example.com", "A", "192.0.2.1");
    await write("loop.example.com", "CNAME", "loop.example.com");
    await writeOutside(aws, { Name: "odd.example.net", Type: "SRV", Value: "nonsense" });
    await writeOutside(aws, { Name: "odd.example.net", Type: "HTTPS", Value: "1 ." });
    const expected = {
      "a.b.example.com TXT": "NOERROR",
      "b.example.com A": "NOERROR",
      "example.net A": "NOERROR",
      ". NS": "NOERROR",
      "c.example.com A": "NXDOMAIN",
      "example.org A": "NXDOMAIN",
      "loop.example.com A": "SERVFAIL",
      "odd.example.net SRV": "SERVFAIL",
      "odd.example.net HTTPS": "NOTIMP",
      "example.com ANY": "NOTIMP",
      "+opcode=update example.com SOA": "NOTIMP",
      "version.bind TXT CH": "REFUSED",
      "a\\.b.example.com A": "FORMERR",
      "+edns=1 +noednsnegotiation example.com A": "BADVERS",
    };
    const statuses = await Promise.all(Object.keys(expected).map(async (words) => [words, await status(words)]));
    expect(Object.fromEntries(statuses)).toEqual(expected);
    expect(await dig("c.example.com A")).toMatch(/AUTHORITY SECTION:\nexample\.com\.\s+900\s+IN\s+SOA/);
  });

  test("turns to TCP for an answer that is too long for UDP", async () => {
    const { aws, dig } = await dnsBackend();
    await writeOutside(aws, { Name: "example.net", Type: "TXT", Value: ["x".repeat(600), "y".repeat(900)] });
    expect(await dig("+ignore example.net TXT")).toMatch(/flags: qr tc rd ra; QUERY: 1, ANSWER: 0/);
    expect((await dig("+short example.net TXT")).replace(/[" ]/g, "")).toBe(`${"x".repeat(600)}\n${"y".repeat(900)}\n`);
  });
});

const query = (id: number, more = {}): any => ({
  id,
  type: "query",
  questions: [{ name: "example.com", type: "NS" }],
  ...more,
});

test("one TCP connection carries many queries, however they are cut up", async () => {
  const { port } = await dnsBackend();
  const socket = connect({ port, host: "127.0.0.1", noDelay: true });
  const replies = buffer(socket);
  for (const byte of Buffer.concat([streamEncode(query(1)), streamEncode(query(2))])) {
    await new Promise((resolve) => socket.write(Buffer.of(byte), () => setImmediate(resolve)));
  }
  socket.end(Buffer.concat([streamEncode(query(3)), streamEncode(query(4))]));
  const bytes = await replies;
  const ids = [0, 1, 2, 3].map((at) => streamDecode(bytes.subarray((at * bytes.length) / 4))!.id);
  expect(ids).toEqual([1, 2, 3, 4]);
});

test("a malformed packet is dropped or refused, and the server goes on", async () => {
  const { port, zone } = await dnsBackend();
  const faults = jest.spyOn(process.stderr, "write");
  const sound = encode(
    query(1, { additionals: [{ type: "OPT", name: ".", options: [{ code: 10, data: Buffer.alloc(8) }] }] }),
  );
  const edits = fc.array(
    fc.tuple(fc.nat(sound.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(0, 12, 46, 192, 255))),
    { maxLength: 4 },
  );
  const damaged = fc.tuple(edits, fc.option(fc.nat(sound.length), { freq: 2 })).map(([changes, length]) => {
    const bytes = Buffer.from(sound);
    for (const [at, value] of changes) bytes[at] = value;
    return bytes.subarray(0, length ?? undefined);
  });
  const packets = fc.oneof(
    { arbitrary: damaged, weight: 4 },
    { arbitrary: fc.uint8Array({ maxLength: 600 }), weight: 1 },
  );

  const udp = createSocket("udp4");
  const overUdp = (packet: Uint8Array) =>
    new Promise<Buffer[]>((resolve) => {
      // Replies come in order, so once a second query has its own, none to the first is on its way.
      const marker = Buffer.from(packet).length > 1 && Buffer.from(packet).readUInt16BE() === 7 ? 8 : 7;
      const replies: Buffer[] = [];
      udp
        .removeAllListeners("message")
        .on("message", (reply) => (reply.readUInt16BE() === marker ? resolve(replies) : replies.push(reply)));
      udp.send(packet, port, "127.0.0.1", () => udp.send(encode(query(marker)), port, "127.0.0.1"));
    });
  const codes = new Set<string>();
  try {
    const isAnsweredRightly = async (packet: Uint8Array) => {
      const replies = await overUdp(packet);
      expect(replies).toHaveLength(packet.length < 12 || packet[2] & 0x80 ? 0 : 1);
      for (const reply of replies) {
        expect(decode(reply)).toMatchObject({ type: "response", id: packet[0] * 256 + packet[1] });
        codes.add((decode(reply) as any).rcode);
      }
    };
    await fc.assert(fc.asyncProperty(packets, isAnsweredRightly), fuzzing(2000));
    for (const [at, packet] of fc.sample(packets, { seed: 54, numRuns: 200 }).entries()) {
      const length = at % 2 ? Buffer.of(packet.length >> 8, packet.length) : Buffer.alloc(0);
      const socket = connect(port, "127.0.0.1").on("error", () => {});
      await new Promise((resolve) =>
        socket
          .resume()
          .end(Buffer.concat([length, packet]))
          .on("close", resolve),
      );
    }
    expect(faults).not.toHaveBeenCalled();
  } finally {
    udp.close();
    faults.mockRestore();
  }
  expect([...codes].sort()).toEqual(["FORMERR", "NOERROR", "NOTIMP", "NXDOMAIN", "REFUSED"]);
  const resolver = new Resolver();
  resolver.setServers([`127.0.0.1:${port}`]);
  expect(await resolver.resolveNs("example.com")).toEqual(zone.nameServers);
});

test("a port that is taken for UDP alone is refused, and closing frees both", async () => {
  const { aws, port } = await dnsBackend();
  const idle = connect(port, "127.0.0.1").on("error", () => {});
  await once(idle, "connect");
  await aws.server.close();
  const udp = createSocket("udp4");
  await once(udp.bind(port, "127.0.0.1"), "listening");
  await expect(backend({ dnsPort: port })).rejects.toThrow(`port ${port}: it is in use`);
  await once(udp.close(), "close");
  expect((await backend({ dnsPort: port })).server.dnsPort).toBe(port);
});
