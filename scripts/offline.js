/** An environment in which no tool phones home, and none can find real credentials or someone else's backend. */
function offlineEnvironment(base) {
  const kept = Object.entries(base).filter(([name]) => !/^(AWS_|LOCALACM_|TF_CLI_CONFIG_FILE$)/.test(name));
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
