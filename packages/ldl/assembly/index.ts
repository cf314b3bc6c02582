// One instance of this module holds one matrix and its factorization.

// Exported only to keep them from being inlined. An optimized function is used from its next call on, so the
// body of a long loop must be a function of its own.
export { multiplyTile } from "@nadir/kernels/assembly/multiply-tile";
export { countEntries, placeRow, sortEntries } from "./analysis/assembly-maps";
export { frontCount } from "./analysis/assembly-tree";
export { addRow } from "./analysis/elimination-tree";
export { eliminate } from "./analysis/minimum-degree";
export { factorColumn, factorLu, planLu, refactorColumn, refactorLu, scaleRows } from "./lu/factor";
export { recordCount, subtractFromWork } from "./lu/factors";
export { solveLu, solveLuTransposed } from "./lu/solve";
export { columns, createMatrix, rows, values, vector } from "./matrix";
export { applyScaling, equilibrate } from "./numeric/equilibrate";
export {
  delayCount,
  factorEntries,
  factorFronts,
  largestFront,
  processFront,
  strandedCount,
} from "./numeric/multifrontal";
export { growthAtZero, negativeCount, pairCount, zeroCount } from "./numeric/pivots";
export { solveAndRefine } from "./numeric/refine";
export { substitute } from "./numeric/substitute";
export { adoptPivotOrder, plan } from "./plan";
