/** How an interpolated value is shown, and counted, in messages. */
export const SLOT_TEXT = "$" + "{…}";

const EXCERPT_REACH = 40;

/** A fault in an `expr` template. Lines and columns count from 1, from the opening backtick. */
export class TemplateError extends SyntaxError {
  override readonly name: string = "TemplateError";
  readonly reason: string;
  readonly line: number;
  readonly column: number;

  constructor(reason: string, strings: readonly string[], offset: number) {
    const text = strings.join(SLOT_TEXT);
    const linesBefore = text.slice(0, offset).split("\n");
    const line = linesBefore.length;
    const before = linesBefore[line - 1];
    const column = before.length + 1;
    const lead = before.slice(-EXCERPT_REACH);
    const excerpt = (lead + text.slice(offset, offset + EXCERPT_REACH).split("\n")[0]).replace(/\s/g, " ");
    const place = text.includes("\n") ? `line ${line}, column ${column}` : `column ${column}`;
    super(`expr, ${place}: ${reason}\n  ${excerpt}\n  ${" ".repeat(lead.length)}^`);
    this.reason = reason;
    this.line = line;
    this.column = column;
  }
}
