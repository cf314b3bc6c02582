import type { Settings } from "../options.ts";
import type { ProgramShape } from "../program/check-program.ts";

/**
 * More bytes than a solve can allocate, with both phases alive at once. A phase holds up to 4 points,
 * 5 steps and about 15 other vectors; restoration adds two unknowns and two bounds per row.
 */
export function arenaSize(shape: ProgramShape, { hessian, hessianMemory }: Settings): number {
  const variables = shape.start.length + 2;
  const rows = shape.rows.lower.length + 2;
  const lowRankVectors = hessian === "approximate" ? 2 * (6 * hessianMemory + 8) : 0;
  const vectors = 160 * variables + 320 * rows + lowRankVectors * (variables + rows);
  return 8 * (vectors + 11 * shape.jacobian.rows.length + 7 * shape.hessian.rows.length);
}
