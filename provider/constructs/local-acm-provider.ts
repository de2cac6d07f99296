import { join } from "node:path";
import { AwsProvider, type AwsProviderConfig } from "@cdktf/provider-aws/lib/provider";
import { LocalBackend, TerraformBackend } from "cdktf";
import { addCustomSynthesis } from "cdktf/lib/synthesize/synthesizer";
import type { Construct } from "constructs";
import { UserError } from "../../common/errors";
import { parseEndpoint } from "../../common/http-client";
import { quote } from "../../common/text";
import { installPlugin, PROVIDER_SOURCE, PROVIDER_VERSION } from "../install";
import { isDeferred } from "./expressions";
import { naming } from "./mistakes";

export interface LocalAcmProviderProps extends AwsProviderConfig {
  /**
   * The URL of a backend that is already running, such as `http://127.0.0.1:4566`.
   * @default - `LOCALACM_ENDPOINT`, else the project's own backend in `.localacm/`, which starts by itself
   */
  readonly endpoint?: string;
  /**
   * Delegated public zones that exist before the deployment, each as `NAME` or `NAME=ID`, for code that looks them up.
   * @default - none
   */
  readonly zones?: readonly string[];
}

/** An `AwsProvider` that is served by localacm's plugin, and reaches nothing but a local backend. */
export class LocalAcmProvider extends AwsProvider {
  private readonly localArguments: { localacm_endpoint?: string; localacm_zones?: readonly string[] };

  constructor(scope: Construct, id: string, { endpoint, zones, ...config }: LocalAcmProviderProps = {}) {
    // `endpoints` would send calls past the backend.
    super(scope, id, { ...config, endpoints: undefined });
    naming(this, () => {
      if (endpoint !== undefined && !isDeferred(String(endpoint))) parseEndpoint(endpoint);
      if (zones !== undefined && !(Array.isArray(zones) && zones.every((zone) => typeof zone === "string"))) {
        throw new UserError(`zones must be an array such as ["example.com"], but is ${quote(String(zones))}.`);
      }
    });
    this.localArguments = { localacm_endpoint: endpoint, localacm_zones: zones };
    Object.assign(this, {
      terraformProviderSource: PROVIDER_SOURCE,
      terraformGeneratorMetadata: { providerName: "aws", providerVersion: PROVIDER_VERSION },
    });
    this.node.addValidation({ validate: () => [...this.stockProviders(), ...this.remoteBackends()] });
    addCustomSynthesis(this, {
      onSynthesize: ({ outdir, manifest }) =>
        installPlugin(join(outdir, manifest.forStack(this.cdktfStack).workingDirectory), process.cwd()),
    });
  }

  protected override synthesizeAttributes(): Record<string, unknown> {
    return { ...super.synthesizeAttributes(), ...this.localArguments };
  }

  protected override synthesizeHclAttributes(): Record<string, unknown> {
    const given = Object.entries(this.localArguments).filter(([, value]) => value !== undefined);
    return { ...super.synthesizeHclAttributes(), ...Object.fromEntries(given) };
  }

  /** The `aws` providers of a stack share one source, and the last would win in silence. */
  private stockProviders(): string[] {
    return this.cdktfStack
      .allProviders()
      .filter((other) => other.terraformResourceType === "aws" && other.terraformProviderSource !== PROVIDER_SOURCE)
      .map(
        (other) =>
          `${other.node.path} is the stock AwsProvider, and a stack cannot mix it with LocalAcmProvider. ` +
          "Make all of the stack's AWS providers of one kind.",
      );
  }

  private remoteBackends(): string[] {
    return this.cdktfStack.node
      .findAll()
      .filter((construct) => TerraformBackend.isBackend(construct) && !(construct instanceof LocalBackend))
      .map(
        (backend) =>
          `The stack keeps its state remotely (${backend.constructor.name}), where local resources would mix with real ` +
          "ones. Leave that backend out when the provider is LocalAcmProvider.",
      );
  }
}
