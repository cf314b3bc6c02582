import { element, type Markup } from "@nadir/report/internal";
import { filledColumns, formatCell } from "./present-tables.ts";
import type { Row } from "./tables.ts";

/** Some of a table's columns: at most six, which is what a phone holds. Text of any length goes under a row's label. */
export interface View {
  readonly title: string;
  readonly rows: readonly Row[];
  /** Headings by key. */
  readonly columns: Readonly<Record<string, string>>;
  /** A heading over each stretch of rows that share it. */
  readonly group?: (row: Row) => string;
  readonly label: (row: Row) => string;
  readonly remarks: (row: Row) => readonly (Row[string] | false | undefined)[];
}

/** On a phone, the label takes a line of its own, and the figures share the next. */
export const VIEW_CSS = `
.nadir-report .view {
  tbody th { position: static; color: var(--ink); font-weight: 400; overflow-wrap: anywhere; }
  tbody th[colspan] { background: var(--wash); font-weight: 600; }
  td { vertical-align: top; }
  small { display: block; color: var(--quiet); }
  @media screen and (width < 640px) {
    &, thead, tbody { display: block; font-size: .8rem; }
    thead { position: sticky; top: 0; background: var(--paper); }
    tr { display: grid; grid-template-columns: repeat(var(--columns), 1fr); border-bottom: 1px solid var(--rule); }
    th, td { min-width: 0; padding: .15rem; border: 0; }
    thead th { position: static; align-self: end; font-size: .7rem; }
    thead td { display: none; }
    tbody th { grid-column: 1 / -1; }
  }
}`;

export function renderView({ title, rows, columns, group, label, remarks }: View): Markup {
  const keys = filledColumns(rows, Object.keys(columns));
  if (rows.length === 0) return undefined;
  const headings = keys.map((key) => element("th", { class: "number", scope: "col" }, columns[key]));
  const lines = rows.map((row, at) => {
    const opensGroup = group && (at === 0 || group(row) !== group(rows[at - 1]));
    const remark = remarks(row).filter(Boolean).join("; ");
    return [
      opensGroup && element("tr", {}, element("th", { colspan: keys.length + 1 }, group(row))),
      element(
        "tr",
        {},
        element("th", { scope: "row" }, label(row), remark && element("small", {}, remark)),
        keys.map((key) => element("td", "number", formatCell(key, row[key]))),
      ),
    ];
  });
  return [
    element("h2", "table-title", title),
    element(
      "table",
      { class: "view", style: `--columns: ${Math.max(1, keys.length)}`, "aria-label": title },
      element("thead", {}, element("tr", {}, element("td", {}), headings)),
      element("tbody", {}, lines),
    ),
  ];
}
