import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { heapTop, releaseTo, unclearedIntegers } from "@nadir/kernels/assembly/heap";
import { Graph } from "../analysis/graph";
import { Matrix } from "../matrix";
import { findCoupling, orderByBlocks } from "./blocks";
import { orderByDissection } from "./dissection/nested-dissection";
import { orderByMinimumDegree } from "./minimum-degree";
import { expandPairs, findPairs } from "./pairs";

/** In the order of `ORDERING_METHODS` in src/ordering.ts. */
export enum Method {
  Automatic,
  MinimumDegree,
  NestedDissection,
}

// The operations of one factorization, per node and edge end of the graph, from which another order may repay its search.
const WORTH_PAIRING: f64 = 300;
const WORTH_DISSECTING: f64 = 1000;
/** An order without pairs does not foresee its delays, so one with pairs wins up to this multiple of its work. */
const DELAY_ALLOWANCE: f64 = 1.5;

/** Writes the order of the rows, and marks in the cleared `opensPair` where it expects 2×2 pivots. */
export function chooseOrder(
  matrix: Matrix,
  graph: Graph,
  method: Method,
  blockOf: Integers,
  order: Integers,
  opensPair: Integers,
): void {
  const usesBlocks = method === Method.Automatic && blockOf !== NO_INTEGERS;
  const work = usesBlocks ? tryBlocks(graph, blockOf, order) : orderByMinimumDegree(graph, order);
  if (method === Method.MinimumDegree) return;
  if (method === Method.Automatic && work <= WORTH_PAIRING * extent(graph)) return;
  const scratch = heapTop();
  const pairs = findPairs(matrix, graph);
  const nodeOrder = unclearedIntegers(pairs.graph.size);
  const pairedWork = pairs.graph.size < graph.size ? orderByMinimumDegree(pairs.graph, nodeOrder) : Infinity;
  if (pairedWork <= DELAY_ALLOWANCE * work) {
    tryDissection(pairs.graph, method, nodeOrder, pairedWork);
    expandPairs(pairs, nodeOrder, order, opensPair);
  } else {
    tryDissection(graph, method, order, work);
  }
  releaseTo(scratch);
}

/** Orders by blocks, or across them if that takes less, as it may where they are few and tightly coupled. Returns the work. */
function tryBlocks(graph: Graph, blockOf: Integers, order: Integers): f64 {
  const scratch = heapTop();
  let work = orderByBlocks(graph, findCoupling(graph, blockOf), order);
  if (work > WORTH_PAIRING * extent(graph)) {
    const across = unclearedIntegers(graph.size);
    const workAcross = orderByMinimumDegree(graph, across);
    if (workAcross < work) memory.copy(changetype<usize>(order), changetype<usize>(across), 4 * graph.size);
    work = min(work, workAcross);
  }
  releaseTo(scratch);
  return work;
}

/** Replaces an `order` that takes `work` by a nested dissection, if that is asked for or takes less. */
function tryDissection(graph: Graph, method: Method, order: Integers, work: f64): void {
  const isRequired = method === Method.NestedDissection;
  if (!isRequired && work <= WORTH_DISSECTING * extent(graph)) return;
  const dissected = unclearedIntegers(graph.size);
  if (orderByDissection(graph, dissected) < work || isRequired) {
    memory.copy(changetype<usize>(order), changetype<usize>(dissected), 4 * graph.size);
  }
}

/** What the time of an ordering is proportional to. */
function extent(graph: Graph): f64 {
  return (graph.size as f64) + (graph.neighbourStart[graph.size] as f64);
}
