import { printable } from "../../common/text";

/** What a command has to say, to scripts and to people. */
export interface Output {
  readonly json: unknown;
  readonly text: string;
  /** For stderr, in either case. */
  readonly warning?: string;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };
type Style = keyof typeof STYLES;

/** Text, or text in a style. */
export type Cell = string | readonly [text: string, style: Style | undefined];

export function print({ json, text, warning }: Output, flags: { readonly json?: boolean }): void {
  if (warning) process.stderr.write(`localacm: ${printable(warning)}\n`);
  process.stdout.write(`${flags.json ? JSON.stringify(json, null, 2) : text}\n`);
}

/** Makes text safe to print, and colours it on a terminal. */
export function paint(text: string, style: Style | undefined): string {
  const hasColours = process.stdout.isTTY && process.stdout.hasColors();
  return style && hasColours ? `\x1b[${STYLES[style]}m${printable(text)}\x1b[0m` : printable(text);
}

export function statusStyle(status: string): Style {
  if (/FAILED|ROLLBACK|EXPIRED|REVOKED|TIMED_OUT/.test(status)) return "red";
  return /PENDING|IN_PROGRESS/.test(status) ? "yellow" : "green";
}

export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const lines = [headings.map((heading): Cell => [heading, "dim"]), ...rows].map((row) =>
    row.map((cell) => {
      const [text, style] = typeof cell === "string" ? [cell] : cell;
      return { text: printable(text) || "-", style };
    }),
  );
  const widths = headings.map((_, column) =>
    lines.reduce((most, row) => Math.max(most, row[column]?.text.length ?? 0), 0),
  );
  return lines
    .map((row) =>
      row.map(({ text, style }, column) => paint(text, style) + " ".repeat((widths[column] ?? 0) - text.length)),
    )
    .map((row) => row.join("  ").trimEnd())
    .join("\n");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
