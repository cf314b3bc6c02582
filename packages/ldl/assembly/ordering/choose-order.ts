import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { heapTop, releaseTo, unclearedIntegers } from "@nadir/kernels/assembly/heap";
import { Graph } from "../analysis/graph";
import { Matrix } from "../matrix";
import { orderByBlocks } from "./blocks";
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
/** Where blocks beat minimum degree, most of the work is their Schur complements, which no other order saves. */
const WORTH_LEAVING_BLOCKS: f64 = 5000;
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
  let work = usesBlocks ? orderByBlocks(graph, blockOf, order) : orderByMinimumDegree(graph, order);
  if (usesBlocks && work > WORTH_PAIRING * extent(graph)) {
    // An order across the blocks may take less where they are few and tightly coupled.
    const workAcross = tryMinimumDegree(graph, order, work);
    if (work <= min(workAcross, WORTH_LEAVING_BLOCKS * extent(graph))) return;
    work = min(work, workAcross);
  }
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

/** Replaces an `order` that takes `work` by one of minimum degree, if that takes less. Returns what the latter takes. */
function tryMinimumDegree(graph: Graph, order: Integers, work: f64): f64 {
  const scratch = heapTop();
  const other = unclearedIntegers(graph.size);
  const otherWork = orderByMinimumDegree(graph, other);
  if (otherWork < work) memory.copy(changetype<usize>(order), changetype<usize>(other), 4 * graph.size);
  releaseTo(scratch);
  return otherWork;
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
