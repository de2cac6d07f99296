import { Fragment, type VNode } from "preact";
import { useState } from "preact/hooks";
import type { CertificateRow } from "../../api";
import { nameOf } from "../format";
import { toggled } from "../hooks";
import { useSession } from "../session";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/form";
import { Icon } from "../ui/icon";
import { Await } from "../ui/layout";
import type { Column } from "./columns";
import { Story, useStory } from "./story";

export interface Order {
  readonly title: string;
  readonly direction: "ascending" | "descending";
}

/** Without an order, the rows stay as they came: newest first. */
export function sorted(rows: readonly CertificateRow[], columns: readonly Column[], order?: Order): CertificateRow[] {
  const column = columns.find(({ title }) => title === order?.title);
  if (!column) return [...rows];
  const { compare } = new Intl.Collator("en", { numeric: true });
  const sign = order?.direction === "descending" ? -1 : 1;
  return rows.toSorted((a, b) => sign * compare(column.text(a), column.text(b)));
}

interface TableProps {
  readonly rows: readonly CertificateRow[];
  readonly columns: readonly Column[];
  readonly order?: Order;
  readonly selected: readonly string[];
  readonly onOrder: (order: Order) => void;
  readonly onSelect: (arns: readonly string[]) => void;
}

export function CertificateTable({ rows, columns, order, selected, onOrder, onSelect }: TableProps): VNode {
  const session = useSession();
  const [expanded, setExpanded] = useState<readonly string[]>([]);
  const isAllSelected = rows.length > 0 && rows.every(({ arn }) => selected.includes(arn));
  return (
    <table aria-label="Certificates">
      <thead>
        <tr>
          <th class="controls">
            <Checkbox
              label="Select all"
              isLabelHidden
              checked={isAllSelected}
              onChange={() => onSelect(isAllSelected ? [] : rows.map(({ arn }) => arn))}
            />
          </th>
          {columns.map(({ title }) => {
            const direction = order?.title === title ? order.direction : undefined;
            return (
              <th key={title} aria-sort={direction}>
                <button
                  type="button"
                  onClick={() => onOrder({ title, direction: direction === "ascending" ? "descending" : "ascending" })}
                >
                  {title}
                  {direction && <Icon name={direction === "ascending" ? "up" : "down"} />}
                </button>
              </th>
            );
          })}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => {
          const isExpanded = expanded.includes(row.arn);
          return (
            <Fragment key={row.arn}>
              <tr class={selected.includes(row.arn) ? "selected" : undefined}>
                <td class="controls">
                  <Checkbox
                    label={`Select ${nameOf(row)}`}
                    isLabelHidden
                    checked={selected.includes(row.arn)}
                    onChange={() => onSelect(toggled(selected, row.arn))}
                  />
                  <Button
                    kind="quiet"
                    icon={isExpanded ? "down" : "right"}
                    label={`Details of ${nameOf(row)}`}
                    isExpanded={isExpanded}
                    onClick={() => setExpanded(toggled(expanded, row.arn))}
                  />
                </td>
                {columns.map((column) => (
                  <td key={column.title}>{column.cell ? column.cell(row, session) : column.text(row)}</td>
                ))}
              </tr>
              {isExpanded && <Expansion arn={row.arn} span={columns.length + 1} />}
            </Fragment>
          );
        })}
      </tbody>
    </table>
  );
}

function Expansion({ arn, span }: { arn: string; span: number }): VNode {
  return (
    <tr class="expansion">
      <td colSpan={span}>
        <Await of={useStory(arn)}>{(story) => <Story story={story} />}</Await>
      </td>
    </tr>
  );
}
