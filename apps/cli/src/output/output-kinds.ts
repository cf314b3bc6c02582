import { extname } from "node:path";

/** What a command writes, and how to know an earlier file of the kind, which alone it may replace. */
export interface OutputKind {
  readonly title: string;
  /** `file` is the real path, with no link in it. */
  matches(file: string, read: () => string): boolean;
}

const endsIn = (file: string, ...endings: string[]): boolean => endings.includes(extname(file).toLowerCase());

/** A spreadsheet may have saved the table again, with quotes or another separator. */
function hasHeader(text: string, start: RegExp): boolean {
  return start.test(text.slice(0, 200).replaceAll('"', "").replace(/[;\t]/g, ","));
}

function hasField(text: string, name: string): boolean {
  try {
    return Object.hasOwn(JSON.parse(text), name);
  } catch {
    return false;
  }
}

/** Its content is any lines of text. */
const byEnding = (title: string, ending: string): OutputKind => ({
  title,
  matches: (file) => endsIn(file, ending),
});

export const OUTPUT_KINDS = {
  results: {
    title: "a file of results",
    matches: (file, read) =>
      endsIn(file, ".csv") ? hasHeader(read(), /^table,/) : hasField(read(), "status"),
  },
  case: {
    title: "a grid",
    matches: (file, read) =>
      endsIn(file, ".raw", ".rawx") ||
      (endsIn(file, ".m") && /\.baseMVA\s*=/.test(read())) ||
      (endsIn(file, ".json") && hasField(read(), "bus")),
  },
  dispatch: {
    title: "a table of units",
    matches: (_, read) => hasHeader(read(), /^bus,name,id,mw,mvar,vm\b/),
  },
  traces: { title: "a table of traces", matches: (_, read) => hasHeader(read(), /^(run,)?time,f_\d/) },
  report: {
    title: "a report of Nadir's",
    matches: (_, read) => /^<!doctype html>.*\bNadir \d/is.test(read()),
  },
  // A model's first field is its version: the byte 8, and a small number.
  network: {
    title: "an ONNX network",
    matches: (file, read) => endsIn(file, ".onnx") || read().startsWith("\b"),
  },
  model: { title: "an .nl file", matches: (_, read) => /^[gb]\d+[ \t]+\d/.test(read()) },
  rowNames: byEnding("a list of rows", ".row"),
  columnNames: byEnding("a list of columns", ".col"),
  solution: byEnding("a solution", ".sol"),
  // A table of samples is checked against its journal, line by line, when it is opened.
  samples: { title: "a table of samples", matches: () => true },
  journal: { title: "a journal of samples", matches: (file) => endsIn(file, ".journal") },
} satisfies Record<string, OutputKind>;
