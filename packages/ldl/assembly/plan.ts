import { NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { buildAssemblyMaps } from "./analysis/assembly-maps";
import { buildAssemblyTree, frontCount, originalIndex } from "./analysis/assembly-tree";
import { buildEliminationTree } from "./analysis/elimination-tree";
import { buildGraph } from "./analysis/graph";
import { orderByMinimumDegree } from "./analysis/minimum-degree";
import { filledIntegers, heapTop, integers, releaseTo } from "./heap";
import { size } from "./matrix";
import { createScaling } from "./numeric/equilibrate";
import { createFronts, frontAt } from "./numeric/multifrontal";
import { createPivots, partner } from "./numeric/pivots";
import { createRefinement } from "./numeric/refine";
import { createRounding } from "./numeric/rounding";
import { createSubstitution } from "./numeric/substitute";

let order = NO_INTEGERS;
/** Nonzero at the first step of a 2×2 pivot, whose two steps must share a front. */
let opensPair = NO_INTEGERS;
/** Everything above this address follows from the order. */
let planStart: usize = 0;

/** The symbolic phase. Of the values it asks only which diagonal entries are zero. */
export function plan(): void {
  order = integers(size);
  opensPair = filledIntegers(size, 0);
  buildGraph();
  planStart = heapTop();
  orderByMinimumDegree(order);
  layOut();
}

/**
 * Plans anew along the pivots of the latest factorization, which must have eliminated every variable. While
 * that order stays stable, later factorizations neither search nor delay.
 */
export function adoptPivotOrder(): void {
  let step = 0;
  for (let index = 0; index < frontCount; index++) {
    const front = frontAt(index);
    const variables = front.variables;
    for (let at = 0; at < front.eliminated; at++, step++) {
      order[step] = originalIndex[variables[at]];
      opensPair[step] = i32(at + 1 < front.eliminated && partner[variables[at]] === variables[at + 1]);
    }
  }
  layOut();
}

function layOut(): void {
  releaseTo(planStart);
  buildEliminationTree(order);
  buildAssemblyTree(order, opensPair);
  buildAssemblyMaps();
  createScaling();
  createRounding();
  createPivots();
  createSubstitution();
  createRefinement();
  createFronts();
}
