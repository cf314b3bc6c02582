import { readFileSync } from "node:fs";
import { dataPath } from "../harness/paths.ts";

export interface Problem {
  readonly name: string;
  readonly path: string;
  /** Variables plus rows. */
  readonly size: number;
  /** Ipopt's recorded run with default options. */
  readonly ipopt: { readonly status: string; readonly objective: number; readonly iterations: number };
}

export function listProblems(): Problem[] {
  const lines = readFileSync(dataPath("nl/ipopt.jsonl"), "utf8").trim().split("\n");
  return lines.map((line) => {
    const { name, n, m, status, objective, iterations } = JSON.parse(line);
    return { name, path: dataPath(`nl/${name}.nl`), size: n + m, ipopt: { status, objective, iterations } };
  });
}

export function isSolvedByIpopt({ ipopt }: Problem): boolean {
  return ipopt.status === "Solve_Succeeded";
}
