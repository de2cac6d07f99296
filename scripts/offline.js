/**
 * An environment in which no tool phones home, and none can find real credentials or someone else's backend.
 * @type {(base: NodeJS.ProcessEnv) => NodeJS.ProcessEnv}
 */
function offlineEnvironment(base) {
  // Extra CAs are of no use offline, and Node takes as long to read them as to start.
  const dropped = /^(AWS_|LOCALACM_|TF_CLI_CONFIG_FILE$|NODE_EXTRA_CA_CERTS$)/;
  const kept = Object.entries(base).filter(([name]) => !dropped.test(name));
  return {
    ...Object.fromEntries(kept),
    AWS_ACCESS_KEY_ID: "test",
    AWS_SECRET_ACCESS_KEY: "test",
    AWS_CONFIG_FILE: require("node:os").devNull,
    AWS_SHARED_CREDENTIALS_FILE: require("node:os").devNull,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
    CDK_DISABLE_CLI_TELEMETRY: "true",
    CHECKPOINT_DISABLE: "1",
    DISABLE_VERSION_CHECK: "1",
    // Keeps commands such as `localacm stop` from trying port 4566.
    LOCALACM_PORT: "0",
  };
}

module.exports = { offlineEnvironment };
