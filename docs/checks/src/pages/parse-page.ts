import Slugger from "github-slugger";
import { lexer, type MarkedToken, type Token, walkTokens } from "marked";

export interface Block {
  /** The page and the line of the opening fence, as `docs/page.md:12`. */
  readonly place: string;
  readonly language: string;
  /** The words after the language on the opening fence. */
  readonly marks: readonly string[];
  readonly text: string;
  /** The text of a `text output` block that comes next. */
  output?: string;
}

export interface Page {
  readonly path: string;
  readonly blocks: readonly Block[];
  readonly links: readonly string[];
  readonly anchors: readonly string[];
  readonly codeSpans: readonly string[];
  /** The code spans in the first column of each table. */
  readonly rowNames: readonly string[];
}

export function parsePage(path: string, source: string): Page {
  const blocks: Block[] = [];
  const links: string[] = [];
  const anchors: string[] = [];
  const codeSpans: string[] = [];
  const rowNames: string[] = [];
  const slugger = new Slugger();
  const fenceLines = source.split("\n").flatMap((line, index) => (/^\s*```/.test(line) ? [index + 1] : []));
  let fenceCount = 0;

  walkTokens(lexer(source), (anyToken) => {
    const token = anyToken as MarkedToken;
    if (token.type === "link" || token.type === "image") links.push(token.href);
    if (token.type === "html") links.push(...htmlLinks(token.text));
    if (token.type === "heading") anchors.push(slugger.slug(plainText(token.tokens)));
    if (token.type === "codespan") codeSpans.push(token.text);
    if (token.type === "table") rowNames.push(...token.rows.flatMap(([cell]) => codeIn(cell.tokens)));
    if (token.type !== "code" || token.codeBlockStyle === "indented") return;
    const [language, ...marks] = (token.lang ?? "").split(/\s+/);
    const place = `${path}:${fenceLines[2 * fenceCount++]}`;
    const previous = blocks.at(-1);
    if (token.lang === "text output" && previous) previous.output = token.text;
    else blocks.push({ place, language, marks, text: token.text });
  });
  return { path, blocks, links, anchors, codeSpans, rowNames };
}

function htmlLinks(html: string): string[] {
  return [...html.matchAll(/\b(?:src|href)="([^"]+)"/g)].map(([, link]) => link);
}

function plainText(tokens: readonly Token[]): string {
  return tokens.map((token) => ("text" in token ? token.text : "")).join("");
}

function codeIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap((token) => (token.type === "codespan" ? [token.text] : []));
}
