// All markup is built as elements and never from strings, so that a user's text is always escaped.
import { type ComponentChildren, h, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { REPORT_CSS } from "./report-css.ts";

export type Markup = ComponentChildren;

export function element(tag: string, attributes: object | string, ...children: Markup[]): VNode {
  const named = typeof attributes === "string" ? { class: attributes || undefined } : attributes;
  return h(tag, { ...named }, ...children);
}

export function toHtml(markup: Markup): string {
  return renderToString(h("div", { class: "nadir-report" }, markup));
}

const PAGE_CSS = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 920px; margin: 0 auto; padding: 1rem 1rem 3rem; background: light-dark(#fff, #191f27); }
h1 { margin: .6rem 0 1rem; font-size: 1.5rem; }
h2 { margin: 2rem 0 .5rem; font-size: 1.1rem; break-after: avoid; }
.wide, .narrow { margin: 2rem 0; }
.narrow { display: none; }
.nadir-report .plot svg { max-width: none; }
.menu { margin: 2rem 0; border-block: 1px solid var(--rule); }
.menu > label { position: sticky; top: 0; z-index: 1; display: flex; align-items: center; gap: .8rem; padding: .7rem 0; background: var(--paper); font-size: 1.1rem; font-weight: 600; white-space: nowrap; }
.menu select { flex: 1; min-width: 0; padding: .4rem; font: 1rem system-ui, sans-serif; }
.menu > p { margin: 0; color: var(--quiet); }
.menu > section { display: none; }
.menu > section > div { margin-top: 1rem; }
@media screen and (width < 640px) { .wide { display: none; } .narrow { display: block; } }
@media print { :root { color-scheme: light; font-size: 12px; } }`;

/** A whole document, which runs no script and fetches nothing. */
export function toDocument(title: string, body: Markup): string {
  const policy = "default-src 'none'; style-src 'unsafe-inline'";
  const head = [
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("meta", { "http-equiv": "Content-Security-Policy", content: policy }),
    element("title", {}, title),
    element("style", { dangerouslySetInnerHTML: { __html: PAGE_CSS + REPORT_CSS } }),
  ];
  const main = element("main", "nadir-report", element("h1", {}, title), body);
  const page = h("html", { lang: "en" }, element("head", {}, head), element("body", {}, main));
  return `<!doctype html>\n${renderToString(page)}\n`;
}

const CELL_STYLES: Readonly<Record<string, string>> = { l: "", r: "number", p: "phrase" };

/** `alignment` has a letter for each column: l, r, or p for a phrase, which keeps some width on a phone. */
export function table(
  caption: string,
  headings: readonly string[],
  rows: readonly (readonly string[])[],
  alignment: string,
): Markup {
  const row = (tag: string, cells: readonly string[]) =>
    element(
      "tr",
      {},
      cells.map((cell, column) => element(tag, CELL_STYLES[alignment[column]] ?? "", cell)),
    );
  const parts = [
    element("thead", {}, row("th", headings)),
    element(
      "tbody",
      {},
      rows.map((cells) => row("td", cells)),
    ),
  ];
  const scroller = { class: "scroll", tabindex: 0, role: "region", "aria-label": caption };
  return (
    rows.length > 0 && [
      element("h2", "table-title", caption),
      element("div", scroller, element("table", {}, parts)),
    ]
  );
}

/** Shows the view that is chosen, by styles alone. A document can hold one. */
export function menu(
  title: string,
  note: string,
  views: readonly (readonly [label: string, view: Markup])[],
): Markup {
  const shown = views.map(
    (_, at) => `.menu:has(option:nth-child(${at + 1}):checked) > section:nth-of-type(${at + 1})`,
  );
  const options = views.map(([label]) => element("option", {}, label));
  return element(
    "div",
    "menu",
    element("style", { dangerouslySetInnerHTML: { __html: `${shown.join()} { display: block; }` } }),
    element("label", {}, title, element("select", {}, options)),
    note && element("p", {}, note),
    views.map(([, view]) => element("section", {}, view)),
  );
}

/** Labelled values side by side, each with a line of detail. */
export function tiles(entries: readonly (readonly [label: string, value: string, detail: string])[]): Markup {
  const tile = ([label, value, detail]: (typeof entries)[number]) =>
    element("div", {}, element("dt", {}, label), element("dd", "value", value), element("dd", "", detail));
  return element("dl", "tiles", entries.map(tile));
}
