// One instance of this module holds one matrix and its factorization.
import { buildAssemblyMaps } from "./analysis/assembly-maps";
import { buildAssemblyTree } from "./analysis/assembly-tree";
import { buildEliminationTree } from "./analysis/elimination-tree";
import { buildGraph } from "./analysis/graph";
import { orderByMinimumDegree } from "./analysis/minimum-degree";
import { heapTop, integers, releaseTo } from "./heap";
import { size } from "./matrix";
import { createScaling } from "./numeric/equilibrate";
import { createFronts } from "./numeric/multifrontal";
import { createPivots } from "./numeric/pivots";
import { createRefinement } from "./numeric/refine";
import { createRounding } from "./numeric/rounding";
import { createSubstitution } from "./numeric/substitute";

export { frontCount } from "./analysis/assembly-tree";
export { columns, createMatrix, rows, values, vector } from "./matrix";
export { equilibrate } from "./numeric/equilibrate";
export { delayCount, factorEntries, factorFronts, largestFront, strandedCount } from "./numeric/multifrontal";
export { growthAtZero, negativeCount, pairCount, zeroCount } from "./numeric/pivots";
export { solveAndRefine } from "./numeric/refine";
export { substitute } from "./numeric/substitute";

/** The symbolic phase. Of the values it asks only which diagonal entries are zero. */
export function plan(): void {
  const order = integers(size);
  buildGraph();
  const mark = heapTop();
  orderByMinimumDegree(order);
  releaseTo(mark);
  buildEliminationTree(order);
  buildAssemblyTree(order);
  buildAssemblyMaps();
  createScaling();
  createRounding();
  createPivots();
  createSubstitution();
  createRefinement();
  createFronts();
}

// Exported only to keep them from being inlined. An optimized function is used from its next call on, so the
// body of a long loop must be a function of its own.
export { multiplyTile } from "@nadir/kernels/assembly/multiply-tile";
export { placeRow } from "./analysis/assembly-maps";
export { addRow } from "./analysis/elimination-tree";
export { eliminate } from "./analysis/minimum-degree";
export { processFront } from "./numeric/multifrontal";
