// Runs the fuzzers and the property tests of the decoders for longer, and with another seed.
// Usage: node scripts/fuzz.js [TIMES AS MANY CASES] [SEED] [JEST'S ARGUMENTS…]
const { spawnSync } = require("node:child_process");
const path = require("node:path");

const [FUZZ_FACTOR = "50", FUZZ_SEED = String(Date.now() % 1_000_000), ...rest] = process.argv.slice(2);
const FILES = [
  "trust/fuzz",
  "trust/policies",
  "trust/store",
  "dns-port",
  "terraform/planner",
  "placeholders/scan",
  "cloudformation/template.test",
];

console.log(`To repeat this run: node scripts/fuzz.js ${FUZZ_FACTOR} ${FUZZ_SEED}`);
const { status } = spawnSync(process.execPath, [require.resolve("jest/bin/jest"), ...FILES, ...rest], {
  cwd: path.join(__dirname, ".."),
  env: { ...process.env, FUZZ_FACTOR, FUZZ_SEED },
  stdio: "inherit",
});
process.exitCode = status ?? 1;
