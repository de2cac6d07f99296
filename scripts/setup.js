// Installs what the tests and the demo need, and only what is missing or out of date. Uses Node's own modules alone.
const fs = require("node:fs");
const path = require("node:path");
const { installPrograms, npm, sha256 } = require("./programs");

const root = path.join(__dirname, "..");

/** @type {(folder: string) => void} */
function installPackages(folder) {
  const stamp = path.join(folder, "node_modules", ".installed-from");
  const wanted = sha256(path.join(folder, "package-lock.json"));
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === wanted) return;
  console.error(`Installing the packages of ${path.relative(root, path.join(folder, "package.json"))}…`);
  if (!npm(["ci", "--include=dev"], folder)) throw new Error(`npm ci failed in ${folder}.`);
  fs.writeFileSync(stamp, wanted);
}

try {
  installPackages(root);
  installPackages(path.join(__dirname, "tools"));
  installPrograms(process.argv.includes("--with-peers"));
} catch (error) {
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
