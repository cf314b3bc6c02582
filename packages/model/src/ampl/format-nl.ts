import type { Expression } from "@nadir/ad";
import { printable } from "@nadir/files";
import { checkOwnership } from "../model/check-ownership.ts";
import type { Model } from "../model/model.ts";
import { checkNumbers, type Structure } from "../model/structure.ts";
import { type Arrangement, arrange, inOrder } from "./arrange.ts";
import type { Body } from "./write-body.ts";

/** A model as AMPL's three files. */
export interface NlFiles {
  /** The text of the .nl file. */
  readonly nl: string;
  /** The text of the .row file: the rows' names in the file's order, then the objective's. */
  readonly rowNames: string;
  /** The text of the .col file: the variables' names in the file's order. */
  readonly columnNames: string;
}

/** A model in AMPL's text format, with its parameters at their present values. */
export function formatNl(model: Model): NlFiles {
  checkNumbers(model);
  checkOwnership(model);
  const arrangement = arrange(model);
  const rowNames = arrangement.rows.map(({ constraint }) => printable(constraint.name)).concat("objective");
  const columnNames = arrangement.variables.map((variable) => printable(variable.name));
  return {
    nl: toText(header(arrangement, rowNames, columnNames)) + toText(segments(arrangement, model)),
    rowNames: toText(rowNames),
    columnNames: toText(columnNames),
  };
}

function toText(lines: readonly string[]): string {
  return lines.length === 0 ? "" : `${lines.join("\n")}\n`;
}

function header(arrangement: Arrangement, rowNames: string[], columnNames: string[]): string[] {
  const { variables, rows, objective, nonlinearVariables, definitions } = arrangement;
  const boundKinds = rows.map(({ constraint }) => boundsLine(constraint.lower, constraint.upper)[0]);
  const countOf = (kind: string) => boundKinds.filter((candidate) => candidate === kind).length;
  const inBoth = nonlinearVariables.both.length;
  const inRows = inBoth + nonlinearVariables.rows.length;
  // Each count is the length of a prefix of the variables, so the objective's may span those of the rows.
  const inObjective = nonlinearVariables.objective.length > 0 ? inOrder(nonlinearVariables).length : inBoth;
  const nonzeros = rows.reduce((total, row) => total + row.gradient.size, 0);
  const encoder = new TextEncoder();
  const longest = (names: string[]) =>
    names.reduce((most, name) => Math.max(most, encoder.encode(name).length), 0);
  return [
    "g3 1 1 0",
    ` ${variables.length} ${rows.length} 1 ${countOf("0")} ${countOf("4")}\t# variables, rows, objectives, ranges, equalities`,
    ` ${rows.filter((row) => row.isNonlinear).length} ${Number(objective.isNonlinear)}\t# nonlinear rows, objectives`,
    " 0 0\t# network rows",
    ` ${inRows} ${inObjective} ${inBoth}\t# nonlinear variables in rows, objectives, both`,
    " 0 0 0 1\t# network variables, imported functions, arithmetic, flags",
    " 0 0 0 0 0\t# discrete variables",
    ` ${nonzeros} ${objective.gradient.size}\t# nonzeros in the Jacobian, the gradient`,
    ` ${longest(rowNames)} ${longest(columnNames)}\t# longest names of rows, variables`,
    ` ${definitions.both.length} ${definitions.rows.length} ${definitions.objective.length} 0 0\t# defined variables`,
  ];
}

function segments({ variables, definitions, rows, objective }: Arrangement, model: Structure): string[] {
  const lines: string[] = [];
  const defined = inOrder(definitions);
  const numbered = (variables as readonly Expression[]).concat(defined.map(([node]) => node));
  const numbers = new Map(numbered.map((node, number) => [node, number]));
  const columnOf = model.allVariables.map((variable) => numbers.get(variable) as number);

  function writeTokens({ tokens }: Body): void {
    for (const token of tokens) lines.push(typeof token === "string" ? token : `v${numbers.get(token)}`);
  }

  function writeCoefficients(title: string, coefficients: ReadonlyMap<number, number>): void {
    lines.push(title);
    const entries = [...coefficients].sort(([a], [b]) => columnOf[a] - columnOf[b]);
    for (const [index, coefficient] of entries) lines.push(`${columnOf[index]} ${coefficient}`);
  }

  for (const [node, body] of defined) {
    writeCoefficients(`V${numbers.get(node)} ${body.linear.size} 0`, body.linear);
    writeTokens(body);
  }
  for (const [number, row] of rows.entries()) {
    lines.push(`C${number}`);
    writeTokens(row);
  }
  lines.push(`O0 ${Number(model.sense === "maximize")}`);
  writeTokens(objective);

  lines.push(`x${variables.length}`);
  for (const [column, { start }] of variables.entries()) lines.push(`${column} ${start}`);
  if (rows.length > 0) lines.push("r");
  for (const { constraint, constant } of rows) {
    lines.push(boundsLine(constraint.lower, constraint.upper, constant));
  }
  lines.push("b");
  for (const { lower, upper } of variables) lines.push(boundsLine(lower, upper));

  const heights = new Int32Array(variables.length);
  for (const { gradient } of rows) for (const index of gradient.keys()) heights[columnOf[index]]++;
  if (variables.length > 0) lines.push(`k${variables.length - 1}`);
  let total = 0;
  for (const height of heights.subarray(0, -1)) {
    total += height;
    lines.push(String(total));
  }
  for (const [number, { gradient }] of rows.entries()) {
    if (gradient.size > 0) writeCoefficients(`J${number} ${gradient.size}`, gradient);
  }
  if (objective.gradient.size > 0) writeCoefficients(`G0 ${objective.gradient.size}`, objective.gradient);
  return lines;
}

/** The first digit tells the kind: range, upper, lower, free or equality. */
function boundsLine(lower: number, upper: number, shift = 0): string {
  if (lower === upper) return `4 ${lower - shift}`;
  if (lower === -Infinity) return upper === Infinity ? "3" : `1 ${upper - shift}`;
  return upper === Infinity ? `2 ${lower - shift}` : `0 ${lower - shift} ${upper - shift}`;
}
