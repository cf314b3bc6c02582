import { Integers } from "@nadir/kernels/assembly/arrays";
import { create, filledIntegers, integers } from "@nadir/kernels/assembly/heap";
import { Graph } from "../analysis/graph";
import { createQueue, DegreeQueue } from "./degree-queue";

/**
 * A graph partway through elimination. A node is a variable until it is eliminated, and then an element: the clique
 * that its elimination made. A variable's list holds its elements and then its variables; an element's list holds its
 * variables. Variables with equal lists are merged into one supervariable.
 */
@unmanaged
export class QuotientGraph {
  size: i32;
  /** The nodes from here on are the graph's halo, and stay variables. */
  haloStart: i32;
  /** Holds every list. It is the heap's last block, so that it can grow in place. */
  pool: Integers;
  poolEnd: i32;
  listStart: Integers;
  listLength: Integers;
  elementCount: Integers;
  /** How many variables a supervariable stands for; negated while it is in the new element, 0 once it is gone. */
  weight: Integers;
  /** A variable's approximate external degree, or an element's total weight. */
  degree: Integers;
  /** The pivot for which an element's `outside` was computed, or ABSORBED. */
  visitor: Integers;
  /** An element's weight outside the new element. */
  outside: Integers;
  /** Links the members of each supervariable in a ring. */
  nextMember: Integers;
  queue: DegreeQueue;
  /** The result: `ordered` nodes so far, and the dense rows from `sparseCount` on. */
  order: Integers;
  ordered: i32;
  sparseCount: i32;
  /** The weight of the variables that are left, without the dense rows. */
  remaining: i32;
  /** The sum of the squared column counts of L so far, without the dense rows. */
  work: f64;
  /** A variable waits until all of lower stages are gone, under the key `waitingKey` + its stage. */
  stage: Integers;
  openStage: i32;
  waitingKey: i32;

  @inline
  enqueue(node: i32, degree: i32): void {
    const stage = this.stage[node];
    this.queue.add(node, stage > this.openStage ? this.waitingKey + stage : degree);
  }

  @inline
  list(node: i32): Integers {
    return this.pool.from(this.listStart[node]);
  }
}

/** The `visitor` of an element that has become part of a later one. */
export const ABSORBED = -2;

export const LAST_STAGE = 48;

export function createQuotientGraph(graph: Graph, stage: Integers, order: Integers): QuotientGraph {
  const size = graph.size;
  const quotient = create<QuotientGraph>();
  quotient.size = size;
  quotient.haloStart = size - graph.haloSize;
  quotient.order = order;
  quotient.queue = createQueue(size, graph.totalWeight + LAST_STAGE);
  quotient.stage = stage;
  quotient.waitingKey = graph.totalWeight;
  quotient.listStart = integers(size);
  quotient.listLength = integers(size);
  quotient.elementCount = integers(size);
  quotient.weight = integers(size);
  quotient.degree = integers(size);
  quotient.visitor = filledIntegers(size, -1);
  quotient.outside = integers(size);
  quotient.nextMember = integers(size);
  quotient.pool = integers(graph.neighbourStart[size]);
  setAsideDenseRows(quotient, graph);
  for (let node = 0; node < size; node++) {
    if (quotient.weight[node] !== 0) addVariable(quotient, graph, node);
  }
  return quotient;
}

function setAsideDenseRows(quotient: QuotientGraph, graph: Graph): void {
  const limit = graph.denseLimit;
  let sparseCount = quotient.haloStart;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (graph.degree(node) <= limit) quotient.weight[node] = graph.weight[node];
    else if (node < quotient.haloStart) quotient.order[--sparseCount] = node;
    quotient.remaining += quotient.weight[node];
  }
  quotient.sparseCount = sparseCount;
}

/**
 * A zero diagonal is no pivot until a neighbour's elimination fills it, so such a variable starts at the cost
 * of a 2×2 pivot with its cheapest neighbour. It gets its true degree as soon as a neighbour is eliminated.
 */
function addVariable(quotient: QuotientGraph, graph: Graph, node: i32): void {
  const total = graph.totalWeight;
  const neighbourStart = graph.neighbourStart;
  const neighbours = graph.neighbours;
  const weight = quotient.weight;
  const list = quotient.pool.from(quotient.poolEnd);
  let length = 0;
  let degree = 0;
  let cheapest = total;
  for (let at = neighbourStart[node], end = neighbourStart[node + 1]; at < end; at++) {
    const other = neighbours[at];
    if (weight[other] === 0) continue;
    list[length++] = other;
    degree += weight[other];
    cheapest = min(cheapest, neighbourStart[other + 1] - neighbourStart[other]);
  }
  quotient.listStart[node] = quotient.poolEnd;
  quotient.poolEnd += length;
  quotient.listLength[node] = length;
  quotient.degree[node] = degree;
  quotient.nextMember[node] = node;
  quotient.enqueue(node, graph.hasDiagonal[node] ? degree : min(total, degree + cheapest));
}
