import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { openDataDirectory } from "../../server/store/data-directory";
import { StorageError, Store } from "../../server/store/store";
import { fuzzing } from "../support/fuzzing";
import { temporaryFolder } from "../support/tools";

type Row = { id: string; rank: number; groups: string[]; text: string };

const GROUPS = ["x", "y", "__proto__"];
const order = (row: Row) => `${row.rank} ${row.id}`;
const declare = (store: Store) =>
  store.table<Row>({ name: "rows", key: (row) => row.id, order, indexes: { group: (row) => row.groups } });

const id = fc.constantFrom("a", "b", "c", "d", "", "__proto__");
const row = fc.record({ id, rank: fc.nat(3), groups: fc.subarray(GROUPS), text: fc.string({ unit: "binary" }) });
const { block } = fc.letrec<any>((tie) => ({
  step: fc.oneof(
    { maxDepth: 2 },
    { weight: 8, arbitrary: fc.record({ put: row }) },
    { weight: 3, arbitrary: fc.record({ remove: id }) },
    { weight: 1, arbitrary: fc.constant({ clear: true }) },
    { weight: 2, arbitrary: fc.record({ attempt: tie("block") }) },
  ),
  block: fc.record({ steps: fc.array(tie("step"), { maxLength: 5 }), throws: fc.nat(3).map((roll) => roll === 3) }),
}));

class Refusal extends Error {}

function perform(store: Store, table, { steps, throws }, effects: string[] = []) {
  for (const step of steps) {
    if (step.put) {
      table.put(step.put);
      store.afterCommit(() => effects.push(step.put.text));
    } else if (step.clear) store.clear([]);
    else if (!step.attempt) table.delete(step.remove);
    else if (step.attempt.throws)
      expect(() => store.attempt(() => perform(store, table, step.attempt, effects))).toThrow(Refusal);
    else store.attempt(() => perform(store, table, step.attempt, effects));
  }
  if (throws) throw new Refusal();
}

/** The same on a plain map. */
function model(before: Map<string, Row>, { steps, throws }, effects: string[] = []): Map<string, Row> {
  let rows = new Map(before);
  for (const step of throws ? [] : steps) {
    if (step.put) {
      rows.set(step.put.id, step.put);
      effects.push(step.put.text);
    } else if (step.clear) rows.clear();
    else if (step.attempt) rows = model(rows, step.attempt, effects);
    else rows.delete(step.remove);
  }
  return rows;
}

function expectToHold(table, rows: Map<string, Row>) {
  const sorted = (some: Row[]) => some.toSorted((a, b) => (order(a) < order(b) ? -1 : 1));
  expect(sorted(table.all())).toEqual(sorted([...rows.values()]));
  for (const group of GROUPS) {
    const members = sorted([...rows.values()].filter(({ groups }) => groups.includes(group)));
    expect([
      table.find("group", group),
      [...table.scan("group", group, "1 b")],
      [...table.scan("group", group, "1 b", true)],
    ]).toEqual([
      members,
      members.filter((member) => order(member) >= "1 b"),
      members.filter((member) => order(member) <= "1 b").reverse(),
    ]);
  }
}

test("tables, indexes and effects follow the transactions that were saved, and no others", async () => {
  const burst = fc.record({ blocks: fc.array(block, { maxLength: 4 }), appendsLeft: fc.nat(3) });
  await fc.assert(
    fc.asyncProperty(fc.array(burst, { maxLength: 4 }), async (bursts: any[]) => {
      let appendsLeft = 0;
      const store = new Store(new Map(), {
        append: () => (appendsLeft-- > 0 ? Promise.resolve() : Promise.reject(new Error("no space"))),
        close: async () => {},
      });
      const table = declare(store);
      const [effects, expectedEffects] = [[], []];
      let rows = new Map<string, Row>();
      for (const { blocks, ...disk } of bursts) {
        appendsLeft = disk.appendsLeft;
        const outcomes = await Promise.allSettled(
          blocks.map((each) => store.transact(() => perform(store, table, each, effects))),
        );
        for (const [at, outcome] of outcomes.entries()) {
          if (outcome.status === "fulfilled") rows = model(rows, blocks[at], expectedEffects);
          else expect(outcome.reason).toBeInstanceOf(blocks[at].throws ? Refusal : StorageError);
        }
        expectToHold(table, rows);
      }
      expect(effects).toEqual(expectedEffects);
    }),
    fuzzing(150),
  );
});

async function opened<T>(directory: string, use: (store: Store, table) => T) {
  const { store, lock } = await openDataDirectory(directory);
  try {
    return await use(store, declare(store));
  } finally {
    await store.close();
    lock.release();
  }
}

/** What a crash at this moment would leave. */
function copyOf(directory: string) {
  const copy = temporaryFolder();
  cpSync(directory, copy, { recursive: true, filter: (path) => !path.endsWith("lock") });
  return copy;
}

test("a journal that is cut off anywhere opens as the transactions before the cut, and takes more", async () => {
  const last = { id: "z", rank: 0, groups: [], text: "" };
  await fc.assert(
    fc.asyncProperty(fc.array(block, { maxLength: 6 }), fc.nat(100), async (blocks: any[], percent) => {
      const directory = temporaryFolder();
      const history = [{ bytes: 0, rows: new Map<string, Row>() }];
      const crashed = await opened(directory, async (store, table) => {
        for (const each of blocks) {
          await store.transact(() => perform(store, table, each)).catch(() => {});
          history.push({
            bytes: readFileSync(join(directory, "journal.log")).length,
            rows: model(history.at(-1)!.rows, each),
          });
        }
        return copyOf(directory);
      });
      await opened(directory, (_, table) => expectToHold(table, history.at(-1)!.rows));

      const journal = readFileSync(join(crashed, "journal.log"));
      const cut = Math.floor((journal.length * percent) / 100);
      writeFileSync(join(crashed, "journal.log"), journal.subarray(0, cut));
      const { rows } = history.findLast(({ bytes }) => bytes <= cut)!;
      const again = await opened(crashed, async (store, table) => {
        await store.transact(() => table.put(last));
        return copyOf(crashed);
      });
      await opened(again, (_, table) => expectToHold(table, new Map(rows).set("z", last)));
    }),
    fuzzing(20),
  );
});

test("a crash between the snapshot and the emptying of the journal replays nothing twice", async () => {
  const directory = temporaryFolder();
  const version = (text) => ({ id: "a", rank: 0, groups: [], text });
  const stale = await opened(directory, async (store, table) => {
    await store.transact(() => table.put(version("old")));
    return readFileSync(join(directory, "journal.log"));
  });
  await opened(directory, (store, table) => store.transact(() => table.put(version("new"))));
  writeFileSync(join(directory, "journal.log"), stale);
  expect(await opened(directory, (_, table) => table.all())).toEqual([version("new")]);
});

test("a long journal is folded while writes go on", async () => {
  const directory = temporaryFolder();
  const big = (rank) => ({ id: `${rank % 3}`, rank, groups: [], text: "x".repeat(500_000) });
  const crashed = await opened(directory, async (store, table) => {
    await Promise.all(
      [0, 1, 2].map(async (first) => {
        for (let rank = first; rank < 12; rank += 3) await store.transact(() => table.put(big(rank)));
      }),
    );
    await store.transact(() => table.put({ ...big(12), text: "" }));
    return copyOf(directory);
  });
  expect(readFileSync(join(crashed, "journal.log")).length).toBeLessThan(4 * 1024 * 1024);
  expect(await opened(crashed, (_, table) => table.all().map(({ rank }) => rank))).toEqual([12, 10, 11]);
});
