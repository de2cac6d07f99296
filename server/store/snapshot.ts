import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { type Adapter, Low } from "lowdb";
import { codeOf, UserError } from "../../common/errors";
import { writeDurably } from "./durable-file";
import type { Contents } from "./store";

/** The layout of a data directory. Raising it needs a migration from every earlier one. */
const FORMAT = 1;

interface SnapshotData {
  readonly format: number;
  /** The number of the last transaction that it includes. */
  readonly sequence: number;
  readonly tables: Record<string, [key: string, row: unknown][]>;
}

export function damaged(path: string, cause: string): UserError {
  return new UserError(`${path} is damaged (${cause}). It was left as it is: restore it, or use another directory.`);
}

export const CHECKSUM_LENGTH = 8;

export function checksum(json: string): string {
  return createHash("sha256").update(json).digest("hex").slice(0, CHECKSUM_LENGTH);
}

/** The file is its data's JSON, with a checksum of that as one more member in front. */
function opening(sum: string): string {
  return `{"checksum":"${sum}",`;
}

/** The whole state at one moment, in a lowdb file. */
export class Snapshot implements Adapter<SnapshotData | undefined> {
  private readonly database = new Low<SnapshotData | undefined>(this, { format: FORMAT, sequence: 0, tables: {} });
  /** Of the file, in characters. Zero while there is none. */
  size = 0;

  constructor(readonly path: string) {}

  async load(): Promise<{ sequence: number; contents: Contents }> {
    await this.database.read();
    const { sequence, tables } = this.database.data as SnapshotData;
    this.database.data = undefined;
    return { sequence, contents: new Map(Object.entries(tables).map(([name, rows]) => [name, new Map(rows)])) };
  }

  /** Rows never change in place, so copying the lists is enough to freeze the state for a later `save`. */
  static of(sequence: number, contents: Contents): SnapshotData {
    const tables = Object.fromEntries([...contents].map(([name, rows]) => [name, [...rows]]));
    return { format: FORMAT, sequence, tables };
  }

  async save(data: SnapshotData): Promise<void> {
    this.database.data = data;
    await this.database.write();
    this.database.data = undefined;
  }

  // lowdb's own file adapter neither syncs nor sets the file's mode, so this class is its adapter.
  async read(): Promise<SnapshotData | null> {
    let text: string;
    try {
      text = await readFile(this.path, "utf8");
    } catch (error) {
      if (codeOf(error) === "ENOENT") return null;
      throw error;
    }
    this.size = text.length;
    return this.parse(text);
  }

  async write(data: SnapshotData | undefined): Promise<void> {
    const json = JSON.stringify(data);
    const text = opening(checksum(json)) + json.slice(1);
    await writeDurably(this.path, text);
    this.size = text.length;
  }

  private parse(text: string): SnapshotData {
    let data: (Partial<SnapshotData> & { checksum?: unknown }) | null;
    try {
      data = JSON.parse(text.trim());
    } catch {
      throw damaged(this.path, "it is not JSON");
    }
    if (typeof data?.format === "number" && data.format > FORMAT) {
      throw new UserError(
        `${this.path} has format ${data.format}, from a newer localacm. Upgrade localacm to open it.`,
      );
    }
    if (data?.format !== FORMAT) throw damaged(this.path, "it is not a localacm state");
    const { checksum: sum, ...content } = data;
    // The second way is slower, and forgives an editor that has laid the file out anew.
    const isSound =
      typeof sum === "string" &&
      (sum === checksum(`{${text.slice(opening(sum).length)}`) || sum === checksum(JSON.stringify(content)));
    if (!isSound) throw damaged(this.path, "it fails its checksum");
    return content as SnapshotData;
  }
}
