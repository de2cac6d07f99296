import { block, fields, optional, STRING_LIST, STRING_MAP, STRING_SET, type StateOf } from "../../plugin/schema";
import { validArn } from "./arn";
import { ENDPOINT_NAMES, RETIRED_ENDPOINT_NAMES } from "./endpoint-names";

const ROLE = {
  role_arn: optional("string", { validate: validArn }),
  ...fields(["duration", "policy", "session_name"], optional("string")),
  policy_arns: optional(STRING_SET),
};

/** Accepted so that real configurations load. They concern the way to AWS, which the plugin never takes. */
const IGNORED = {
  ...fields(
    [
      "custom_ca_bundle",
      "ec2_metadata_service_endpoint",
      "ec2_metadata_service_endpoint_mode",
      "http_proxy",
      "https_proxy",
      "no_proxy",
      "profile",
      "retry_mode",
      "s3_us_east_1_regional_endpoint",
      "skip_metadata_api_check",
      "sts_region",
      "tag_policy_compliance",
      "token",
    ],
    optional("string"),
  ),
  ...fields(
    [
      "insecure",
      "s3_force_path_style",
      "s3_use_path_style",
      "skip_credentials_validation",
      "skip_get_ec2_platforms",
      "skip_requesting_account_id",
      "use_dualstack_endpoint",
      "use_fips_endpoint",
    ],
    optional("bool"),
  ),
  ...fields(["shared_config_files", "shared_credentials_files", "user_agent"], optional(STRING_LIST)),
  shared_credentials_file: optional("string"),
  token_bucket_rate_limiter_capacity: optional("number"),
  endpoints: block("list", fields([...ENDPOINT_NAMES, ...RETIRED_ENDPOINT_NAMES], optional("string"))),
};

export const PROVIDER_BLOCK = {
  ...IGNORED,
  localacm_endpoint: optional("string", {
    description: "The URL of a localacm backend. The default is LOCALACM_ENDPOINT, or else the project's own backend.",
  }),
  localacm_zones: optional(STRING_LIST, {
    description: "Delegated public zones, each NAME or NAME=ID, that are made if absent. The default is none.",
  }),
  region: optional("string"),
  access_key: optional("string"),
  secret_key: optional("string"),
  max_retries: optional("number"),
  skip_region_validation: optional("bool"),
  allowed_account_ids: optional(STRING_SET, { conflictsWith: ["forbidden_account_ids"] }),
  forbidden_account_ids: optional(STRING_SET),
  default_tags: block("list", { tags: optional(STRING_MAP) }, { maxItems: 1 }),
  ignore_tags: block("list", fields(["keys", "key_prefixes"], optional(STRING_SET)), { maxItems: 1 }),
  assume_role: block("list", {
    ...ROLE,
    ...fields(["external_id", "source_identity"], optional("string")),
    tags: optional(STRING_MAP),
    transitive_tag_keys: optional(STRING_SET),
  }),
  assume_role_with_web_identity: block(
    "list",
    { ...ROLE, ...fields(["web_identity_token", "web_identity_token_file"], optional("string")) },
    { maxItems: 1 },
  ),
};

export type ProviderBlock = StateOf<typeof PROVIDER_BLOCK>;

export const PROVIDER_META = { user_agent: optional(STRING_LIST) };
