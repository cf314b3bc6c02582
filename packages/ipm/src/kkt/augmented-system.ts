import type { Curvature } from "../curvature/curvature.ts";
import type { Layout } from "../problem/layout.ts";
import { addScaled, dot, maxNorm } from "../vectors.ts";
import type { KktSystem } from "./kkt-system.ts";
import { LowRankUpdate } from "./low-rank-update.ts";

export type Verdict = "descent" | "singular" | "indefinite";

/** A residual ratio that needs no refinement. */
export const ACCURATE = 1e-10;
const MAX_REFINEMENTS = 10;

/**
 * ⎡ W + diag(diagonal)   Aᵀ    ⎤
 * ⎣ A                    −δ_c·I ⎦ over variables, auxiliaries and rows.
 *
 * The auxiliaries are eliminated before the KKT system sees the matrix; refinement uses the whole.
 */
export class AugmentedSystem {
  /** The caller fills this before `factor`. It must be positive for the auxiliaries. */
  readonly diagonal: Float64Array;
  private readonly layout: Layout;
  private readonly kktSystem: KktSystem;
  private readonly lowRank: LowRankUpdate;
  private readonly dualDiagonal: Float64Array;
  private readonly condensed: Float64Array;
  private readonly residual: Float64Array;
  private readonly candidate: Float64Array;
  private curvature: Curvature = { hessian: new Float64Array(0), terms: [] };
  private jacobian: Float64Array = new Float64Array(0);
  private rowShift = 0;

  constructor(layout: Layout, kktSystem: KktSystem) {
    const { variableCount, primalCount, rowCount } = layout;
    this.layout = layout;
    this.kktSystem = kktSystem;
    this.lowRank = new LowRankUpdate(kktSystem, variableCount + rowCount);
    this.diagonal = new Float64Array(primalCount);
    this.dualDiagonal = new Float64Array(rowCount);
    this.condensed = new Float64Array(variableCount + rowCount);
    this.residual = new Float64Array(primalCount + rowCount);
    this.candidate = new Float64Array(primalCount + rowCount);
  }

  factor(curvature: Curvature, jacobian: Float64Array, rowShift: number): Verdict {
    const { variableCount, rowCount, auxiliaryRows, fixedVariables, idleRows } = this.layout;
    const { diagonal, dualDiagonal } = this;
    this.curvature = curvature;
    this.jacobian = jacobian;
    this.rowShift = rowShift;
    dualDiagonal.fill(rowShift);
    for (let auxiliary = 0; auxiliary < auxiliaryRows.length; auxiliary++) {
      dualDiagonal[auxiliaryRows[auxiliary]] += 1 / diagonal[variableCount + auxiliary];
    }
    for (const variable of fixedVariables) diagonal[variable] = 1;
    for (const row of idleRows) dualDiagonal[row] = 1;
    if (!Number.isFinite(maxNorm(diagonal) + maxNorm(dualDiagonal))) return "singular";
    const primalDiagonal = diagonal.subarray(0, variableCount);
    const inertia = this.kktSystem.factor({
      hessian: curvature.hessian,
      jacobian,
      primalDiagonal,
      dualDiagonal,
    });
    // With a Jacobian of full rank there is a negative eigenvalue per row, whatever the Hessian.
    if (inertia.zero > 0 || inertia.negative < rowCount) return "singular";
    if (inertia.negative > rowCount) return "indefinite";
    return this.lowRank.prepare(curvature.terms) ? "descent" : "singular";
  }

  /** Solves with iterative refinement, and returns the residual relative to the system's size. */
  solve(rightHandSide: Float64Array, solution: Float64Array): number {
    const { residual, candidate } = this;
    const size = maxNorm(rightHandSide);
    const ratioOf = (vector: Float64Array): number => {
      this.fillResidual(rightHandSide, vector);
      const ratio = maxNorm(residual) / (Math.min(maxNorm(vector), 1e6 * size) + size || 1);
      return Number.isNaN(ratio) ? Infinity : ratio;
    };
    this.substitute(rightHandSide, solution);
    let ratio = ratioOf(solution);
    for (let round = 0; round < MAX_REFINEMENTS && ratio > ACCURATE; round++) {
      this.substitute(residual, candidate);
      addScaled(candidate, candidate, 1, solution);
      const refinedRatio = ratioOf(candidate);
      if (!(refinedRatio < ratio)) break;
      solution.set(candidate);
      ratio = refinedRatio;
    }
    return ratio;
  }

  private substitute(rightHandSide: Float64Array, solution: Float64Array): void {
    const { variableCount, primalCount, auxiliaryRows, auxiliarySigns } = this.layout;
    const { condensed, diagonal } = this;
    condensed.set(rightHandSide.subarray(0, variableCount));
    condensed.set(rightHandSide.subarray(primalCount), variableCount);
    for (let auxiliary = 0; auxiliary < auxiliaryRows.length; auxiliary++) {
      const unknown = variableCount + auxiliary;
      condensed[variableCount + auxiliaryRows[auxiliary]] -=
        (auxiliarySigns[auxiliary] * rightHandSide[unknown]) / diagonal[unknown];
    }
    this.lowRank.solve(condensed);
    solution.set(condensed.subarray(0, variableCount));
    solution.set(condensed.subarray(variableCount), primalCount);
    for (let auxiliary = 0; auxiliary < auxiliaryRows.length; auxiliary++) {
      const unknown = variableCount + auxiliary;
      const multiplierStep = condensed[variableCount + auxiliaryRows[auxiliary]];
      solution[unknown] =
        (rightHandSide[unknown] - auxiliarySigns[auxiliary] * multiplierStep) / diagonal[unknown];
    }
  }

  private fillResidual(rightHandSide: Float64Array, vector: Float64Array): void {
    const { layout, residual, diagonal, rowShift } = this;
    const { variableCount, primalCount, auxiliaryRows, auxiliarySigns } = layout;
    for (let unknown = 0; unknown < primalCount; unknown++) {
      residual[unknown] = rightHandSide[unknown] - diagonal[unknown] * vector[unknown];
    }
    for (let row = primalCount; row < residual.length; row++) {
      residual[row] = rightHandSide[row] + rowShift * vector[row];
    }
    for (let auxiliary = 0; auxiliary < auxiliaryRows.length; auxiliary++) {
      const row = primalCount + auxiliaryRows[auxiliary];
      residual[row] -= auxiliarySigns[auxiliary] * vector[variableCount + auxiliary];
      residual[variableCount + auxiliary] -= auxiliarySigns[auxiliary] * vector[row];
    }
    subtractSymmetric(residual, vector, layout.hessian, this.curvature.hessian, 0);
    subtractSymmetric(residual, vector, layout.jacobian, this.jacobian, primalCount);
    const variableResidual = residual.subarray(0, variableCount);
    for (const term of this.curvature.terms) {
      addScaled(variableResidual, variableResidual, -term.sign * dot(term.vector, vector), term.vector);
    }
  }
}

/** target −= M·vector, for the symmetric M that has the given entries `rowOffset` rows further down. */
function subtractSymmetric(
  target: Float64Array,
  vector: Float64Array,
  { rows, columns }: Layout["jacobian"],
  values: Float64Array,
  rowOffset: number,
): void {
  for (let entry = 0; entry < rows.length; entry++) {
    const row = rows[entry] + rowOffset;
    const column = columns[entry];
    target[row] -= values[entry] * vector[column];
    if (row !== column) target[column] -= values[entry] * vector[row];
  }
}
