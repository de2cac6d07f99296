export interface PemBlock {
  readonly label: string;
  readonly der: Buffer;
  /** Whether it has headers, as a key encrypted in the traditional way has. */
  readonly hasHeaders: boolean;
}

/** Without byte-order marks, of which files that were joined have several. UTF-16 is not decoded, as AWS refuses it. */
export function pemText(bytes: Buffer): string {
  return bytes.toString().replaceAll("\ufeff", "");
}

/** The blocks of PEM text, or `undefined` if one is broken. Text between blocks is passed over, as OpenSSL does. */
export function readPem(text: string): PemBlock[] | undefined {
  const blocks: PemBlock[] = [];
  let open: { label: string; lines: string[] } | undefined;
  for (const line of text.split(/\r?\n/)) {
    if (!open) {
      const label = /^-----BEGIN ([A-Z0-9 ]{1,64})-----$/.exec(line)?.[1];
      if (label) open = { label, lines: [] };
      else if (line.includes("-----BEGIN") || line.includes("-----END")) return undefined;
    } else if (line === `-----END ${open.label}-----`) {
      const base64 = open.lines.filter((content) => !content.includes(":")).join("");
      if (!/^[A-Za-z0-9+/]+={0,2}$/.test(base64) || base64.length % 4 !== 0) return undefined;
      const hasHeaders = open.lines.some((content) => content.includes(":"));
      blocks.push({ label: open.label, der: Buffer.from(base64, "base64"), hasHeaders });
      open = undefined;
    } else open.lines.push(line);
  }
  return open ? undefined : blocks;
}

export function writePem(label: string, der: Uint8Array): string {
  const lines = Buffer.from(der)
    .toString("base64")
    .replace(/.{1,64}/g, "$&\n");
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
