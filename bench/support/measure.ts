import { Connection } from "./client";

const CLIENTS = 16;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** In milliseconds. */
export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function medianOf(runs: number, measure: (run: number) => Promise<number>): Promise<number> {
  const values: number[] = [];
  for (let run = 0; run < runs; run++) values.push(await measure(run));
  return median(values);
}

/** Runs `work` on each of 16 connections until it returns false. */
export async function inParallel(port: number, work: (connection: Connection) => Promise<boolean>): Promise<void> {
  const client = async (): Promise<void> => {
    const connection = new Connection(port);
    while (await work(connection));
    connection.close();
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
}

/** The median of each measure. They take turns, so that a slow spell of the machine falls on all of them. */
export async function mediansInTurn(runs: number, measures: readonly (() => Promise<number>)[]): Promise<number[]> {
  const series = measures.map((measure) => ({ measure, values: [] as number[] }));
  for (let run = 0; run < runs; run++) for (const { measure, values } of series) values.push(await measure());
  return series.map(({ values }) => median(values));
}

/** Each call of the result loads the server for a second, and gives the calls per second. */
export function load(port: number, request: (count: number) => Buffer): () => Promise<number> {
  let count = 0;
  return async () => {
    const [before, end] = [count, performance.now() + 1000];
    const elapsed = await timed(() =>
      inParallel(port, async (connection) => (await connection.call(request(count++))) && performance.now() < end),
    );
    return ((count - before) * 1000) / elapsed;
  };
}

/** The median of three rounds, after one that warms the server up. */
export async function callsPerSecond(port: number, request: (count: number) => Buffer): Promise<number> {
  const round = load(port, request);
  await round();
  return medianOf(3, round);
}

export function rounded(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: value < 10 ? 2 : 3 });
}

/** As Markdown, ready for the docs. */
export function printTable(heading: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}
