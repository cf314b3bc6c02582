import { formatMarkdownTable } from "@nadir/files/internal/table";
import { presentTables, studyNotes, studyTitle } from "./present-tables.ts";
import type { Conclusion, Tables } from "./tables.ts";

export function formatMarkdown(
  conclusion: Conclusion,
  tables: Tables,
  { plotFile }: { readonly plotFile: string },
): string {
  const sections = presentTables(tables).map(({ title, headings, alignment, rows }) => {
    const cells = rows.map((row) => row.map(escapeText));
    return `## ${title}\n\n${rows.length === 0 ? "No rows." : formatMarkdownTable(headings, cells, alignment)}`;
  });
  const blocks = [
    `# ${escapeText(studyTitle(conclusion))}`,
    ...studyNotes(conclusion, tables).map(escapeText),
    `![Time against parameters](${plotFile})`,
    ...sections,
  ];
  return `${blocks.join("\n\n")}\n`;
}

function escapeText(text: string): string {
  return text.replace(/[\\`*_[\]<>|&]/g, "\\$&").replace(/\s+/g, " ");
}
