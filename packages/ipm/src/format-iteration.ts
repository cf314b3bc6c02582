import type { Iteration } from "./result.ts";

/** The heading for lines from `formatIteration`. The columns are those of Ipopt's log. */
export const iterationHeader =
  "iter       objective   inf_pr   inf_du lg(mu)    ||d|| lg(rg) alpha_du alpha_pr  ls";

/** One line of the log. An `r` marks a restoration iterate. */
export function formatIteration(entry: Iteration): string {
  const short = (value: number): string => scientific(value, 2).padStart(8);
  const logarithm = (value: number): string => (value > 0 ? Math.log10(value).toFixed(1) : "-").padStart(6);
  return [
    `${String(entry.iteration).padStart(4)}${entry.phase === "restoration" ? "r" : " "}`,
    scientific(entry.objective, 7).padStart(14),
    short(entry.primalInfeasibility),
    short(entry.dualInfeasibility),
    logarithm(entry.barrier),
    short(entry.stepNorm),
    logarithm(entry.regularization),
    short(entry.dualStep),
    short(entry.primalStep),
    String(entry.lineSearchTrials).padStart(3),
  ].join(" ");
}

function scientific(value: number, decimals: number): string {
  return value.toExponential(decimals).replace(/e([+-])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`);
}
