import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { printTable, rounded } from "../support/measure";
import { ROOT, withFolder } from "../support/servers";

/** Packs the project and installs it into an empty one, without the CDKTF peers. */
export function size(): Promise<void> {
  return withFolder(async (folder) => {
    const npm = (cwd: string, ...args: string[]): string =>
      execFileSync("npm", args, { cwd, encoding: "utf8", stdio: "pipe" });
    const [packed] = JSON.parse(npm(ROOT, "pack", "--json", "--pack-destination", folder));
    writeFileSync(join(folder, "package.json"), "{}");
    npm(folder, "install", "--offline", "--no-audit", `./${packed.filename}`);
    const { packages } = JSON.parse(readFileSync(join(folder, "node_modules", ".package-lock.json"), "utf8"));
    const megabytes = (bytes: number): string => `${rounded(bytes / 1e6)} MB`;
    printTable(
      ["Download", "Installed", "Packages"],
      [[megabytes(packed.size), megabytes(packed.unpackedSize), String(Object.keys(packages).length)]],
    );
  });
}
