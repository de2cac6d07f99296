import { awsProvider } from "./aws-provider";
import { PROVIDER_SOURCE } from "./install";
import { type ServedProvider, serveForReattach } from "./plugin/launch";
import type { ProviderOptions } from "./resources/aws/session";

const ADDRESSES = ["registry.terraform.io/hashicorp/aws", "registry.opentofu.org/hashicorp/aws", PROVIDER_SOURCE];

/**
 * Serves the provider from this process, in place of hashicorp/aws. Terraform uses it when TF_REATTACH_PROVIDERS is set
 * to the result's `reattach`.
 */
export function serveProvider(options: ProviderOptions): Promise<ServedProvider> {
  return serveForReattach(() => awsProvider(options), ADDRESSES);
}
