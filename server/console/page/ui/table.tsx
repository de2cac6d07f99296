import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./button";

const PAGE_SIZE = 50;

export interface Paged<Item> {
  readonly items: readonly Item[];
  readonly pager: VNode | null;
}

export function usePaged<Item>(all: readonly Item[]): Paged<Item> {
  const [wanted, setPage] = useState(0);
  const last = Math.max(0, Math.ceil(all.length / PAGE_SIZE) - 1);
  const page = Math.min(wanted, last);
  const items = all.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  const pager = (
    <nav class="pager row end" aria-label="Pages">
      <span class="muted">
        {page * PAGE_SIZE + 1}–{page * PAGE_SIZE + items.length} of {all.length}
      </span>
      <Button kind="small" disabled={page === 0} onClick={() => setPage(page - 1)}>
        Previous page
      </Button>
      <Button kind="small" disabled={page === last} onClick={() => setPage(page + 1)}>
        Next page
      </Button>
    </nav>
  );
  return { items, pager: last > 0 ? pager : null };
}

interface TableProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  readonly keyOf: (row: Row) => string | undefined;
  /** By heading. */
  readonly columns: Record<string, (row: Row) => ComponentChildren>;
}

export function Table<Row>({ label, rows, keyOf, columns }: TableProps<Row>): VNode {
  const { items, pager } = usePaged(rows);
  return (
    <div class="table">
      <table aria-label={label}>
        <thead>
          <tr>
            {Object.keys(columns).map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((row) => (
            <tr key={keyOf(row)}>
              {Object.entries(columns).map(([heading, cell]) => (
                <td key={heading}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {pager}
    </div>
  );
}
