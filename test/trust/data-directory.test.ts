import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { startServer } from "localacm/server";
import { withStacks } from "../cloudformation/support";
import { expectError, issued, request } from "../support/acm";
import { backend } from "../support/backend";
import { CLI, describeWith, onPath, ROOT, run, temporaryFolder } from "../support/tools";
import { killTest } from "./kill-test";
import { filesIn, launch, records, served } from "./support";

const describeOnUnix = (title, body) => describeWith("a Unix shell", onPath("sh"), title, body);

test("kill -9 under concurrent writers loses nothing that was acknowledged", async () => {
  const { kills, acknowledged } = await killTest({ kills: 8, seed: 1, directory: temporaryFolder() });
  expect(kills).toBe(8);
  expect(acknowledged).toBeGreaterThan(4);
}, 90_000);

describe("a directory whose server was killed", () => {
  const original = temporaryFolder();
  const NAMES = ["one.example.com", "two.example.com", "three.example.com"];
  const edit = (path, change) => writeFileSync(path, change(readFileSync(path, "utf8")));
  const copy = () => {
    const dataDir = temporaryFolder();
    cpSync(original, dataDir, { recursive: true });
    return dataDir;
  };

  // The first name is in the snapshot, and the others in the journal.
  beforeAll(async () => {
    const first = await backend({ dataDir: original });
    await request(first, NAMES[0]);
    await first.server.close();
    const second = await served(["--data-dir", original]);
    for (const name of NAMES.slice(1)) await request(second, name);
    await second.stop("SIGKILL");
  });

  test.each([
    ["state.json", "is empty", () => "", "is damaged (it is not JSON)"],
    ["state.json", "is cut short", (text) => text.slice(0, -9), "is damaged (it is not JSON)"],
    ["state.json", "is other JSON", () => "[]", "is damaged (it is not a localacm state)"],
    [
      "state.json",
      "has one letter changed",
      (text) => text.replace("one.", "onf."),
      "is damaged (it fails its checksum)",
    ],
    [
      "state.json",
      "is newer",
      (text) => text.replace('"format":1', '"format":2'),
      "has format 2, from a newer localacm",
    ],
    ["journal.log", "has one letter changed", (text) => text.replace("three.", "threw."), "is damaged (line 2 fails"],
    ["journal.log", "lacks a line", (text) => text.replace(/.*\n/, ""), "is damaged (changes are missing"],
    ["journal.log", "is something else", () => "my notes", "is damaged (it ends in something"],
    ["master.key", "is no key", () => "abc", "is damaged (it is not a key)"],
    ["master.key", "is another key", () => "ab".repeat(32), "is damaged (it is not the key"],
  ])("%s that %s is named, and every file is left as it was", async (name, _, change, message) => {
    const dataDir = copy();
    edit(join(dataDir, name), change);
    const before = filesIn(dataDir);
    await expect(startServer({ dataDir })).rejects.toThrow(`${join(dataDir, name)} ${message}`);
    expect(filesIn(dataDir)).toEqual(before);
    cpSync(join(original, name), join(dataDir, name));
    expect(await withStacks(await backend({ dataDir })).certificates()).toHaveLength(3);
  });

  test.each(["state.json", "master.key"])("a missing %s is not replaced", async (name) => {
    const dataDir = copy();
    rmSync(join(dataDir, name));
    const before = filesIn(dataDir);
    await expect(startServer({ dataDir })).rejects.toThrow(`${name} is missing`);
    expect(filesIn(dataDir)).toEqual(before);
  });

  test.each([
    [
      "state.json",
      "an editor has laid out",
      (text) => `\ufeff${JSON.stringify(JSON.parse(text), null, 2).replaceAll("\n", "\r\n")}`,
    ],
    ["journal.log", "ends in half a line", (text) => text + text.slice(0, 40)],
    ["journal.log", "ends in zeros", (text) => `${text}\0\0\0\0`],
  ])("%s that %s opens", async (name, _, change) => {
    const dataDir = copy();
    edit(join(dataDir, name), change);
    expect((await withStacks(await backend({ dataDir })).certificates()).sort()).toEqual(NAMES.toSorted());
  });

  test("of servers that start at once, one takes the lock over, and the others name it", async () => {
    const dataDir = copy();
    const servers = [1, 2, 3, 4].map(() => launch(["--data-dir", dataDir]));
    const outcomes = await Promise.allSettled(servers.map(({ printed }) => printed(/listening/)));
    const winners = servers.filter((_, at) => outcomes[at].status === "fulfilled");
    expect(winners).toHaveLength(1);
    for (const { done } of servers.filter((server) => server !== winners[0]))
      expect(await done).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(`(process ${winners[0].child.pid})`),
      });
  });

  test("so it is within one process, whatever is left in the lock's folder", async () => {
    const dataDir = copy();
    writeFileSync(join(dataDir, "lock", "torn.json"), '{"pid":');
    const outcomes = await Promise.allSettled([1, 2, 3, 4].map(() => backend({ dataDir })));
    expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected", "rejected"]);
    expect(readdirSync(join(dataDir, "lock"))).toHaveLength(1);
  });

  describeWith("/proc", existsSync("/proc/self/stat"), "on Linux", () => {
    test("a lock is taken over though another process now has its id", async () => {
      const dataDir = copy();
      const [claim] = readdirSync(join(dataDir, "lock"));
      edit(join(dataDir, "lock", claim), (text) => JSON.stringify({ ...JSON.parse(text), pid: process.pid }));
      expect(await withStacks(await backend({ dataDir })).certificates()).toHaveLength(3);
    });

    test("a snapshot that finds no space loses nothing", async () => {
      const dataDir = copy();
      const aws = await backend({ dataDir });
      symlinkSync("/dev/full", join(dataDir, "state.json.tmp"));
      await aws.server.close();
      expect(filesIn(dataDir)["state.json"]).toBe(filesIn(original)["state.json"]);
      expect(await withStacks(await backend({ dataDir })).certificates()).toHaveLength(3);
    });
  });

  describeOnUnix("modes", () => {
    test("files are their owner's alone, even those that were restored with other modes", async () => {
      const [fresh, restored] = [join(temporaryFolder(), "new"), copy()];
      for (const name of ["state.json", "journal.log", "master.key"]) chmodSync(join(restored, name), 0o666);
      for (const dataDir of [fresh, restored]) {
        await request(await backend({ dataDir }));
        const open = readdirSync(dataDir, { recursive: true, encoding: "utf8" }).filter((name) => {
          const stats = statSync(join(dataDir, name));
          return (stats.isFile() || dataDir === fresh) && stats.mode & 0o077;
        });
        expect(open).toEqual([]);
      }
      expect(statSync(fresh).mode & 0o777).toBe(0o700);
    });

    test("a read-only directory is refused, and left as it was", async () => {
      // Root may write anywhere, so then the server runs as nobody, from a copy that all can read.
      const home = temporaryFolder();
      const dataDir = join(home, "data");
      cpSync(join(ROOT, "dist"), join(home, "dist"), { recursive: true });
      cpSync(original, dataDir, { recursive: true, filter: (path) => !path.endsWith("lock") });
      chmodSync(home, 0o755);
      chmodSync(dataDir, 0o555);
      const script = `if (process.getuid() === 0) process.setuid(65534);
        require("./dist/server.js").startServer({ dataDir: "data" }).then((server) => server.close(), (error) => console.log(error.message))`;
      const { output } = await run(process.execPath, ["-e", script], { cwd: home });
      chmodSync(dataDir, 0o700);
      expect(output).toMatch(/^The data directory .*data cannot be used: EACCES/);
      expect(filesIn(dataDir)).toEqual(filesIn(original));
    });
  });
});

