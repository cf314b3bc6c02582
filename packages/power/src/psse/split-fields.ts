/** One field or separator. A lone quote mark is one that is never closed. */
const TOKEN = /'[^']*'|"[^"]*"|[^\s,/'"]+|[,/'"]/g;
const COMMENT = /^\s*(?:@!|COM(?:\s|$))/i;

export function isCommentLine(line: string): boolean {
  return COMMENT.test(line);
}

/**
 * Splits a line of PSS/E free format. Commas or blanks separate fields, two commas enclose an empty one,
 * and a slash starts a comment. Quoted fields keep their marks. Returns undefined if a quote is left open.
 */
export function splitFields(line: string): string[] | undefined {
  const fields: string[] = [];
  let awaitsField = true;
  for (const token of line.match(TOKEN) ?? []) {
    if (token === "/") break;
    if (token === "'" || token === '"') return undefined;
    if (token !== ",") fields.push(token);
    else if (awaitsField) fields.push("");
    awaitsField = token === ",";
  }
  return fields;
}

/** Whether the line has a slash outside quotes, which ends a record that may span lines. */
export function hasSlash(line: string): boolean {
  return line.match(TOKEN)?.includes("/") ?? false;
}
