import { devNull, homedir } from "node:os";
import { join } from "node:path";
import { readText } from "../../provider/configuration/files";

/** Whatever could lead an AWS client to real credentials, or past the backend. */
const HIDDEN =
  /^(AWS|AMAZON)_(.*_)?(ACCESS_KEY|SECRET_KEY|SECRET_ACCESS_KEY|TOKEN|CREDENTIALS?|CREDENTIAL_FILE|PROFILE|ROLE_ARN|ROLE_SESSION_NAME|ENDPOINT|ENDPOINT_URLS?|CONTAINER|SSO|VAULT)(_|$)/i;

/** The environment in which AWS's tools find the backend, and nothing of the user's accounts. */
export function commandEnvironment(base: NodeJS.ProcessEnv, endpoint: string, token?: string): NodeJS.ProcessEnv {
  const region = base.AWS_REGION || base.AWS_DEFAULT_REGION || profileRegion(base) || "us-east-1";
  const noProxy = [base.no_proxy || base.NO_PROXY || [], new URL(endpoint).hostname].flat().join(",");
  return {
    ...Object.fromEntries(Object.entries(base).filter(([name]) => !HIDDEN.test(name))),
    AWS_ENDPOINT_URL: endpoint,
    LOCALACM_ENDPOINT: endpoint,
    // Twelve digits are no real key: they choose the local account.
    AWS_ACCESS_KEY_ID: /^\d{12}$/.test(base.AWS_ACCESS_KEY_ID ?? "") ? base.AWS_ACCESS_KEY_ID : "localacm",
    AWS_SECRET_ACCESS_KEY: "localacm",
    ...(token && { AWS_SESSION_TOKEN: token, LOCALACM_TOKEN: token }),
    AWS_REGION: region,
    AWS_DEFAULT_REGION: base.AWS_DEFAULT_REGION || region,
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    BOTO_CONFIG: devNull,
    AWS_EC2_METADATA_DISABLED: "true",
    NO_PROXY: noProxy,
    no_proxy: noProxy,
  };
}

/** The one setting that is taken from the hidden profile, since the region decides whether CloudFront takes a certificate. */
function profileRegion({ AWS_CONFIG_FILE, AWS_PROFILE, AWS_DEFAULT_PROFILE }: NodeJS.ProcessEnv): string | undefined {
  const profile = AWS_PROFILE || AWS_DEFAULT_PROFILE || "default";
  const sections = readText(AWS_CONFIG_FILE || join(homedir(), ".aws", "config")).split(/^[ \t]*\[/m);
  const section = sections.find((text) => text.match(/^\s*(?:profile\s+)?"?(.*?)"?\s*\]/)?.[1] === profile);
  return section?.match(/^region[ \t]*=[ \t]*([\w-]+)/m)?.[1];
}
