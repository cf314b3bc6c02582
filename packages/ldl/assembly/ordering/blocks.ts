// Orders a block-arrow matrix one block at a time. Each becomes a subtree of fronts, whose last contribution is its
// Schur complement on the coupling rows. No step looks at another block, so the cost is in proportion to their number.
import { Integers } from "@nadir/kernels/assembly/arrays";
import {
  create,
  filledIntegers,
  heapTop,
  integers,
  releaseTo,
  unclearedIntegers,
} from "@nadir/kernels/assembly/heap";
import { Graph } from "../analysis/graph";
import { lengthsToStarts } from "../indices";
import { addToGroup } from "./contraction";
import { collectPiece } from "./dissection/nested-dissection";
import { SEPARATOR } from "./dissection/refinement";
import { orderInStages } from "./minimum-degree";

/** Marks as `SEPARATOR` the coupling rows: those with a neighbour in a block of a higher number. */
function findCoupling(graph: Graph, blockOf: Integers): Integers {
  const side = integers(graph.size);
  for (let node = 0; node < graph.size; node++) {
    for (let at = graph.neighbourStart[node], end = graph.neighbourStart[node + 1]; at < end; at++) {
      if (blockOf[graph.neighbours[at]] > blockOf[node]) side[node] = SEPARATOR;
    }
  }
  return side;
}

/** Orders each piece that the coupling rows leave, and then those. Returns the operations of factoring so. */
export function orderByBlocks(graph: Graph, blockOf: Integers, order: Integers): f64 {
  const scratch = heapTop();
  const side = findCoupling(graph, blockOf);
  const placeOf = filledIntegers(graph.size, -1);
  const nodes = unclearedIntegers(graph.size);
  const groupOf = unclearedIntegers(graph.size);
  let work: f64 = 0;
  let ordered = 0;
  let pieceCount = 0;
  for (let seed = 0; seed < graph.size; seed++) {
    if (side[seed] === SEPARATOR || placeOf[seed] >= 0) continue;
    const size = collectPiece(graph, side, seed, nodes, placeOf);
    if (size === 1) order[ordered] = seed;
    else work += orderPiece(graph, nodes, size, placeOf, order.from(ordered));
    for (let place = 0; place < size; place++) groupOf[nodes[place]] = pieceCount;
    ordered += size;
    pieceCount++;
  }
  let groupCount = pieceCount;
  for (let node = 0, step = ordered; node < graph.size; node++) {
    if (side[node] !== SEPARATOR) continue;
    nodes[groupCount] = node;
    groupOf[node] = groupCount++;
    order[step++] = node;
  }

  // One node stands for each piece and goes first, which joins the rows that the piece touches.
  const coupling = mergePieces(graph, order, groupOf, groupCount, pieceCount);
  const stage = filledIntegers(groupCount, 1);
  stage.fill(pieceCount, 0);
  const groupOrder = unclearedIntegers(groupCount);
  work += orderInStages(coupling, stage, groupOrder);
  for (let step = 0; step < groupCount; step++) {
    if (groupOrder[step] >= pieceCount) order[ordered++] = nodes[groupOrder[step]];
  }
  releaseTo(scratch);
  return work;
}

/** Orders the first `size` of `nodes` in sight of the coupling rows that they touch. */
export function orderPiece(
  graph: Graph,
  nodes: Integers,
  size: i32,
  placeOf: Integers,
  order: Integers,
): f64 {
  const scratch = heapTop();
  const piece = extractWithHalo(graph, nodes, size, placeOf);
  const stage = integers(piece.size);
  stage.from(size).fill(piece.haloSize, 1);
  const work = orderInStages(piece, stage, order);
  for (let step = 0; step < size; step++) order[step] = nodes[order[step]];
  for (let place = size; place < piece.size; place++) placeOf[nodes[place]] = -1;
  releaseTo(scratch);
  return work;
}

/** Appends the halo to `nodes`. Its lists are made from the piece's, as its own run through every block. */
function extractWithHalo(graph: Graph, nodes: Integers, size: i32, placeOf: Integers): Graph {
  const starts = graph.neighbourStart;
  const neighbours = graph.neighbours;
  let total = size;
  for (let place = 0; place < size; place++) {
    for (let at = starts[nodes[place]], end = starts[nodes[place] + 1]; at < end; at++) {
      if (placeOf[neighbours[at]] >= 0) continue;
      placeOf[neighbours[at]] = total;
      nodes[total++] = neighbours[at];
    }
  }
  const piece = create<Graph>();
  piece.size = total;
  piece.haloSize = total - size;
  piece.weight = unclearedIntegers(total);
  piece.hasDiagonal = unclearedIntegers(total);
  piece.neighbourStart = integers(total + 2);
  const cursor = piece.neighbourStart.from(1);
  for (let place = 0; place < total; place++) {
    const node = nodes[place];
    piece.weight[place] = graph.weight[node];
    piece.totalWeight += graph.weight[node];
    piece.hasDiagonal[place] = graph.hasDiagonal[node];
    if (place >= size) continue;
    cursor[place] = graph.degree(node);
    for (let at = starts[node], end = starts[node + 1]; at < end; at++) {
      const other = placeOf[neighbours[at]];
      if (other >= size) cursor[other] += 1;
    }
  }
  lengthsToStarts(cursor, total);
  const list = unclearedIntegers(cursor[total]);
  for (let place = 0; place < size; place++) {
    for (let at = starts[nodes[place]], end = starts[nodes[place] + 1]; at < end; at++) {
      const other = placeOf[neighbours[at]];
      list[cursor[place]] = other;
      cursor[place] += 1;
      if (other < size) continue;
      list[cursor[other]] = place;
      cursor[other] += 1;
    }
  }
  piece.neighbours = list;
  return piece;
}

/** The graph of the groups, of which the pieces come first. `members` lists the nodes group by group. */
function mergePieces(graph: Graph, members: Integers, groupOf: Integers, size: i32, pieceCount: i32): Graph {
  const merged = create<Graph>();
  merged.size = size;
  merged.totalWeight = graph.totalWeight;
  merged.weight = integers(size);
  merged.hasDiagonal = filledIntegers(size, 1);
  merged.neighbourStart = integers(size + 1);
  merged.edgeWeight = unclearedIntegers(graph.neighbourStart[graph.size]);
  merged.neighbours = unclearedIntegers(graph.neighbourStart[graph.size]);
  const placeOf = filledIntegers(size, -1);
  for (let at = 0, end = 0; at < graph.size; at++) {
    end = addToGroup(graph, members[at], groupOf, merged, placeOf, end);
    merged.neighbourStart[groupOf[members[at]] + 1] = end;
  }
  merged.weight.fill(pieceCount, 1);
  return merged;
}
