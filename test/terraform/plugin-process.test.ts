import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { lockHolder } from "../../common/directory-lock";
import { findOrStartBackend } from "../../common/project-backend";
import { installPlugin, PROVIDER_SOURCE } from "../../provider/install";
import { backend, connect } from "../support/backend";
import { describeWith, findTofu, ROOT, run, temporaryFolder } from "../support/tools";
import {
  applyUntilWaiting,
  CERTIFICATE,
  certificatesIn,
  describeTerraform,
  terraformIn,
  validated,
  ZONE,
} from "./workspace";

const REQUIRE = `terraform {\n required_providers {\n aws = { source = "${PROVIDER_SOURCE}" }\n }\n}\n`;

const dataDirectories: string[] = [];
afterEach(() => Promise.all(dataDirectories.splice(0).map(stopBackend)));

async function stopBackend(dataDirectory) {
  const endpoint = lockHolder(dataDirectory)?.endpoint;
  if (endpoint) await connect(endpoint).control("POST", "stop");
  await left(dataDirectory);
}

async function left(dataDirectory) {
  while (lockHolder(dataDirectory)) await sleep(10);
}

function project() {
  const directory = join(temporaryFolder(), "it's $here");
  mkdirSync(directory);
  dataDirectories.push(join(directory, ".localacm"));
  return { directory, data: join(directory, ".localacm") };
}

async function installed(hcl, { env = {}, binary }: any = {}) {
  const { directory, data } = project();
  const folder = join(directory, "stack");
  installPlugin(folder, directory);
  const tf = terraformIn(folder, env, binary);
  tf.write(REQUIRE + hcl);
  expect(await tf.run("init")).not.toContain("Warning");
  return { ...tf, data };
}

describeTerraform("the plugin as Terraform starts it", () => {
  test("starts the project's backend, which keeps its state and stays out of git", async () => {
    const tf = await installed(ZONE + validated());
    await tf.run("apply");
    expect(await certificatesIn(connect(lockHolder(tf.data)!.endpoint!))).toMatchObject([{ Status: "ISSUED" }]);
    expect(readFileSync(join(tf.data, ".gitignore"), "utf8")).toBe("*\n");
    await stopBackend(tf.data);
    expect(await tf.plan()).toEqual({});
  });

  test("Ctrl-C ends a wait with its reasons, and leaves truthful state", async () => {
    const aws = await backend();
    const privateZone = `
      resource "aws_route53_zone" "main" {
        name = "example.com"
        vpc { vpc_id = "vpc-0000000a" }
      }`;
    const tf = await installed(privateZone + validated(), {
      env: { LOCALACM_ENDPOINT: aws.endpoint },
    });
    const applying = await applyUntilWaiting(tf);
    process.kill(-applying.child.pid!, "SIGINT");
    const { code, text } = await applying.done;
    expect(code).toBe(1);
    expect(text).toMatch(/interrupted while waiting for state .* ZONE_PRIVATE /);
    expect(tf.addresses()).toEqual([CERTIFICATE, 'aws_route53_record.proof["example.com"]', "aws_route53_zone.main"]);
    expect(existsSync(tf.data)).toBe(false);
  });

  test("installing again after a move leaves no stale checksum, and keeps other providers' locks", async () => {
    const tf = await installed(ZONE);
    const moved = `${tf.folder} moved`;
    renameSync(tf.folder, moved);
    installPlugin(moved, moved);
    const again = terraformIn(moved);
    await again.run("init");
    await again.run("validate");

    const lockFile = join(moved, ".terraform.lock.hcl");
    const other = 'provider "example.invalid/other/dns" {\r\n  version = "1.0.0"\r\n}';
    writeFileSync(lockFile, `${readFileSync(lockFile, "utf8")}\r\n${other}\r\n`);
    installPlugin(moved, moved);
    expect(readFileSync(lockFile, "utf8")).toContain(other);
    expect(readFileSync(lockFile, "utf8").split(PROVIDER_SOURCE)).toHaveLength(2);
  });
});

describeWith("tofu", findTofu(), "the plugin as OpenTofu starts it", () => {
  test("issues a certificate", async () => {
    const aws = await backend({ token: "secret" });
    const env = { LOCALACM_ENDPOINT: aws.endpoint, LOCALACM_TOKEN: "secret" };
    const tf = await installed(ZONE + validated(), { env, binary: findTofu() });
    expect(await tf.run("apply")).toContain("4 added");
  });
});

test("the plugin explains itself when run by hand", async () => {
  expect(await run(process.execPath, [join(ROOT, "dist", "plugin.js")])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("This is a Terraform plugin"),
  });
});

describe("the project's backend", () => {
  afterEach(() => {
    delete process.env.LOCALACM_IDLE_EXIT;
  });

  test("is one server however many start it at once, and leaves when the last has let go", async () => {
    process.env.LOCALACM_IDLE_EXIT = "1s";
    const { directory, data } = project();
    const users = await Promise.all([1, 2, 3].map(() => findOrStartBackend({ directory })));
    expect(new Set(users.map(({ endpoint }) => endpoint)).size).toBe(1);
    for (const user of users) user.release();
    await left(data);
  });

  test("that cannot start says why", async () => {
    process.env.LOCALACM_IDLE_EXIT = "soon";
    await expect(findOrStartBackend(project())).rejects.toThrow(/could not start on .*"soon" is not a duration/s);
  });
});
