import { SLOT_TEXT, TemplateError } from "./template-error.ts";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "slot" | "end";
  readonly text: string;
  readonly offset: number;
}

const TOKEN = /((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|([a-z_]\w*)|(\*\*|[-−+*/^(),])|\S/giu;
const SYNONYMS: Record<string, string> = { "**": "^", "−": "-" };

/** Splits a template into tokens, with a slot for each interpolated value and an end mark. */
export function tokenize(strings: readonly string[]): Token[] {
  const tokens: Token[] = [];
  let base = 0;
  strings.forEach((part, position) => {
    for (const { 0: text, 1: number, 2: name, 3: symbol, index } of part.matchAll(TOKEN)) {
      const offset = base + index;
      if (symbol) tokens.push({ kind: "symbol", text: SYNONYMS[text] ?? text, offset });
      else if (number || name) tokens.push({ kind: number ? "number" : "name", text, offset });
      else throw new TemplateError(`unexpected character ${JSON.stringify(text)}`, strings, offset);
    }
    base += part.length;
    tokens.push({ kind: position < strings.length - 1 ? "slot" : "end", text: SLOT_TEXT, offset: base });
    base += SLOT_TEXT.length;
  });
  return tokens;
}
