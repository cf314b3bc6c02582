// One instance of this module holds one matrix and its factorization. src/engine.ts describes these exports.

export { integers, reals } from "@nadir/kernels/assembly/heap";
export { enlist, makeRoomForThreads } from "@nadir/kernels/assembly/team";
export {
  adoptPivotOrder,
  busyThreads,
  factorLdl,
  planLdl,
  scaleAfresh,
  scaleAsBefore,
  solveLdl,
  solveLdlRefined,
} from "./ldl";
export { factorLu, loadLu, planLu, recordCount, refactorLu } from "./lu/factor";
export { solveLu, solveLuTransposed } from "./lu/solve";
export { columnsOf, createMatrix, rowsOf, valuesOf } from "./matrix";
export { runPart } from "./numeric/run-part";
export {
  createTally,
  delayCount,
  factorEntries,
  frontCount,
  growthAtZero,
  largestFront,
  negativeCount,
  pairCount,
  strandedCount,
  zeroCount,
} from "./numeric/tally";

// The rest are exported only to keep them from being inlined. V8 runs optimized code from a function's next call on,
// so the body of a long loop must be a function of its own.

export { multiplyTile } from "@nadir/kernels/assembly/multiply-tile";
export { countEntries, placeRow, sortEntries } from "./analysis/assembly-maps";
export { addRow } from "./analysis/elimination-tree";
export { factorColumn, refactorColumn } from "./lu/factor";
export { subtractColumn } from "./lu/records";
export { processFront } from "./numeric/multifrontal";
export { backward, forward } from "./numeric/substitute";
export { orderPiece } from "./ordering/blocks";
export { addToGroup } from "./ordering/contraction";
export { collectPiece, extractPiece } from "./ordering/dissection/nested-dissection";
export { moveTowards } from "./ordering/dissection/refinement";
export { matchHeavyEdges, tryGrowing } from "./ordering/dissection/separator";
export { eliminate } from "./ordering/minimum-degree";
