import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type DirectoryLock, lockDirectory } from "../../common/directory-lock";
import { messageOf, UserError } from "../../common/errors";
import { writeDurably } from "./durable-file";
import { FileJournal } from "./file-journal";
import { damaged } from "./snapshot";
import { type Contents, Store } from "./store";
import { MASTER_KEY_BYTES } from "./vault";

export interface DataDirectory {
  readonly store: Store;
  readonly masterKey: Buffer;
  readonly lock: DirectoryLock;
}

/** Locks and loads a data directory, making it if need be. */
export async function openDataDirectory(directory: string): Promise<DataDirectory> {
  let lock: DirectoryLock | undefined;
  let journal: FileJournal | undefined;
  let contents: Contents = new Map();
  try {
    await mkdir(directory, { recursive: true, mode: 0o700 });
    await keepOutOfGit(directory);
    lock = await lockDirectory(directory);
    ({ journal, contents } = await FileJournal.open(directory));
    const masterKey = await loadMasterKey(join(directory, "master.key"), contents.size === 0);
    return { store: new Store(contents, journal), masterKey, lock };
  } catch (error) {
    await journal?.close(contents);
    lock?.release();
    if (error instanceof UserError) throw error;
    throw new UserError(`The data directory ${directory} cannot be used: ${messageOf(error)}`);
  }
}

/** Only a directory of our own is hidden whole: `--data-dir .` must not hide the user's project from git. */
async function keepOutOfGit(directory: string): Promise<void> {
  const entries = await readdir(directory);
  const isOurs = directory.endsWith(".localacm") || entries.length === 0;
  if (isOurs && !entries.includes(".gitignore")) await writeFile(join(directory, ".gitignore"), "*\n", { mode: 0o600 });
}

async function loadMasterKey(path: string, isNew: boolean): Promise<Buffer> {
  if (!existsSync(path)) {
    if (!isNew) throw new UserError(`${path} is missing, and the stored private keys cannot be read without it.`);
    await writeDurably(path, `${randomBytes(MASTER_KEY_BYTES).toString("hex")}\n`);
  }
  const key = Buffer.from((await readFile(path, "utf8")).trim(), "hex");
  if (key.length !== MASTER_KEY_BYTES) throw damaged(path, "it is not a key");
  return key;
}
