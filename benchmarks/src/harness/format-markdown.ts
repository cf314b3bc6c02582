import type { Report, Table } from "./benchmark.ts";

function formatTable({ header, rows }: Table): string {
  const widths = header.map((title, column) =>
    Math.max(3, title.length, ...rows.map((row) => row[column].length)),
  );
  const rule = widths.map((width) => "-".repeat(width));
  return [header, rule, ...rows]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

export function formatMarkdown(title: string, sections: Report["sections"]): string {
  const blocks = sections.map((section) => (typeof section === "string" ? section : formatTable(section)));
  return `## ${title}\n\n${blocks.join("\n\n")}\n`;
}
