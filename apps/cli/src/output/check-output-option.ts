import { island } from "@nadir/examples";
import type { Command } from "commander";
import { checkOutputFile } from "./check-output-file.ts";
import { OUTPUT_KINDS } from "./output-kinds.ts";

export type KindName = keyof typeof OUTPUT_KINDS;

/** What each option writes, by commander's key, unless its command says otherwise. */
const OUTPUT_OPTIONS = {
  out: "results",
  report: "report",
  writeCase: "case",
  writeDispatch: "dispatch",
  writeNl: "model",
  saveSurrogate: "network",
  traces: "traces",
} as const satisfies Record<string, KindName>;
export type OutputOption = keyof typeof OUTPUT_OPTIONS;

const INPUT_OPTIONS = ["costs", "contingencies", "dyr", "dispatch", "surrogate", "merge"];

/** Checks an option's file, and those that are written beside it, against all the command's other files. */
export function checkOutputOption(
  command: Command,
  key: OutputOption,
  kind: KindName = OUTPUT_OPTIONS[key],
): void {
  const file: string = command.getOptionValue(key);
  const outputs: Record<string, string> = {};
  for (const option of command.options) {
    const name = option.attributeName();
    const value = command.getOptionValue(name);
    if (name !== key && name in OUTPUT_OPTIONS && value !== undefined) outputs[`--${option.name()}`] = value;
  }
  const neighbours = { inputs: listInputs(command), outputs };
  for (const [path, name] of [[file, kind] as const, ...companionsOf(file, kind)])
    checkOutputFile(path, OUTPUT_KINDS[name], neighbours);
}

function companionsOf(file: string, kind: KindName): [string, KindName][] {
  if (kind === "samples") return [[`${file}.journal`, "journal"]];
  if (kind !== "model" || !/\.nl$/i.test(file)) return [];
  const [rows, columns] = namesBeside(file);
  return [
    [rows, "rowNames"],
    [columns, "columnNames"],
  ];
}

function namesBeside(model: string): string[] {
  return [".row", ".col"].map((ending) => model.replace(/\.nl$/i, "") + ending);
}

/** Side files need no entry, as their endings protect them. A word that names no file does no harm. */
function listInputs(command: Command): string[] {
  const named: string[] = INPUT_OPTIONS.flatMap((key) => command.getOptionValue(key) ?? []);
  return [
    ...command.args,
    ...(command.name() === "solve" ? namesBeside(command.args[0]) : []),
    ...named,
    // As in CONTINGENCY=net.onnx.
    ...named.map((word) => word.slice(word.indexOf("=") + 1)),
    ...Object.values(island),
  ];
}