describeOnUnix("a disk that fills up", () => {
  const limitedTo = (blocks) => ["sh", "-c", `ulimit -f ${blocks} && exec "$@"`, "sh", process.execPath];

  test("refuses the write, keeps the old state, and takes a write that fits", async () => {
    const dataDir = temporaryFolder();
    const aws = await served(["--data-dir", dataDir], limitedTo(64));
    const certificate = await issued(aws);
    await aws.s3.createBucket({ Bucket: "abc" });
    const Resources = {
      Certificate: { Type: "AWS::CertificateManager::Certificate", Properties: { DomainName: "example.net" } },
    };
    await expectError(
      aws.create({ Resources, Metadata: { padding: "\\".repeat(24_000) } }),
      "LocalAcmException",
      /^The change was not saved, and nothing changed: EFBIG/,
    );
    const state = async (each) => [await each.certificates(), (await each.cfn.listStacks()).StackSummaries];
    expect(await state(aws)).toEqual([["example.com"], []]);
    expect(await records(aws, { EventName: "Encrypt" })).toHaveLength(1);
    await certificate.use();
    await aws.stop("SIGKILL");
    expect(aws.faults()).toBe("");

    const next = withStacks(await backend({ dataDir }));
    expect(await state(next)).toEqual([["example.com"], []]);
    expect((await next.acm.describeCertificate(certificate)).Certificate!.InUseBy).toHaveLength(1);
  });

  test("is named at start-up, and leaves no lock behind", async () => {
    const dataDir = join(temporaryFolder(), ".localacm");
    await (await backend({ dataDir })).server.close();
    const [shell, ...args] = [...limitedTo(0), CLI, "serve", "--port", "0", "--data-dir", dataDir];
    expect(await run(shell, args)).toMatchObject({ code: 1, stderr: expect.stringContaining("cannot be used: EFBIG") });
    expect(readdirSync(join(dataDir, "lock"))).toEqual([]);
  });
});
