import type { Entry } from "./trail";

const MAX_ENTRIES = 10_000;
const MAX_BYTES = 16 * 1024 * 1024;
const ID_LENGTH = 36;

/**
 * The latest entries, bounded in number and in the size of their requests.
 *
 * What costs is not making an entry but keeping it, as the garbage collector copies whatever survives. So a call that
 * repeats the one before shares its entry, and what is its own is kept outside the heap.
 */
export class Ring {
  private readonly entries = new Array<Entry | undefined>(MAX_ENTRIES);
  private readonly inputs = new Array<object | undefined>(MAX_ENTRIES);
  private readonly sequences = new Float64Array(MAX_ENTRIES);
  private readonly times = new Float64Array(MAX_ENTRIES);
  private readonly requestIds = Buffer.alloc(MAX_ENTRIES * ID_LENGTH);
  private latest: Entry | undefined;
  private start = 0;
  private end = 0;
  private bytes = 0;

  add(entry: Entry): void {
    this.bytes += entry.origin.bytes ?? 0;
    while (this.end - this.start === MAX_ENTRIES || (this.bytes > MAX_BYTES && this.start < this.end)) {
      const oldest = this.start++ % MAX_ENTRIES;
      this.bytes -= this.entries[oldest]?.origin.bytes ?? 0;
      this.entries[oldest] = this.inputs[oldest] = undefined;
    }
    if (!this.latest || !isAlike(this.latest, entry)) this.latest = entry;
    const slot = this.end++ % MAX_ENTRIES;
    this.entries[slot] = this.latest;
    this.inputs[slot] = entry.input;
    this.sequences[slot] = entry.sequence;
    this.times[slot] = entry.time;
    this.requestIds.write(entry.origin.requestId, slot * ID_LENGTH, ID_LENGTH, "latin1");
  }

  newestFirst(): Entry[] {
    return Array.from({ length: this.end - this.start }, (_, back) => this.at((this.end - 1 - back) % MAX_ENTRIES));
  }

  private at(slot: number): Entry {
    const entry = this.entries[slot] as Entry;
    const requestId = this.requestIds.toString("latin1", slot * ID_LENGTH, (slot + 1) * ID_LENGTH);
    return {
      ...entry,
      input: this.inputs[slot],
      sequence: this.sequences[slot] as number,
      time: this.times[slot] as number,
      origin: { ...entry.origin, requestId },
    };
  }
}

/** Whether two entries differ only in what each slot keeps for itself. */
function isAlike(a: Entry, b: Entry): boolean {
  return (
    a.name === b.name &&
    a.account === b.account &&
    a.region === b.region &&
    a.output === b.output &&
    a.error === b.error &&
    a.resource === b.resource &&
    a.caller.accessKeyId === b.caller.accessKeyId &&
    a.caller.userId === b.caller.userId &&
    a.caller.role?.since === b.caller.role?.since &&
    a.origin.address === b.origin.address &&
    a.origin.userAgent === b.origin.userAgent &&
    a.origin.bytes === b.origin.bytes &&
    a.origin.isConsole === b.origin.isConsole
  );
}
