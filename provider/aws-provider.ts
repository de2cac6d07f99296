import { scanConfiguration } from "./configuration/scan";
import { withPlaceholders } from "./placeholders";
import { DetailedError, type Provider } from "./plugin/provider";
import { dataSources, resources } from "./resources";
import { PROVIDER_BLOCK, PROVIDER_META } from "./resources/aws/provider-block";
import { openSession, type ProviderOptions, type Session } from "./resources/aws/session";
import { functions } from "./resources/functions";
import { certificateUsers } from "./resources/users";

/** Stored in users' state, so it never changes. */
const MARKER = "localacm";

/** Our stand-in for hashicorp/aws. Called for each connection from Terraform. */
export async function awsProvider(options: ProviderOptions): Promise<Provider<Session>> {
  const here = { directory: process.cwd(), dataDirectory: process.env.TF_DATA_DIR };
  const configuration = await (options.scan?.() ?? scanConfiguration([here]));
  return {
    schema: PROVIDER_BLOCK,
    metaSchema: PROVIDER_META,
    ...withPlaceholders({
      configuration,
      modelled: { resources, dataSources },
      partlyModelled: certificateUsers,
      tally: options.tally,
    }),
    functions,
    configure: (config, closed) => openSession(config, options, closed),
    marker: MARKER,
    isTaintedForeigner: (typeName, state) =>
      configuration.tainted.some(
        ({ type, id, privateData }) => type === typeName && id === state.id && privateData !== MARKER,
      ),
    foreignState: (typeName) =>
      new DetailedError(
        `This ${typeName} was not made by localacm`,
        "The state seems to come from real AWS. localacm would find its objects missing and drop them, so it has " +
          "stopped before changing any. Give local runs a state of their own, such as a workspace: " +
          "terraform workspace new local",
      ),
  };
}
