import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { VERSION } from "../common/version";

/** Stored in users' state, so it never changes. The host can resolve nowhere. */
export const PROVIDER_SOURCE = "localacm.invalid/localacm/aws";
export const PROVIDER_VERSION: string = VERSION;

const GO_NAMES: Record<string, string> = { win32: "windows", sunos: "solaris", x64: "amd64", ia32: "386" };
const PLATFORM = [process.platform, process.arch].map((name) => GO_NAMES[name] ?? name).join("_");

interface Launcher {
  readonly name: string;
  readonly text: string;
}

/**
 * Lets a plain `terraform init` in `terraformDirectory` find the plugin, with no download. The plugin then looks for its
 * backend from `projectDirectory`. Calling this again repairs whatever has changed since, such as the package's path.
 */
export function installPlugin(terraformDirectory: string, projectDirectory: string): void {
  const launcher = launcherFor([
    process.execPath,
    join(__dirname, "..", "dist", "plugin.js"),
    resolve(projectDirectory),
  ]);
  // With the installed copy and its hash in place too, init leaves the plugin cache that all projects share alone.
  for (const store of ["terraform.d/plugins", ".terraform/providers"]) {
    place(launcher, join(terraformDirectory, store, PROVIDER_SOURCE));
  }
  lock(launcher, join(terraformDirectory, ".terraform.lock.hcl"));
}

function launcherFor(command: readonly string[]): Launcher {
  const name = `terraform-provider-aws_v${PROVIDER_VERSION}`;
  if (process.platform === "win32") {
    const words = command.map((word) => `"${word.replaceAll("%", "%%")}"`);
    return { name: `${name}.cmd`, text: `@echo off\r\n${words.join(" ")}\r\n` };
  }
  const words = command.map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  // The plugin trusts no authority, and Node would spend 50 ms of each start on reading the extra ones.
  return { name, text: `#!/bin/sh\nunset NODE_EXTRA_CA_CERTS\nexec ${words.join(" ")}\n` };
}

/** Makes the launcher the only version in a provider's folder, which may have held links into the plugin cache. */
function place({ name, text }: Launcher, providerFolder: string): void {
  const folder = join(providerFolder, PROVIDER_VERSION, PLATFORM);
  rmSync(providerFolder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), text, { mode: 0o755 });
}

/** Replaces this provider's block in the lock file, and keeps the others. */
function lock({ name, text }: Launcher, lockFile: string): void {
  const listing = `${createHash("sha256").update(text).digest("hex")}  ${name}\n`;
  const block = [
    `provider "${PROVIDER_SOURCE}" {`,
    `  version     = "${PROVIDER_VERSION}"`,
    `  constraints = "${PROVIDER_VERSION}"`,
    "  hashes = [",
    `    "h1:${createHash("sha256").update(listing).digest("base64")}",`,
    "  ]",
    "}\n",
  ].join("\n");
  const ownBlock = new RegExp(`provider\\s+"${PROVIDER_SOURCE.replaceAll(".", "\\.")}"\\s*\\{[^}]*\\}\\s*`, "g");
  const others = existsSync(lockFile) ? readFileSync(lockFile, "utf8").replace(ownBlock, "").trimEnd() : "";
  writeFileSync(lockFile, others ? `${others}\n\n${block}` : block);
}
