module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  globalSetup: "<rootDir>/test/support/global-setup.js",
  setupFiles: ["<rootDir>/test/support/offline.js"],
  testTimeout: 30_000,
  maxWorkers: 2,
  transform: { "\\.[jt]s$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  // Jest cannot require ESM on Node 20, so the ESM-only libraries are transformed too.
  transformIgnorePatterns: ["/node_modules/(?!(lowdb|steno|@peculiar|asn1js)/)", "<rootDir>/dist/"],
};
