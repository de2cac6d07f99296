import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { CertificateRow } from "../../api";
import { saveCsv } from "../files";
import { count } from "../format";
import { toggled, useLive } from "../hooks";
import { recall, remember } from "../preferences";
import { useSession } from "../session";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/form";
import { Icon } from "../ui/icon";
import { Await, Empty, Page } from "../ui/layout";
import { Popover } from "../ui/overlays";
import { usePaged } from "../ui/table";
import { Actions } from "./actions";
import { columnsFor, DEFAULT_COLUMNS, matches } from "./columns";
import { Introduction, StartButtons } from "./introduction";
import { CertificateTable, type Order, sorted } from "./table";

export function CertificatesPage(): VNode {
  const rows = useLive<CertificateRow[]>("console/api/certificates", useSession().place);
  return <Await of={rows}>{(all) => (all.length === 0 ? <Introduction /> : <CertificateList all={all} />)}</Await>;
}

function CertificateList({ all }: { all: readonly CertificateRow[] }): VNode {
  const [filter, setFilter] = useState("");
  const [onlyTroubled, setOnlyTroubled] = useState(false);
  const [order, setOrder] = useState<Order>();
  const [selected, setSelected] = useState<readonly string[]>([]);
  const [titles, setTitles] = useState(() => recall("columns")?.split("\n") ?? DEFAULT_COLUMNS);
  const available = columnsFor(all);
  const columns = available.filter(({ title }) => titles.includes(title));
  const troubled = all.filter(({ findings }) => findings.length > 0);
  const found = (onlyTroubled ? troubled : all).filter((row) => filter === "" || matches(row, filter));
  const rows = sorted(found, columns, order);
  const { items, pager } = usePaged(rows);
  const toggleColumn = (title: string): void => {
    setTitles(toggled(titles, title));
    remember("columns", toggled(titles, title).join("\n"));
  };
  const save = (): void =>
    saveCsv("certificates.csv", [
      columns.map(({ title }) => title),
      ...rows.map((row) => columns.map((column) => column.text(row))),
    ]);
  return (
    <Page title="Certificates" lead={count(all.length, "certificate")} actions={<StartButtons />}>
      <div class="toolbar row">
        <FilterBox value={filter} onChange={setFilter} />
        <Checkbox
          label={`Only those with findings (${troubled.length})`}
          checked={onlyTroubled}
          onChange={() => setOnlyTroubled(!onlyTroubled)}
        />
        <div class="row end spacer">
          {/* What is out of sight is never acted on. */}
          <Actions selected={items.filter(({ arn }) => selected.includes(arn))} />
          <Button icon="download" label="Save the list as CSV" onClick={save} />
          <Popover label="Choose columns" icon="gear">
            {() =>
              available.map(({ title }) => (
                <Checkbox
                  key={title}
                  label={title}
                  checked={titles.includes(title)}
                  onChange={() => toggleColumn(title)}
                />
              ))
            }
          </Popover>
        </div>
      </div>
      <div class="table">
        <CertificateTable rows={items} {...{ columns, order, selected }} onOrder={setOrder} onSelect={setSelected} />
        {rows.length === 0 && (
          <Empty icon="search" title="No certificate matches">
            The filter looks at names, statuses, findings, tags and ARNs.
          </Empty>
        )}
        {pager}
      </div>
    </Page>
  );
}

/** The slash key leads here. */
function FilterBox({ value, onChange }: { value: string; onChange: (value: string) => void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const isTyping = (event.target as Element).closest("input:not([type=checkbox]), textarea, select, dialog");
      if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      input.current?.focus();
    };
    document.addEventListener("keydown", onKey);
    return () => document.removeEventListener("keydown", onKey);
  }, []);
  return (
    <div class="filter">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        aria-label="Filter certificates"
        aria-keyshortcuts="/"
        placeholder="Filter by name, status or tag"
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      {value === "" && <kbd>/</kbd>}
    </div>
  );
}
