import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { chmod, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type DirectoryLock, lockDirectory } from "../../common/directory-lock";
import { messageOf, UserError } from "../../common/errors";
import { writeDurably } from "./durable-file";
import { FileJournal } from "./file-journal";
import { damaged } from "./snapshot";
import { type Contents, Store } from "./store";
import { isMasterKeyOf, MASTER_KEY_BYTES } from "./vault";

export interface DataDirectory {
  readonly store: Store;
  readonly masterKey: Buffer;
  readonly lock: DirectoryLock;
}

/** Locks and loads a data directory, making it if need be. */
export async function openDataDirectory(directory: string): Promise<DataDirectory> {
  let lock: DirectoryLock | undefined;
  let journal: FileJournal | undefined;
  try {
    await mkdir(directory, { recursive: true, mode: 0o700 });
    await keepOutOfGit(directory);
    lock = await lockDirectory(directory);
    const opened = await FileJournal.open(directory);
    const { contents } = opened;
    journal = opened.journal;
    const masterKey = await loadMasterKey(join(directory, "master.key"), contents);
    await keepPrivate(directory);
    return { store: new Store(contents, journal), masterKey, lock };
  } catch (error) {
    await journal?.abandon();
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

/** Files that were copied or restored come with other modes. Some file systems have none to set. */
async function keepPrivate(directory: string): Promise<void> {
  const files = ["master.key", "state.json", "journal.log"];
  await Promise.allSettled(files.map((name) => chmod(join(directory, name), 0o600)));
}

async function loadMasterKey(path: string, contents: Contents): Promise<Buffer> {
  if (!existsSync(path)) {
    if (contents.size > 0)
      throw new UserError(`${path} is missing, and the stored private keys cannot be read without it.`);
    await writeDurably(path, `${randomBytes(MASTER_KEY_BYTES).toString("hex")}\n`);
  }
  const key = Buffer.from((await readFile(path, "utf8")).trim(), "hex");
  if (key.length !== MASTER_KEY_BYTES) throw damaged(path, "it is not a key");
  if (!isMasterKeyOf(contents, key)) throw damaged(path, "it is not the key that this state was made with");
  return key;
}
