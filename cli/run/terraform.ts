import { readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { printable } from "../../common/text";
import { type Configuration, scanConfiguration, type Workplace } from "../../provider/configuration/scan";
import { listCounts, Tally } from "../../provider/placeholders/tally";
import { isRunning } from "./child";
import { type LocalState, useLocalState } from "./local-state";
import type { Adjustment, Invocation } from "./shims";

export interface TerraformOptions {
  readonly endpoint: string;
  readonly realProvider: boolean;
  /** The user's own TF_DATA_DIR. */
  readonly dataDirectory?: string;
  /** Tells the user something, once. */
  note(text: string): void;
}

/** Providers that make values, or touch this machine alone. */
const HARMLESS_PROVIDERS = new Set("aws terraform archive cloudinit local null random template time tls".split(" "));
const NEEDS_NOTHING = new Set([undefined, "fmt", "login", "logout", "version"]);
const ACTS = new Set(["apply", "destroy", "import", "plan", "refresh", "test"]);
/** How many folders are searched for a Terraform that was started past the shims. */
const SEARCH_LIMIT = 2000;

/** Gives each Terraform that CMD starts a provider of its own in this process, and a local state if it needs one. */
export class TerraformHost {
  private readonly providers = new Set<{ readonly pid?: number; close(): Promise<void> }>();
  private readonly localStates: LocalState[] = [];
  private readonly tallies: { readonly directory: string; readonly tally: Tally }[] = [];

  constructor(private readonly options: TerraformOptions) {}

  /** For a Terraform whose arguments and directory are known. */
  async prepare(invocation: Invocation): Promise<Adjustment> {
    const command = invocation.args.find((arg) => !arg.startsWith("-"));
    if (NEEDS_NOTHING.has(command)) return { args: invocation.args, variables: {} };
    const directory = resolve(invocation.directory, optionValue(invocation.args, "chdir") ?? ".");
    const { dataDirectory, own } = await this.keepStateLocal(directory, invocation.environment);
    if (own) this.noteLocalState(own);

    const state = optionValue(invocation.args, "state");
    const workplace = { directory, dataDirectory, stateFiles: state ? [resolve(directory, state)] : [] };
    let configuration: Promise<Configuration> | undefined;
    const scan = (): Promise<Configuration> => (configuration ??= scanConfiguration([workplace]));
    if (ACTS.has(command ?? "")) this.noteOtherProviders(await scan());

    const variables = { TF_DATA_DIR: dataDirectory, ...(await this.serve({ ...invocation, directory }, scan)) };
    if (!own || command !== "init") return { args: invocation.args, variables };
    // Settings of the remote backend mean nothing to the local one.
    const { TF_CLI_ARGS_init: extra } = invocation.environment;
    const TF_CLI_ARGS_init = extra?.replace(/--?backend-config[= ]("[^"]*"|'[^']*'|\S)+/g, "");
    return { args: withoutOption(invocation.args, "backend-config"), variables: { ...variables, TF_CLI_ARGS_init } };
  }

  /** For any other command, which may start Terraform by its full path: here, or in some folder below. */
  async prepareUnknown(invocation: Invocation): Promise<Adjustment> {
    const { directory } = invocation;
    const { dataDirectory, own } = await this.keepStateLocal(directory, invocation.environment);
    const scan = async (): Promise<Configuration> => {
      const configuration = await scanConfiguration(workplacesBelow(directory, dataDirectory));
      if (own) this.noteLocalState(own);
      this.noteOtherProviders(configuration);
      return configuration;
    };
    return {
      args: invocation.args,
      variables: { TF_DATA_DIR: dataDirectory, ...(await this.serve(invocation, scan)) },
    };
  }

  /** Says which resources were placeholders, and leaves nothing behind. */
  async close(): Promise<void> {
    for (const state of this.localStates) state.restore();
    await Promise.all([...this.providers].map((provider) => provider.close()));

    // A plan and then an apply meet the same objects, so of each directory only the last command counts.
    const latest = new Map<string, Map<string, number>>();
    for (const { directory, tally } of this.tallies) if (tally.counts().size > 0) latest.set(directory, tally.counts());
    const counts = new Map<string, number>();
    for (const [type, count] of [...latest.values()].flatMap((each) => [...each])) {
      counts.set(type, (counts.get(type) ?? 0) + count);
    }
    const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
    if (total === 0) return;
    const subject = total === 1 ? "1 object was an inert placeholder" : `${total} objects were inert placeholders`;
    this.options.note(`${subject}: ${listCounts(counts)}.`);
  }

  private async keepStateLocal(
    directory: string,
    { TF_DATA_DIR }: NodeJS.ProcessEnv,
  ): Promise<{ dataDirectory?: string; own: LocalState["own"] }> {
    const isInherited = this.localStates.some(({ own }) => own && own.dataDirectory === TF_DATA_DIR);
    const usersOwn = isInherited ? this.options.dataDirectory : TF_DATA_DIR;
    const state = await useLocalState(directory, resolve(directory, usersOwn || ".terraform"), process.cwd());
    if (state) this.localStates.push(state);
    return { dataDirectory: state?.own?.dataDirectory ?? usersOwn, own: state?.own };
  }

  private async serve(
    { pid, directory, environment }: Invocation,
    scan: () => Promise<Configuration>,
  ): Promise<NodeJS.ProcessEnv> {
    const { endpoint, realProvider, note } = this.options;
    if (realProvider) return {};
    for (const provider of this.providers) {
      if (provider.pid && !isRunning(provider.pid) && this.providers.delete(provider)) await provider.close();
    }
    const tally = new Tally();
    this.tallies.push({ directory, tally });
    const { serveProvider } = await import("../../provider/serve");
    const { reattach, close } = await serveProvider({ endpoint, environment, scan, tally, notify: note });
    this.providers.add({ pid, close });
    return {
      TF_REATTACH_PROVIDERS: JSON.stringify({ ...reattachedAlready(environment), ...JSON.parse(reattach) }),
      // `terraform providers lock` would ask the registry for the provider that is not needed.
      CDKTF_SKIP_PROVIDER_LOCK: "true",
    };
  }

  private noteLocalState({ replaces, stateFile }: NonNullable<LocalState["own"]>): void {
    this.options.note(
      printable(`The ${replaces} backend is not contacted. The state is local, in ${relative(".", stateFile)}.`),
    );
  }

  private noteOtherProviders({ blocks }: Configuration): void {
    const names = new Set([...blocks.keys()].map((type) => type.replace(/^data\./, "").replace(/_.*/, "")));
    const others = [...names].filter((name) => !HARMLESS_PROVIDERS.has(name)).sort();
    if (others.length === 0) return;
    this.options.note(
      printable(`Warning: only aws is stood in for. These providers act for real: ${others.join(", ")}.`),
    );
  }
}

function reattachedAlready({ TF_REATTACH_PROVIDERS }: NodeJS.ProcessEnv): object {
  try {
    return JSON.parse(TF_REATTACH_PROVIDERS ?? "{}");
  } catch {
    return {};
  }
}

/** Terraform takes one hyphen or two, and a value after `=` or as the next argument. */
function optionValue(args: readonly string[], name: string): string | undefined {
  const index = args.findIndex((arg) => new RegExp(`^--?${name}(=|$)`).test(arg));
  return index === -1 ? undefined : (args[index]?.match(/=(.*)/s)?.[1] ?? args[index + 1]);
}

function withoutOption(args: readonly string[], name: string): string[] {
  const [alone, withValue] = [new RegExp(`^--?${name}$`), new RegExp(`^--?${name}(=|$)`)];
  return args.filter((arg, index) => !withValue.test(arg) && !alone.test(args[index - 1] ?? ""));
}

function workplacesBelow(top: string, dataDirectory?: string): Workplace[] {
  const directories = [top];
  for (const directory of directories) {
    if (directories.length > SEARCH_LIMIT) break;
    try {
      for (const entry of readdirSync(directory, { withFileTypes: true })) {
        if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
          directories.push(join(directory, entry.name));
      }
    } catch {
      // Terraform could not work there either.
    }
  }
  return directories.map((directory) => ({ directory, dataDirectory }));
}
