// Bundles each entry point with its libraries, so the package installs alone and starts quickly.
const fs = require("node:fs");
const path = require("node:path");
const { bundleConsole } = require("./console-bundle");
const { writeAwsSchemas } = require("./aws-schemas");
const { thirdPartyLicences } = require("./licences");
const { splitBundle } = require("./split-bundle");

const root = path.join(__dirname, "..");
const dist = path.join(root, "dist");

const entryPoints = {
  check: "server/check/index.ts",
  cli: "cli/main.ts",
  constructs: "provider/constructs/index.ts",
  "pki-worker": "server/pki/worker.ts",
  plugin: "provider/main.ts",
  run: "cli/run/index.ts",
  server: "server/index.ts",
};

/** Files that the bundles read when they need them. */
const assets = [
  "node_modules/web-tree-sitter/web-tree-sitter.wasm",
  "node_modules/@tree-sitter-grammars/tree-sitter-hcl/tree-sitter-hcl.wasm",
];

/**
 * The command line loads the bundles of the server, `run` and `check` when it needs them, and holds no copy of any.
 * @type {import("esbuild").Plugin}
 */
const shareBundles = {
  name: "share-bundles",
  setup(build) {
    build.onResolve({ filter: /^(\.\.\/)+server$/ }, () => ({ path: "./server.js", external: true }));
    build.onResolve({ filter: /^\.\/run\/index$/ }, () => ({ path: "./run.js", external: true }));
    build.onResolve({ filter: /^\.\.\/server\/check$/ }, () => ({
      path: "./check.js",
      external: true,
    }));
  },
};

/** @type {() => Promise<void>} */
async function bundle() {
  fs.mkdirSync(dist, { recursive: true });
  /** @type {import("esbuild").BuildOptions} */
  const options = {
    absWorkingDir: root,
    outdir: dist,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    external: ["cdktf", "constructs", "@cdktf/provider-aws"],
    plugins: [shareBundles],
    legalComments: "none",
    logLevel: "warning",
  };
  const inputs = await Promise.all(Object.entries(entryPoints).map(([name, file]) => splitBundle(name, file, options)));
  inputs.push(await bundleConsole(root, path.join(dist, "console")));
  for (const asset of assets) fs.copyFileSync(path.join(root, asset), path.join(dist, path.basename(asset)));
  writeAwsSchemas(path.join(dist, "aws-schemas.tsv"));
  const sources = [...inputs.flat(), ...assets, "node_modules/@cdktf/provider-aws/lib"];
  fs.writeFileSync(path.join(dist, "THIRD-PARTY-LICENSES.txt"), thirdPartyLicences(root, sources));
}

/** @type {() => Promise<void>} */
async function build() {
  fs.rmSync(dist, { recursive: true, force: true });
  await bundle();
  // Loaded late, since TypeScript is slow to load and the tests need only the bundles.
  require("./declarations").writeDeclarations(path.join(root, "tsconfig.types.json"));
}

module.exports = { bundle };

if (require.main === module) {
  (process.argv.includes("--no-types") ? bundle() : build()).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
