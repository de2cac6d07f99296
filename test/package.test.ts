// The package as others install it. npm runs offline, on the cache that installing this checkout has filled.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../package.json";
import { describeWith, findTerraform, onPath, ROOT, succeed, temporaryFolder } from "./support/tools";

const PEERS = ["cdktf", "constructs", "@cdktf"];
const env = { npm_config_offline: "true", npm_config_audit: "false", npm_config_update_notifier: "false" };

const SERVE = `
  const backend = await startServer();
  console.log((await (await fetch(backend.endpoint + "/_localacm/health")).json()).status);
  await backend.close();`;
const SYNTH = `
  const app = new App();
  const stack = new TerraformStack(app, "site");
  new LocalAcmProvider(stack, "aws", { region: "us-east-1", zones: ["example.com=Z1"] });
  const certificate = new Certificate(stack, "site", { domainName: "example.com" });
  new CertificateValidation(stack, "validation", { certificate, zone: { zoneId: "Z1" } });
  app.synth();`;
const IMPORTS = `
  import { App, TerraformStack } from "cdktf";
  import { Certificate, CertificateValidation, LocalAcmProvider } from "localacm";`;

async function projectWith(specifier: string) {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "package.json"), '{"private":true}');
  await succeed("npm", ["install", specifier], { cwd, env });
  const write = (name: string, text: string) => writeFileSync(join(cwd, name), text);
  return {
    cwd,
    write,
    link: (...names: string[]) => {
      for (const name of names) symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
    },
    node(name: string, text: string) {
      write(name, text);
      return succeed(process.execPath, [name], { cwd });
    },
    localacm: (...args: string[]) => succeed(join(cwd, "node_modules", ".bin", "localacm"), args, { cwd }),
  };
}

describeWith("git", onPath("git") && existsSync(join(ROOT, ".git")), "the package", () => {
  // Packing rebuilds dist, which other tests are running, so it is done in a copy.
  let repository: string;
  let tarball: string;
  beforeAll(async () => {
    repository = temporaryFolder();
    const git = (...args) => succeed("git", args, { cwd: repository });
    const files = await succeed("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
    for (const file of files.split("\0")) {
      if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
    }
    await git("init");
    await git("add", "--all");
    await git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--no-gpg-sign", "-m", "Copy");
    symlinkSync(join(ROOT, "node_modules"), join(repository, "node_modules"));
    await succeed("npm", ["pack"], { cwd: repository, env });
    rmSync(join(repository, "node_modules"));
    tarball = join(repository, `localacm-${version}.tgz`);
  }, 120_000);

  test("installs alone, and its server and command line work without CDKTF", async () => {
    const { cwd, node, localacm } = await projectWith(tarball);
    expect(readdirSync(join(cwd, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["localacm"]);
    const required = `const { startServer } = require("localacm/server"); (async () => { ${SERVE} })();`;
    expect(await node("server.cjs", required)).toBe("ok\n");
    expect(await node("server.mjs", `import { startServer } from "localacm/server"; ${SERVE}`)).toBe("ok\n");
    expect(await localacm("--version")).toContain(version);
    expect(await localacm("run", "--fresh", "--", "sh", "-c", "echo $AWS_ENDPOINT_URL")).toMatch(/^http:\/\/127/);
    const licences = readFileSync(join(cwd, "node_modules", "localacm", "dist", "THIRD-PARTY-LICENSES.txt"), "utf8");
    expect(licences).toMatch(/^express \d/m);
  });

  test("its constructs load with require and import, and its plugin deploys them", async () => {
    const { cwd, link, node, localacm } = await projectWith(tarball);
    link(...PEERS);
    await node("app.cjs", IMPORTS.replace(/import (.*) from (".*")/g, "const $1 = require($2)") + SYNTH);
    rmSync(join(cwd, "cdktf.out"), { recursive: true });
    await node("app.mjs", IMPORTS + SYNTH);
    const terraform = (...args) => succeed(findTerraform(), args, { cwd: join(cwd, "cdktf.out", "stacks", "site") });
    await terraform("init");
    try {
      expect(await terraform("apply", "-auto-approve")).toContain("3 added");
    } finally {
      await localacm("stop");
    }
  }, 60_000);

  test("its types check, and need no library that is bundled", async () => {
    const { cwd, link, write } = await projectWith(tarball);
    const types = join(cwd, "node_modules", "localacm", "dist", "types");
    const importsBelow = (folder: string) =>
      (readdirSync(join(types, folder), { recursive: true }) as string[])
        .filter((file) => file.endsWith(".d.ts"))
        .flatMap(
          (file) => readFileSync(join(types, folder, file), "utf8").match(/(?<=from "|import\(")[^."][^"]*/g) ?? [],
        )
        .filter((name) => !name.startsWith("node:"));
    expect(importsBelow("server")).toEqual([]);
    expect(importsBelow(".")).toContain("cdktf");
    expect(importsBelow(".").filter((name) => !PEERS.includes(name.split("/")[0]))).toEqual([]);

    link(...PEERS);
    // Were the types lost, everything would be `any`, and these lines would pass.
    const refused = "\n// @ts-expect-error\n";
    write("server.mts", `import { startServer } from "localacm/server"; ${SERVE} ${refused} backend.clock.advance();`);
    write(
      "app.ts",
      `${IMPORTS} ${SYNTH} ${refused} new Certificate(stack, "x", { domainName: "", keyAlgorithm: "DES" });`,
    );
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    await succeed(process.execPath, [require.resolve("typescript/bin/tsc"), ...flags, "server.mts", "app.ts"], { cwd });
  }, 90_000);

  test("installs from a git URL, which builds it", async () => {
    const { node, localacm } = await projectWith(`git+${pathToFileURL(repository)}`);
    expect(await node("server.mjs", `import { startServer } from "localacm/server"; ${SERVE}`)).toBe("ok\n");
    expect(await localacm("--version")).toContain(version);
  }, 600_000);
});
