export function saveFile(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveCsv(name: string, rows: readonly (readonly string[])[]): void {
  const text = rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("");
  // Without the mark Excel misreads all but ASCII; with it, some scripts stumble. So it comes only when needed.
  saveFile(name, /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text);
}

/** A spreadsheet would run a cell that starts like a formula, unless an apostrophe comes first. */
function csvCell(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
