import type { Report, Table } from "./benchmark.ts";

function formatTable({ header, rows }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

export function formatMarkdown(sections: Report["sections"]): string {
  const blocks = sections.map((section) => (typeof section === "string" ? section : formatTable(section)));
  return blocks.join("\n\n");
}
