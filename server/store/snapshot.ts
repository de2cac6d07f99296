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
    const text = JSON.stringify(data);
    await writeDurably(this.path, text);
    this.size = text.length;
  }

  private parse(text: string): SnapshotData {
    let data: Partial<SnapshotData> | null;
    try {
      data = JSON.parse(text);
    } catch {
      throw damaged(this.path, "it is not JSON");
    }
    if (typeof data?.format === "number" && data.format > FORMAT) {
      throw new UserError(
        `${this.path} has format ${data.format}, from a newer localacm. Upgrade localacm to open it.`,
      );
    }
    const isTable = (rows: unknown): boolean =>
      Array.isArray(rows) && rows.every((row) => Array.isArray(row) && typeof row[0] === "string" && row[1]);
    if (
      data?.format !== FORMAT ||
      !Number.isInteger(data.sequence) ||
      !Object.values(data.tables ?? [0]).every(isTable)
    ) {
      throw damaged(this.path, "it is not a localacm state");
    }
    return data as SnapshotData;
  }
}
