// Terraform never shows a provider the configuration as a whole, so the plugin reads it from the disk.
import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { filesIn, installedModules, jsonIn, moduleFiles, parseFile, readJson, readText, testFiles } from "./files";
import { collectReferences, type References } from "./references";
import { type Block, type Body, blocksOf, literalOf } from "./syntax";

/** Where Terraform runs. */
export interface Workplace {
  readonly directory: string;
  /** As `TF_DATA_DIR`. */
  readonly dataDirectory?: string;
  /** State that the directory does not reveal, such as that of `-state=`. */
  readonly stateFiles?: readonly string[];
}

export interface Configuration extends References {
  /** The `resource` and `data` blocks of all modules and all providers, by type, `data.` included. */
  readonly blocks: Map<string, Block[]>;
  /** The types of stored objects. These need a schema even when their last block has gone. */
  readonly storedTypes: Set<string>;
  readonly tainted: TaintedObject[];
}

export interface TaintedObject {
  readonly type: string;
  readonly id: unknown;
  readonly privateData: string;
}

export async function scanConfiguration(workplaces: readonly Workplace[]): Promise<Configuration> {
  const found: Configuration = {
    blocks: new Map(),
    storedTypes: new Set(),
    tainted: [],
    paths: new Map(),
    loosePaths: [],
  };
  const visited = new Set<string>();

  const scanFiles = async (files: readonly string[], directory: string): Promise<void> => {
    for (const file of files) {
      const body = await parseFile(file);
      record(body, found);
      for (const call of [body, ...blocksOf(body, "run")].flatMap((parent) => blocksOf(parent, "module"))) {
        const source = literalOf(call, "source");
        if (source && /^\.\.?([/\\]|$)/.test(source)) await scanModule(resolve(directory, source));
      }
    }
  };
  const scanModule = async (directory: string): Promise<void> => {
    const files = moduleFiles(directory);
    if (files.length === 0 || visited.has(realpathSync(directory))) return;
    visited.add(realpathSync(directory));
    await scanFiles(files, directory);
  };

  for (const workplace of workplaces) {
    const { directory } = workplace;
    const dataDirectory = resolve(directory, workplace.dataDirectory || ".terraform");
    await scanModule(directory);
    await scanFiles(testFiles(directory), directory);
    for (const installed of installedModules(directory, dataDirectory)) await scanModule(installed);
    for (const file of stateFiles(workplace, dataDirectory)) {
      const state = readText(file);
      for (const type of typesIn(state)) found.storedTypes.add(type);
      if (state.includes('"tainted"')) found.tainted.push(...taintedIn(state));
    }
  }
  return found;
}

function record(file: Body, found: Configuration): void {
  for (const block of [file, ...blocksOf(file, "check")].flatMap(({ blocks }) => blocks)) {
    if (block.type !== "resource" && block.type !== "data") continue;
    const type = `${block.type === "data" ? "data." : ""}${block.labels[0]}`;
    const blocks = found.blocks.get(type) ?? [];
    blocks.push(block);
    found.blocks.set(type, blocks);
  }
  const readExpressions = ({ attributes, blocks }: Body): void => {
    // `depends_on` names objects, and reads nothing of them.
    for (const { name, source } of attributes) if (name !== "depends_on") collectReferences(source, found);
    blocks.forEach(readExpressions);
  };
  readExpressions(file);
}

function stateFiles({ directory, stateFiles = [] }: Workplace, dataDirectory: string): string[] {
  type Initialized = { backend?: { config?: { path?: string | null; workspace_dir?: string | null } } };
  const backend = readJson<Initialized>(join(dataDirectory, "terraform.tfstate"))?.backend?.config;
  const workspaces = filesIn(resolve(directory, backend?.workspace_dir ?? "terraform.tfstate.d"), /./);
  const files = [
    resolve(directory, backend?.path ?? "terraform.tfstate"),
    ...workspaces.map((folder) => join(folder, "terraform.tfstate")),
    ...stateFiles,
  ];
  // Terraform rewrites the state in place while it applies. The backup is whole at such a moment.
  return files.flatMap((file) => [file, `${file}.backup`]);
}

function taintedIn(text: string): TaintedObject[] {
  type Instance = { status?: string; private?: string; attributes?: { id?: unknown } };
  const state = jsonIn<{ resources?: { type: string; instances?: Instance[] }[] }>(text);
  return (state?.resources ?? []).flatMap(({ type, instances = [] }) =>
    instances
      .filter(({ status }) => status === "tainted")
      .map((each) => ({
        type,
        id: each.attributes?.id,
        privateData: Buffer.from(each.private ?? "", "base64").toString(),
      })),
  );
}

function typesIn(state: string): string[] {
  return [...state.matchAll(/"mode":\s*"(managed|data)",\s*"type":\s*"(aws_\w+)"/g)].map(
    ([, mode, type]) => `${mode === "data" ? "data." : ""}${type}`,
  );
}
