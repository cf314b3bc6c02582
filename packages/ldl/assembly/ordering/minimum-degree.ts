// Approximate minimum degree (Amestoy, Davis and Duff, 1996).
import { Integers } from "@nadir/kernels/assembly/arrays";
import { heapTop, integers, releaseTo, resizeLast } from "@nadir/kernels/assembly/heap";
import { Graph } from "../analysis/graph";
import { ABSORBED, createQuotientGraph, QuotientGraph } from "./quotient-graph";
import { createTwinTable, mergeTwins, TwinTable } from "./twins";

/** Writes an elimination order of the graph's nodes to `order`, and returns the operations of factoring in it. */
export function orderByMinimumDegree(graph: Graph, order: Integers): f64 {
  const scratch = heapTop();
  const work = orderInStages(graph, integers(graph.size), order);
  releaseTo(scratch);
  return work;
}

/** The same, but a node waits for those of a lower `stage` unless going sooner adds no fill. Overwrites `stage`. */
export function orderInStages(graph: Graph, stage: Integers, order: Integers): f64 {
  const scratch = heapTop();
  const twins = createTwinTable(graph.size);
  const quotient = createQuotientGraph(graph, stage, order);
  while (quotient.ordered < quotient.sparseCount) {
    const node = quotient.queue.removeLowest();
    if (stage[node] > quotient.openStage) openStageOf(quotient, node);
    else eliminate(quotient, twins, node);
  }
  const work = quotient.work;
  releaseTo(scratch);
  return work;
}

/** Queues by degree a node that has just left its waiting list, and the rest of that list. */
function openStageOf(quotient: QuotientGraph, first: i32): void {
  const queue = quotient.queue;
  quotient.openStage = quotient.stage[first];
  queue.add(first, quotient.degree[first]);
  const key = quotient.waitingKey + quotient.openStage;
  for (let node = queue.head[key]; node >= 0; node = queue.head[key]) {
    queue.remove(node);
    queue.add(node, quotient.degree[node]);
  }
}

/** The sum of the squares from 1 to `count`. */
function sumOfSquares(count: f64): f64 {
  return count * (count + 0.5) * (count + 1) * (1.0 / 3);
}

export function eliminate(quotient: QuotientGraph, twins: TwinTable, pivot: i32): void {
  const remainingBefore = quotient.remaining;
  appendToOrder(quotient, pivot);
  formElement(quotient, pivot);
  const members = quotient.list(pivot);
  const count = quotient.listLength[pivot];
  for (let at = 0; at < count; at++) measureElements(quotient, members[at], pivot);
  for (let at = 0; at < count; at++) updateVariable(quotient, twins, members[at], pivot);
  const weight = quotient.weight;
  for (let at = 0; at < count; at++) {
    if (weight[members[at]] !== 0) mergeTwins(quotient, twins, twins.bucketOf[members[at]]);
  }
  const degree = quotient.degree;
  const remaining = quotient.remaining;
  quotient.work += sumOfSquares(degree[pivot] + remainingBefore - remaining) - sumOfSquares(degree[pivot]);
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const node = members[at];
    const own = -weight[node];
    if (own === 0) continue;
    weight[node] = own;
    degree[node] = min(degree[node] + degree[pivot], remaining) - own;
    quotient.enqueue(node, degree[node]);
    members[kept++] = node;
  }
  quotient.listLength[pivot] = kept;
  quotient.poolEnd = quotient.listStart[pivot] + kept;
}

/** Gives the next steps to the members of a supervariable. */
function appendToOrder(quotient: QuotientGraph, node: i32): void {
  let member = node;
  do {
    quotient.order[quotient.ordered++] = member;
    member = quotient.nextMember[member];
  } while (member !== node);
  quotient.remaining -= abs(quotient.weight[node]);
  quotient.weight[node] = 0;
}

/** Replaces the pivot's list by the union of its variables and its elements, which it absorbs. */
function formElement(quotient: QuotientGraph, pivot: i32): void {
  const start = quotient.poolEnd;
  resizeLast(changetype<usize>(quotient.pool), 4 * ((start as u64) + quotient.size));
  const listLength = quotient.listLength;
  const list = quotient.list(pivot);
  const elements = quotient.elementCount[pivot];
  let total = collect(quotient, list.from(elements), listLength[pivot] - elements);
  for (let at = 0; at < elements; at++) {
    const element = list[at];
    total += collect(quotient, quotient.list(element), listLength[element]);
    quotient.visitor[element] = ABSORBED;
  }
  quotient.listStart[pivot] = start;
  listLength[pivot] = quotient.poolEnd - start;
  quotient.degree[pivot] = total;
}

/** Appends to the new element those variables that it lacks, and returns their weight. */
function collect(quotient: QuotientGraph, variables: Integers, count: i32): i32 {
  const weight = quotient.weight;
  const pool = quotient.pool;
  const queue = quotient.queue;
  let end = quotient.poolEnd;
  let total = 0;
  for (let at = 0; at < count; at++) {
    const node = variables[at];
    const own = weight[node];
    if (own <= 0) continue;
    total += own;
    weight[node] = -own;
    pool[end++] = node;
    queue.remove(node);
  }
  quotient.poolEnd = end;
  return total;
}

/** Takes the weight of a variable of the new element off the `outside` of its other elements. */
function measureElements(quotient: QuotientGraph, node: i32, pivot: i32): void {
  const visitor = quotient.visitor;
  const outside = quotient.outside;
  const degree = quotient.degree;
  const list = quotient.list(node);
  const own = -quotient.weight[node];
  for (let at = 0, count = quotient.elementCount[node]; at < count; at++) {
    const element = list[at];
    const last = visitor[element];
    if (last === ABSORBED) continue;
    outside[element] = (last === pivot ? outside[element] : degree[element]) - own;
    visitor[element] = pivot;
  }
}

/** Prunes the list of a variable of the new element, and bounds its degree outside that element. */
function updateVariable(quotient: QuotientGraph, twins: TwinTable, node: i32, pivot: i32): void {
  const visitor = quotient.visitor;
  const outside = quotient.outside;
  const weight = quotient.weight;
  const list = quotient.list(node);
  const elements = quotient.elementCount[node];
  let kept = 0;
  let external: i64 = 0;
  let hash = 0;
  for (let at = 0; at < elements; at++) {
    const element = list[at];
    if (outside[element] === 0) visitor[element] = ABSORBED;
    if (visitor[element] === ABSORBED) continue;
    external += outside[element];
    hash += element;
    list[kept++] = element;
  }
  const keptElements = kept;
  for (let at = elements, end = quotient.listLength[node]; at < end; at++) {
    const other = list[at];
    if (weight[other] <= 0) continue;
    external += weight[other];
    hash += other;
    list[kept++] = other;
  }
  const degree = quotient.degree;
  if (kept === 0 && node < quotient.haloStart) {
    // With no neighbour outside the element, it follows the pivot without fill.
    degree[pivot] += weight[node];
    appendToOrder(quotient, node);
    return;
  }
  degree[node] = min<i64>(degree[node], external) as i32;
  // There is room: the list has just lost the pivot or one of the pivot's elements.
  list[kept] = list[keptElements];
  list[keptElements] = pivot;
  quotient.elementCount[node] = keptElements + 1;
  quotient.listLength[node] = kept + 1;
  twins.add(node, hash);
}
