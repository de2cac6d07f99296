import type { ComponentChildren } from "preact";
import type { CertificateRow } from "../../api";
import { formatDay, formatTime, inWords, nameOf, relativeTime } from "../format";
import type { Session } from "../session";
import { FindingCodes, Status } from "../ui/status";

export interface Column {
  readonly title: string;
  /** What is sorted by, searched in and saved as CSV. */
  text(row: CertificateRow): string;
  /** @default the text */
  cell?(row: CertificateRow, session: Session): ComponentChildren;
}

const NAMES_SHOWN = 3;

const COLUMNS: readonly Column[] = [
  {
    title: "Domain Name",
    text: nameOf,
    cell: (row, { link }) => (
      <a class="name" href={link("certificates", row.arn)}>
        {nameOf(row)}
      </a>
    ),
  },
  {
    title: "Additional Names",
    text: ({ additionalNames }) => additionalNames.join(", "),
    cell: ({ additionalNames: names }) =>
      names.slice(0, NAMES_SHOWN).join(", ") +
      (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : ""),
  },
  {
    title: "Status",
    text: ({ status }) => inWords(status),
    cell: (row) => (
      <span class="row">
        <Status status={row.status} />
        <FindingCodes findings={row.findings} except={row.status} />
      </span>
    ),
  },
  { title: "In Use?", text: ({ isInUse }) => (isInUse ? "Yes" : "No") },
  { title: "Type", text: ({ type }) => inWords(type) },
  { title: "Key Algorithm", text: ({ keyAlgorithm }) => keyAlgorithm },
  { title: "Renewal Eligibility", text: ({ isRenewable }) => (isRenewable ? "Eligible" : "Ineligible") },
  { title: "Renewal Status", text: ({ renewalStatus }) => inWords(renewalStatus ?? "") },
  { title: "Created", text: ({ createdAt }) => formatTime(createdAt) },
  {
    title: "Expires",
    text: ({ notAfter }) => (notAfter === undefined ? "" : formatTime(notAfter)),
    cell: ({ notAfter }, { now }) =>
      notAfter !== undefined && (
        <span class="unbroken">
          {formatDay(notAfter)} <span class="muted">{relativeTime(notAfter, now())}</span>
        </span>
      ),
  },
  { title: "ARN", text: ({ arn }) => arn },
];

export const DEFAULT_COLUMNS = ["Domain Name", "Additional Names", "Status", "In Use?"];

/** The fixed columns, and one for each tag key among the rows. */
export function columnsFor(rows: readonly CertificateRow[]): Column[] {
  const keys = [...new Set(rows.flatMap(({ tags }) => tags.map(({ Key }) => Key)))].sort();
  return [
    ...COLUMNS,
    ...keys.map(
      (key): Column => ({ title: `Tag: ${key}`, text: ({ tags }) => tags.find(({ Key }) => Key === key)?.Value ?? "" }),
    ),
  ];
}

/** Whether every word is somewhere in the row, in a column that is shown or not. */
export function matches(row: CertificateRow, filter: string): boolean {
  const codes = row.findings.map(({ code }) => code);
  const tags = row.tags.map(({ Key, Value = "" }) => `${Key}=${Value}`);
  const text = [...COLUMNS.map((column) => column.text(row)), ...codes, ...tags].join("\n").toLowerCase();
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}
