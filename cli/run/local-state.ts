// Keeps Terraform away from remote state. Only an override file can replace a `backend` block, so one lies beside the
// configuration for as long as the command lasts. Everything else goes to the project's `.localacm/terraform/`.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { messageOf, UserError } from "../../common/errors";
import { prepareProjectData } from "../../common/project-backend";
import {
  filesIn,
  installedModules,
  moduleFiles,
  parseFile,
  readJson,
  readText,
} from "../../provider/configuration/files";
import { type Block, blocksOf, literalOf } from "../../provider/configuration/syntax";
import { isRunning } from "./child";

export interface LocalState {
  /** Set when the configuration's own backend is replaced. */
  readonly own?: { readonly replaces: string; readonly stateFile: string; readonly dataDirectory: string };
  /** Removes the override files. */
  restore(): void;
}

/** Terraform applies overrides in the order of their names. */
const OVERRIDE_FILE = /^zz_localacm_(\d+)_override\.tf\.json$/;
/** The settings that tell one remote state from another, so that its readers find its stand-in. */
const ADDRESS_SETTINGS = ["bucket", "container_name", "key", "prefix"];

/** Undefined if the configuration in `directory` has nothing to do with remote state. */
export async function useLocalState(
  directory: string,
  usersDataDirectory: string,
  projectDirectory: string,
): Promise<LocalState | undefined> {
  removeLeftovers(directory);
  const { backend, readers } = await remoteParts(directory);
  const initialized = readJson<{ backend?: { type?: string } }>(join(usersDataDirectory, "terraform.tfstate"));
  const kind = backend ? (backend.labels[0] ?? "cloud") : (initialized?.backend?.type ?? "local");
  // A replaced backend comes with a data directory of its own, whose modules are read further down.
  let modules = kind === "local" ? await readingModules(directory, usersDataDirectory) : [];
  if (kind === "local" && readers.length === 0 && modules.length === 0) return undefined;

  const projectData = prepareProjectData(projectDirectory);
  const folderFor = (group: string, name: string, identity: string): string => {
    const digest = createHash("sha256").update(identity).digest("hex").slice(0, 8);
    return join(projectData, "terraform", group, `${name.replace(/[^\w-]+/g, "-").slice(0, 60)}-${digest}`);
  };
  const settingsFor = (address: string): { path: string; workspace_dir: string } => {
    const folder = relative(directory, folderFor("states", address, address));
    return { path: join(folder, "terraform.tfstate"), workspace_dir: join(folder, "workspaces") };
  };
  const place = relative(dirname(projectData), directory) || "root";

  const override: Record<string, unknown> = {};
  let own: LocalState["own"];
  if (kind !== "local") {
    const settings = settingsFor((backend && addressOf(kind, (name) => literalOf(backend, name))) ?? place);
    const dataDirectory = folderFor("data", place, place);
    own = { replaces: kind, stateFile: resolve(directory, settings.path), dataDirectory };
    mkdirSync(dirname(own.stateFile), { recursive: true });
    initialize(dataDirectory, usersDataDirectory, settings);
    override.terraform = { backend: { local: settings } };
    modules = await readingModules(directory, dataDirectory);
  }
  const redirect = (blocks: readonly Block[]): object => {
    const redirected = blocks.map((reader) => {
      const config = settingsFor(addressReadBy(reader) ?? "not-made-locally");
      return [reader.labels[1], { backend: "local", config }];
    });
    return blocks.length > 0 ? { data: { terraform_remote_state: Object.fromEntries(redirected) } } : {};
  };

  const files: string[] = [];
  const restore = (): void => {
    for (const file of files) rmSync(file, { force: true });
  };
  try {
    files.push(writeOverride(directory, { ...override, ...redirect(readers) }));
    for (const child of modules) files.push(writeOverride(child.directory, redirect(child.readers)));
  } catch (error) {
    restore();
    throw new UserError(`Terraform cannot be kept from the remote state of ${directory}: ${messageOf(error)}`);
  }
  return { own, restore };
}

