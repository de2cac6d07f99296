// The journal has a line per transaction: a checksum, a space, and `[sequence, changes]` in JSON. It is folded into the
// snapshot when it has outgrown it, and on a clean stop.
import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { syncDirectory } from "./durable-file";
import { CHECKSUM_LENGTH, checksum, damaged, Snapshot } from "./snapshot";
import type { Change, Contents, Journal } from "./store";

const MIN_BYTES_TO_FOLD = 4 * 1024 * 1024;
const NEWLINE = 10;
/** How a line that was cut off can begin. After a loss of power, what was not written reads as zeros. */
const TORN_LINE = /^([\da-f]{0,8}|[\da-f]{8} \[?)(\0|$)/;

export class FileJournal implements Journal {
  /** Set when a failed append could not be cut off again. */
  private hasStrayTail = false;

  private constructor(
    private readonly file: FileHandle,
    private readonly snapshot: Snapshot,
    private sequence: number,
    private bytes: number,
  ) {}

  static async open(directory: string): Promise<{ journal: FileJournal; contents: Contents }> {
    const snapshot = new Snapshot(join(directory, "state.json"));
    const { sequence, contents } = await snapshot.load();
    const path = join(directory, "journal.log");
    const file = await open(path, "a+", 0o600);
    try {
      const written = await file.readFile();
      if (snapshot.size === 0 && written.length > 0) throw damaged(directory, "state.json is missing");
      // A last line with no end was cut off by a crash, and so was never acknowledged.
      const whole = written.subarray(0, written.lastIndexOf(NEWLINE) + 1);
      if (!TORN_LINE.test(written.toString("latin1", whole.length, whole.length + CHECKSUM_LENGTH + 2)))
        throw damaged(path, "it ends in something that is not a change");
      const journal = new FileJournal(file, snapshot, replay(path, whole, sequence, contents), whole.length);
      journal.hasStrayTail = whole.length < written.length;
      // The snapshot carries the format's version, so there is one from the start.
      if (snapshot.size === 0) await snapshot.save(Snapshot.of(sequence, contents));
      else await syncDirectory(directory);
      return { journal, contents };
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  async append(transactions: readonly (readonly Change[])[], contents: Contents): Promise<void> {
    if (transactions.length === 0) return;
    const sequence = this.sequence + transactions.length;
    const lines = Buffer.from(transactions.map((changes, at) => line(this.sequence + at + 1, changes)).join(""));
    const isLong = this.bytes + lines.length > Math.max(MIN_BYTES_TO_FOLD, 2 * this.snapshot.size);
    const frozen = isLong ? Snapshot.of(sequence, contents) : undefined;
    try {
      if (this.hasStrayTail) await this.cutTo(this.bytes);
      await this.file.appendFile(lines);
      await this.file.datasync();
    } catch (error) {
      await this.cutTo(this.bytes).catch(() => {});
      throw error;
    }
    this.sequence = sequence;
    this.bytes += lines.length;
    if (frozen) await this.fold(frozen);
  }

  async close(contents: Contents): Promise<void> {
    if (this.bytes > 0 || this.hasStrayTail) await this.fold(Snapshot.of(this.sequence, contents));
    await this.file.close();
  }

  /** Closes it and writes nothing. */
  async abandon(): Promise<void> {
    await this.file.close();
  }

  private async fold(frozen: ReturnType<typeof Snapshot.of>): Promise<void> {
    try {
      await this.snapshot.save(frozen);
      this.bytes = 0;
      await this.cutTo(0);
    } catch {
      // Nothing is lost: the journal still has whatever the snapshot lacks, and folding is tried again later.
    }
  }

  private async cutTo(bytes: number): Promise<void> {
    this.hasStrayTail = true;
    await this.file.truncate(bytes);
    this.hasStrayTail = false;
  }
}

function line(sequence: number, changes: readonly Change[]): string {
  const json = JSON.stringify([sequence, changes]);
  return `${checksum(json)} ${json}\n`;
}

/** Applies the transactions that come after `sequence`, and returns the number of the last. */
function replay(path: string, lines: Buffer, sequence: number, contents: Contents): number {
  let last = sequence;
  for (const [index, text] of lines.toString().split("\n").slice(0, -1).entries()) {
    const json = text.slice(CHECKSUM_LENGTH + 1);
    if (!text.startsWith(`${checksum(json)} `)) throw damaged(path, `line ${index + 1} fails its checksum`);
    const [number, changes]: [number, Change[]] = JSON.parse(json);
    if (number <= sequence) continue;
    if (number !== ++last) throw damaged(path, `changes are missing before line ${index + 1}`);
    for (const [table, key, row] of changes) {
      const rows = contents.get(table) ?? new Map<string, unknown>();
      contents.set(table, rows);
      if (row === undefined) rows.delete(key);
      else rows.set(key, row);
    }
  }
  return last;
}
