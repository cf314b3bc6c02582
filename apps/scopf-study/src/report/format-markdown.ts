import { presentTables, STUDY_TITLE, studyNotes } from "./present-tables.ts";
import type { Tables } from "./tables.ts";

export function formatMarkdown(tables: Tables, { plotFile }: { readonly plotFile: string }): string {
  const sections = presentTables(tables).map(({ title, headings, alignment, rows }) => {
    const rule = [...alignment].map((side) => (side === "r" ? "--:" : "---"));
    const lines = [headings, rule, ...rows.map((row) => row.map(escapeCell))].map(
      (cells) => `| ${cells.join(" | ")} |`,
    );
    return `## ${title}\n\n${rows.length === 0 ? "No rows." : lines.join("\n")}`;
  });
  const blocks = [
    `# ${STUDY_TITLE}`,
    ...studyNotes(tables),
    `![Time against parameters](${plotFile})`,
    ...sections,
  ];
  return `${blocks.join("\n\n")}\n`;
}

function escapeCell(cell: string): string {
  return cell.replace(/[\\`*_[\]<>|&]/g, "\\$&").replace(/\s+/g, " ");
}