/** Returns the file. */
function writeOverride(directory: string, override: object): string {
  const file = join(directory, `zz_localacm_${process.pid}_override.tf.json`);
  const content = `${JSON.stringify({ "//": "Written by `localacm run`, which removes it when it ends.", ...override }, null, 2)}\n`;
  // Another Terraform of this run may be reading it.
  if (readText(file) !== content) writeFileSync(file, content);
  return file;
}

/** The child modules that read remote state. Terraform uses none that `init` has not listed, local ones included. */
async function readingModules(root: string, dataDirectory: string): Promise<{ directory: string; readers: Block[] }[]> {
  const directories = new Set(installedModules(root, dataDirectory).filter((directory) => directory !== root));
  const modules = [...directories].map(async (directory) => {
    removeLeftovers(directory);
    return { directory, readers: (await remoteParts(directory)).readers };
  });
  return (await Promise.all(modules)).filter(({ readers }) => readers.length > 0);
}

/** The `backend` or `cloud` block that is in force, and the data sources that read remote state. */
async function remoteParts(directory: string): Promise<{ backend?: Block; readers: Block[] }> {
  const files = moduleFiles(directory).filter(
    (file) => !OVERRIDE_FILE.test(basename(file)) && /\b(backend|cloud)\b/.test(readText(file)),
  );
  const bodies = await Promise.all(files.map(parseFile));
  const settings = bodies.flatMap((body) => blocksOf(body, "terraform")).flatMap(({ blocks }) => blocks);
  return {
    backend: settings.findLast(({ type }) => type === "backend" || type === "cloud"),
    readers: bodies
      .flatMap((body) => blocksOf(body, "data"))
      .filter((block) => block.labels[0] === "terraform_remote_state" && literalOf(block, "backend") !== "local"),
  };
}

function addressOf(kind: string, setting: (name: string) => string | undefined): string | undefined {
  if (!setting("key") && !setting("prefix")) return undefined;
  return [kind, ...ADDRESS_SETTINGS.flatMap((name) => setting(name) ?? [])].join("/");
}

function addressReadBy(reader: Block): string | undefined {
  const config = reader.attributes.find(({ name }) => name === "config")?.source ?? "";
  const setting = (name: string): string | undefined =>
    config.match(new RegExp(`[\\s{,]"?${name}"?\\s*[=:]\\s*"([^"$]*)"`))?.[1];
  return addressOf(literalOf(reader, "backend") ?? "", setting);
}

/** Does what `terraform init` would, without the network: the modules and providers are those the user has installed. */
function initialize(dataDirectory: string, usersDataDirectory: string, config: object): void {
  mkdirSync(dataDirectory, { recursive: true });
  const record = join(dataDirectory, "terraform.tfstate");
  if (JSON.stringify(readJson<{ backend?: { config?: object } }>(record)?.backend?.config) !== JSON.stringify(config)) {
    writeFileSync(record, JSON.stringify({ version: 3, backend: { type: "local", config, hash: 0 } }));
  }
  const modules = join("modules", "modules.json");
  if (!existsSync(join(dataDirectory, modules)) && existsSync(join(usersDataDirectory, modules))) {
    cpSync(join(usersDataDirectory, modules), join(dataDirectory, modules));
  }
  // host/namespace/type/version/platform
  let packages = [join(usersDataDirectory, "providers")];
  for (let depth = 0; depth < 5; depth++) packages = packages.flatMap((folder) => filesIn(folder, /./));
  for (const target of packages) {
    const link = join(dataDirectory, relative(usersDataDirectory, target));
    if (existsSync(link)) continue;
    rmSync(link, { force: true });
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, "junction");
  }
}

/** A run that was killed could not remove its own. */
function removeLeftovers(directory: string): void {
  for (const file of filesIn(directory, OVERRIDE_FILE)) {
    if (!isRunning(Number(basename(file).match(OVERRIDE_FILE)?.[1]))) rmSync(file, { force: true });
  }
}
