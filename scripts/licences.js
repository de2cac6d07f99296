const fs = require("node:fs");
const path = require("node:path");

/**
 * The licence of every package that one of the bundled files came from.
 * @type {(root: string, bundledFiles: string[]) => string}
 */
function thirdPartyLicences(root, bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  return [...folders]
    .sort()
    .map((folder) => notice(path.join(root, folder)))
    .join(`\n${"-".repeat(80)}\n\n`);
}

/** @type {(folder: string) => string} */
function notice(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const texts = fs
    .readdirSync(folder)
    .filter((file) => /^(licen[sc]e|notice|copying)/i.test(file))
    .map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  return `${[`${name} ${version} (${license})`, ...texts].join("\n\n")}\n`;
}

module.exports = { thirdPartyLicences };
