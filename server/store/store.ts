import { messageOf, UserError } from "../../common/errors";
import { Table, type TableDefinition } from "./table";

/** A row written, or with no row, deleted. */
export type Change = readonly [table: string, key: string, row?: unknown];
export type Contents = Map<string, Map<string, unknown>>;

/** Where transactions are made durable. */
export interface Journal {
  /** Resolves once all are on disk; if it rejects, none is. `contents` holds these and no later ones during the call. */
  append(transactions: readonly (readonly Change[])[], contents: Contents): Promise<void>;
  close(contents: Contents): Promise<void>;
}

/** The disk refused a write, which was taken back. */
export class StorageError extends UserError {}

interface Transaction {
  readonly changes: Change[];
  readonly undo: (() => void)[];
  readonly effects: (() => void)[];
}

interface Unsaved extends Transaction {
  readonly settle: (error?: Error) => void;
}

/** All state, in memory. Every change is a transaction, acknowledged once the journal has it. */
export class Store {
  private readonly tables = new Map<string, Table<never>>();
  private readonly commitListeners = new Set<(changes: readonly Change[]) => void>();
  private open: Transaction | undefined;
  private unsaved: Unsaved[] = [];
  private saving: Promise<void> | undefined;
  /** Runs at the start and the end of each transaction, as part of it. The clock catches up here. */
  settle: () => void = () => {};

  constructor(
    private readonly contents: Contents = new Map(),
    private readonly journal?: Journal,
  ) {}

  table<Row>(definition: TableDefinition<Row>): Table<Row> {
    const { name } = definition;
    if (this.tables.has(name)) throw new Error(`The table ${name} is declared twice.`);
    const rows = this.contents.get(name) ?? new Map<string, unknown>();
    this.contents.set(name, rows);
    const table = new Table(definition, rows as Map<string, Row>, (key, row, undo) => this.log(name, key, row, undo));
    this.tables.set(name, table as unknown as Table<never>);
    return table;
  }

  /** Whether a table has rows, without loading the code that declares it. */
  holds(table: string): boolean {
    return (this.contents.get(table)?.size ?? 0) > 0;
  }

  /** The rows with this key, from every table. */
  rowsKeyed(key: string): unknown[] {
    return [...this.contents.values()].flatMap((rows) => rows.get(key) ?? []);
  }

  /** Runs `change` at once, all or nothing, and resolves when it is durable. `change` is synchronous. */
  async transact<Result>(change: () => Result): Promise<Result> {
    if (this.open) throw new Error("Transactions do not nest: use attempt().");
    const transaction: Transaction = { changes: [], undo: [], effects: [] };
    let result: Result;
    this.open = transaction;
    try {
      result = this.attempt(() => {
        this.settle();
        const value = change();
        this.settle();
        return value;
      });
    } finally {
      this.open = undefined;
    }
    // Even a change that wrote nothing may rest on one that is not saved yet, so it waits its turn.
    if (this.journal && (transaction.changes.length > 0 || this.saving)) await this.save(transaction, this.journal);
    for (const effect of transaction.effects) effect();
    for (const listener of this.commitListeners) listener(transaction.changes);
    return result;
  }

  /** Within a transaction: if `change` throws, its own writes are taken back and the earlier ones stay. */
  attempt<Result>(change: () => Result): Result {
    const transaction = this.current();
    const [mark, effects] = [transaction.changes.length, transaction.effects.length];
    try {
      return change();
    } catch (error) {
      takeBack(transaction, mark);
      transaction.effects.length = effects;
      throw error;
    }
  }

  /** Within a transaction: for what lies outside the store, and must happen only if the transaction is saved. */
  afterCommit(effect: () => void): void {
    this.current().effects.push(effect);
  }

  /** Calls the listener after each durable transaction, until the returned function is called. */
  onCommit(listener: (changes: readonly Change[]) => void): () => void {
    this.commitListeners.add(listener);
    return () => this.commitListeners.delete(listener);
  }

  /** Empties every table, declared or not, but those named. */
  clear(kept: readonly string[]): void {
    for (const [name, rows] of this.contents) {
      if (kept.includes(name)) continue;
      const table = this.tables.get(name);
      if (table) table.clear();
      else {
        for (const [key, row] of [...rows]) {
          this.log(name, key, undefined, () => this.restore(name, key, row));
          rows.delete(key);
        }
      }
    }
  }

  async close(): Promise<void> {
    while (this.saving) await this.saving;
    await this.journal?.close(this.contents);
  }

  private restore(table: string, key: string, row: unknown): void {
    this.contents.get(table)?.set(key, row);
  }

  private current(): Transaction {
    if (!this.open) throw new Error("A write needs a transaction.");
    return this.open;
  }

  private log(table: string, key: string, row: unknown, undo: () => void): void {
    const transaction = this.current();
    transaction.changes.push(row === undefined ? [table, key] : [table, key, row]);
    transaction.undo.push(undo);
  }

  private save(transaction: Transaction, journal: Journal): Promise<void> {
    return new Promise((resolve, reject) => {
      this.unsaved.push({ ...transaction, settle: (error) => (error ? reject(error) : resolve()) });
      this.saving ??= this.drain(journal);
    });
  }

  /** Transactions that arrive during one append share the next. */
  private async drain(journal: Journal): Promise<void> {
    while (this.unsaved.length > 0) {
      const group = this.unsaved.splice(0);
      try {
        await journal.append(
          group.map(({ changes }) => changes).filter((changes) => changes.length > 0),
          this.contents,
        );
        for (const transaction of group) transaction.settle();
      } catch (cause) {
        // Later transactions were built on the lost ones, so they go too.
        const error = new StorageError(`The change was not saved, and nothing changed: ${messageOf(cause)}`);
        for (const transaction of [...group, ...this.unsaved.splice(0)].reverse()) {
          takeBack(transaction, 0);
          transaction.settle(error);
        }
      }
    }
    this.saving = undefined;
  }
}

function takeBack({ changes, undo }: Transaction, mark: number): void {
  for (const step of undo.splice(mark).reverse()) step();
  changes.length = mark;
}
