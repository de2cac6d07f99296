export interface TableDefinition<Row> {
  /** Stored in data directories, so it never changes. */
  readonly name: string;
  readonly key: (row: Row) => string;
  /** The order of rows within an index. It is unique among the rows that share an index value. @default the key */
  readonly order?: (row: Row) => string;
  /** For each index, the values under which a row is found. */
  readonly indexes?: Record<string, (row: Row) => string | readonly string[] | undefined>;
}

/** Told of every write before it happens, with the means to take it back. */
export type WriteLog = (key: string, row: unknown, undo: () => void) => void;

interface Entry<Row> {
  readonly order: string;
  row: Row;
}

/** Rows of plain JSON, which are replaced and never changed in place. Writes need a transaction. */
export class Table<Row> {
  /** By `index:value`, each sorted by order. */
  private readonly buckets = new Map<string, Entry<Row>[]>();
  private readonly listeners: ((before: Row | undefined, after: Row | undefined) => void)[] = [];

  constructor(
    private readonly definition: TableDefinition<Row>,
    private readonly rows: Map<string, Row>,
    private readonly log: WriteLog,
  ) {
    for (const row of rows.values()) this.reindex(undefined, row);
  }

  get size(): number {
    return this.rows.size;
  }

  get(key: string): Row | undefined {
    return this.rows.get(key);
  }

  all(): Row[] {
    return [...this.rows.values()];
  }

  find(index: string, value: string): Row[] {
    return this.bucket(index, value).map((entry) => entry.row);
  }

  first(index: string, value: string): Row | undefined {
    return this.bucket(index, value)[0]?.row;
  }

  count(index: string, value: string): number {
    return this.bucket(index, value).length;
  }

  /** The rows under an index value, from the order `from` on. The table may not be written meanwhile. */
  *scan(index: string, value: string, from?: string, descending = false): Generator<Row> {
    const bucket = this.bucket(index, value);
    let at = from === undefined ? (descending ? bucket.length : 0) : position(bucket, from);
    if (descending && (from === undefined || bucket[at]?.order !== from)) at--;
    for (let entry = bucket[at]; entry; entry = bucket[at]) {
      yield entry.row;
      at += descending ? -1 : 1;
    }
  }

  put(row: Row): Row {
    this.write(this.definition.key(row), row);
    return row;
  }

  delete(key: string): void {
    if (this.rows.has(key)) this.write(key, undefined);
  }

  /** Empties the table without telling its listeners. */
  clear(): void {
    for (const [key, row] of [...this.rows].reverse()) this.replace(key, row, undefined);
  }

  /** The listener runs inside the transaction of each write, so its own writes stand or fall with that one. */
  onChange(listener: (before: Row | undefined, after: Row | undefined) => void): void {
    this.listeners.push(listener);
  }

  private write(key: string, row: Row | undefined): void {
    const before = this.rows.get(key);
    if (before === row) return;
    this.replace(key, before, row);
    for (const listener of this.listeners) listener(before, row);
  }

  private replace(key: string, before: Row | undefined, after: Row | undefined): void {
    this.log(key, after, () => this.apply(key, after, before));
    this.apply(key, before, after);
  }

  private apply(key: string, before: Row | undefined, after: Row | undefined): void {
    if (after === undefined) this.rows.delete(key);
    else this.rows.set(key, after);
    if (this.definition.indexes) this.reindex(before, after);
  }

  private reindex(before: Row | undefined, after: Row | undefined): void {
    const orderOf = this.definition.order ?? this.definition.key;
    const [oldOrder, order] = [before && orderOf(before), after && orderOf(after)];
    const names = this.bucketNames(after);
    for (const name of this.bucketNames(before)) {
      if (oldOrder === order && names.has(name)) continue;
      const bucket = this.buckets.get(name) ?? [];
      if (bucket.length > 1) bucket.splice(position(bucket, oldOrder as string), 1);
      else this.buckets.delete(name);
    }
    if (after === undefined || order === undefined) return;
    const entry = { order, row: after };
    for (const name of names) {
      const bucket = this.buckets.get(name);
      if (!bucket) this.buckets.set(name, [entry]);
      else if ((bucket.at(-1) as Entry<Row>).order < order) bucket.push(entry);
      else {
        const at = position(bucket, order);
        bucket.splice(at, bucket[at]?.order === order ? 1 : 0, entry);
      }
    }
  }

  private bucketNames(row: Row | undefined): Set<string> {
    const names = new Set<string>();
    if (row === undefined) return names;
    const { indexes } = this.definition;
    for (const index in indexes) {
      const values = indexes[index]?.(row);
      if (typeof values === "string") names.add(`${index}:${values}`);
      else if (values) for (const value of values) names.add(`${index}:${value}`);
    }
    return names;
  }

  private bucket(index: string, value: string): readonly Entry<Row>[] {
    return this.buckets.get(`${index}:${value}`) ?? [];
  }
}

/** Where the first entry at or after `order` stands. */
function position(bucket: readonly Entry<unknown>[], order: string): number {
  let [low, high] = [0, bucket.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((bucket[middle] as Entry<unknown>).order < order) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A whole number as text that sorts as the number does. */
export function sortable(value: number): string {
  return String(value).padStart(16, "0");
}
