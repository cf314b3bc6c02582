type Rows = readonly (readonly (number | string)[])[];

const LONGEST_NAME = 63;
/** Of MATLAB and Octave, and the variable that a case returns. */
const RESERVED =
  /^(?:break|case|catch|classdef|continue|do|else|elseif|end\w*|for|function|global|if|mpc|otherwise|parfor|persistent|return|spmd|switch|try|until|unwind_protect\w*|while)$/;

export function matlabIdentifier(text: string): string {
  const name = text.replace(/\W+/g, "_") || "grid";
  return (/^[A-Za-z]/.test(name) && !RESERVED.test(name) ? name : `case_${name}`).slice(0, LONGEST_NAME);
}

/** A quoted text cannot span lines, so control characters become spaces. */
export function matlabLiteral(value: number | string): string {
  if (typeof value === "number") return String(value).replace("Infinity", "Inf");
  return `'${value.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ").replaceAll("'", "''")}'`;
}

/** A matrix, or a cell array if it holds any text. */
export function matlabTable(rows: Rows): string {
  const [open, close] = rows.some((row) => row.some((entry) => typeof entry === "string")) ? "{}" : "[]";
  return `${open}\n${rows.map((row) => `\t${row.map(matlabLiteral).join("\t")};\n`).join("")}${close}`;
}
