import { UserError } from "../../common/errors";

export type PemField = "certificate" | "privateKey" | "chain";

export interface PemBlock {
  readonly label: string;
  /** The block as OpenSSL writes it. */
  readonly text: string;
  /** Whether it has the headers of a key that is encrypted in OpenSSL's older way. */
  readonly encrypted: boolean;
}

/** ACM's largest field, the chain, takes 2 MiB; the rest is room for comments and CRLF. */
const TEXT_LIMIT = 4 * 1024 * 1024;

const FROM_DER: Record<PemField, string> = {
  certificate: "openssl x509 -inform der -in FILE -out certificate.pem",
  privateKey: "openssl pkey -inform der -in FILE -out key.pem",
  chain: "openssl x509 -inform der -in FILE -out chain.pem",
};
const FROM_PKCS12: Record<PemField, string> = {
  certificate: "openssl pkcs12 -in FILE -clcerts -nokeys -out certificate.pem",
  privateKey: "openssl pkcs12 -in FILE -nocerts -nodes -out key.pem",
  chain: "openssl pkcs12 -in FILE -cacerts -nokeys -out chain.pem",
};

/**
 * The blocks of a PEM file, less what editors and tools add: a byte-order mark, CRLF, spaces, comments between blocks.
 * No message quotes the text, which may be a key.
 */
export function readPem(field: PemField, given: unknown): PemBlock[] {
  const text = given instanceof Uint8Array ? Buffer.from(given).toString() : given;
  if (typeof text !== "string" || text.trim() === "") {
    throw new UserError(`${field} is ${typeof text === "string" ? "empty" : "not text"}. Give it PEM text.`);
  }
  if (text.length > TEXT_LIMIT) throw new UserError(`${field} has ${text.length} characters, far more than ACM takes.`);
  const blocks: PemBlock[] = [];
  let open: { label: string; body: string } | undefined;
  // Splitting at the markers, not at line ends, also reads text whose line ends a form has turned into spaces.
  const pieces = text.split(/-----((?:BEGIN|END) [A-Z0-9 ]{1,40})-----/);
  for (let index = 1; index < pieces.length; index += 2) {
    const marker = pieces[index] ?? "";
    if (!open && marker.startsWith("BEGIN ")) {
      open = { label: marker.slice("BEGIN ".length), body: pieces[index + 1] ?? "" };
    } else if (open && marker === `END ${open.label}`) {
      blocks.push(block(field, open.label, open.body));
      open = undefined;
    } else {
      throw cutShort(field, open ? `-----END ${open.label}-----` : `-----${marker.replace("END", "BEGIN")}-----`);
    }
  }
  if (open) throw cutShort(field, `-----END ${open.label}-----`);
  if (blocks.length === 0) throw new UserError(`${field} ${whatItIsInstead(field, text)}`);
  // A block that has lost the end of its first line, or is in another encoding, would pass for a comment.
  if (pieces.some((piece, index) => index % 4 === 0 && /-----\s*(BEGIN|END)|\0/.test(piece))) {
    throw new UserError(`${field} has a damaged block beside its whole ones. Copy each file again, in full.`);
  }
  return blocks;
}

function block(field: PemField, label: string, body: string): PemBlock {
  const encrypted = body.includes("Proc-Type: 4,ENCRYPTED");
  const base64 = body.replace(/\s/g, "");
  if (base64.includes("\\n")) {
    throw new UserError(
      `${field} has the two characters \\n where its lines should end, as in JSON or an environment variable. ` +
        `Convert it with text.replaceAll("\\\\n", "\\n").`,
    );
  }
  if (!encrypted && /[^A-Za-z0-9+/=]/.test(base64)) {
    throw new UserError(`${field} is damaged: its ${label} block has characters that are not base64. Copy it again.`);
  }
  const lines = [`-----BEGIN ${label}-----`, ...(base64.match(/.{1,64}/g) ?? []), `-----END ${label}-----`];
  return { label, text: `${lines.join("\n")}\n`, encrypted };
}

function cutShort(field: PemField, missing: string): UserError {
  return new UserError(`${field} is cut short: the line ${missing} is missing. Copy the whole file again.`);
}

function whatItIsInstead(field: PemField, text: string): string {
  if (text.includes("\0") && text.replaceAll("\0", "").includes("-----BEGIN")) {
    const width = text.includes("-\0\0\0-") ? "UTF-32" : "UTF-16";
    // Read as UTF-8, a byte-order mark has become U+FFFD. Without one, iconv must be told the order.
    const encoding = width + (text.slice(0, 4).includes("\uFFFD") ? "" : text.startsWith("\0") ? "BE" : "LE");
    return (
      `is in ${encoding}, as Windows PowerShell writes files, and ACM takes only ASCII. ` +
      `Convert it with: iconv -f ${encoding} -t UTF-8 FILE > converted.pem`
    );
  }
  // Every DER structure here is a SEQUENCE, whose tag is the character 0.
  if (text.startsWith("0") && /[^\s\P{Cc}]|\uFFFD/u.test(text.slice(0, 16))) {
    return (
      `is binary, not PEM. Convert a DER file (.der, .cer) with: ${FROM_DER[field]}\n` +
      `or a PKCS#12 file (.pfx, .p12) with: ${FROM_PKCS12[field]}`
    );
  }
  if (text.trimStart().startsWith("LS0tLS1CRUdJTi")) {
    return `is PEM that was encoded in base64 once more. Decode it with Buffer.from(text, "base64").toString().`;
  }
  if (/^[^\n]{1,300}\.(pem|crt|cer|key|der|pfx|p12)$/i.test(text.trim())) {
    return `is the name of a file. Give its text: fs.readFileSync(path, "utf8"), or Fn.file(path) with an absolute path.`;
  }
  const label = field === "privateKey" ? "PRIVATE KEY" : "CERTIFICATE";
  return `is not PEM: it has no line such as -----BEGIN ${label}-----, with five plain hyphens on each side.`;
}
