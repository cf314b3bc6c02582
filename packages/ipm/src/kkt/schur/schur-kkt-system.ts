import type { KktSystem, KktSystemFactory } from "../kkt-system.ts";
import { sparseKktSystem } from "../sparse-kkt-system.ts";
import type { TriangularBlock } from "./partition.ts";
import { planBlocks } from "./plan-blocks.ts";
import { SchurComplement } from "./schur-complement.ts";

/** The row shift δ_c is at most about this. Refinement on the whole system makes up for leaving it out. */
const NEGLIGIBLE_DIAGONAL = 2e-8;

/**
 * Eliminates triangular blocks by substitution, and factors only their Schur complement. A matrix that gives their
 * rows a real dual diagonal, as an inequality does, goes to a sparse system, which is made on first need.
 */
export function schurKktSystem(blocks: readonly TriangularBlock[]): KktSystemFactory {
  return (structure) => {
    const plan = planBlocks(structure, blocks);
    if (plan.blocks.length === 0) return sparseKktSystem(structure);
    const eliminatedRows = plan.blocks.flatMap((block) => block.rows);
    const complement = new SchurComplement(structure, plan);
    let whole: KktSystem | undefined;
    let current: Omit<KktSystem, "factor"> = complement;
    let negligible = NEGLIGIBLE_DIAGONAL;
    let neglected = 0;
    return {
      definingRows: eliminatedRows,
      factor(matrix) {
        neglected = eliminatedRows.reduce((most, row) => Math.max(most, matrix.dualDiagonal[row]), 0);
        const hasSameJacobian = current === complement && matrix.hasSameJacobian === true;
        const inertia =
          neglected <= negligible ? complement.factor({ ...matrix, hasSameJacobian }) : undefined;
        current = complement;
        if (inertia) return inertia;
        neglected = 0;
        whole ??= sparseKktSystem(structure);
        current = whole;
        return whole.factor(matrix);
      },
      solve: (vector) => current.solve(vector),
      improve() {
        if (current.improve()) return true;
        if (neglected === 0 || negligible === 0) return false;
        negligible = 0;
        return true;
      },
    };
  };
}
