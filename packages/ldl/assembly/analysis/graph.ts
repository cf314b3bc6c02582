import { Integers } from "@nadir/kernels/assembly/arrays";
import { create, filledIntegers, integers } from "@nadir/kernels/assembly/heap";
import { lengthsToStarts } from "../indices";
import { Matrix } from "../matrix";

/** The pattern of A + Aᵀ, or a graph made from it whose nodes stand for groups of rows. */
@unmanaged
export class Graph {
  size: i32;
  /** Node i has the neighbours from neighbourStart[i] up to neighbourStart[i + 1]: each once, and never i. */
  neighbourStart: Integers;
  neighbours: Integers;
  /** How many edges each place in `neighbours` stands for. Absent where that is always one. */
  edgeWeight: Integers;
  /** How many rows each node stands for. */
  weight: Integers;
  totalWeight: i32;
  /** Whether a node had a nonzero diagonal when the graph was built. Absent in the pieces of a dissection. */
  hasDiagonal: Integers;
  /** So many nodes at the end are not to be ordered. They only add to the degrees of the others. */
  haloSize: i32;

  @inline
  degree(node: i32): i32 {
    return this.neighbourStart[node + 1] - this.neighbourStart[node];
  }

  /** A node of a higher degree is dense: an ordering would scan it at nearly every step, so it goes last instead. */
  get denseLimit(): i32 {
    return max(16, (10 * sqrt(this.totalWeight as f64)) as i32);
  }
}

export function buildGraph(matrix: Matrix): Graph {
  const size = matrix.size;
  const entryCount = matrix.entryCount;
  const rows = matrix.rows;
  const columns = matrix.columns;
  const values = matrix.values;
  const hasDiagonal = integers(size);
  const start = integers(size + 2);
  // Filling moves each cursor to the end of its list, which is where `start` needs it.
  const cursor = start.from(1);
  for (let entry = 0; entry < entryCount; entry++) {
    const row = rows[entry];
    const column = columns[entry];
    if (row !== column) {
      cursor[row] += 1;
      cursor[column] += 1;
    } else if (values[entry] !== 0) {
      hasDiagonal[row] = 1;
    }
  }
  lengthsToStarts(cursor, size);
  const list = integers(cursor[size]);
  for (let entry = 0; entry < entryCount; entry++) {
    const row = rows[entry];
    const column = columns[entry];
    if (row === column) continue;
    list[cursor[row]] = column;
    list[cursor[column]] = row;
    cursor[row] += 1;
    cursor[column] += 1;
  }
  removeDuplicates(size, start, list);
  const graph = create<Graph>();
  graph.size = size;
  graph.neighbourStart = start;
  graph.neighbours = list;
  graph.weight = filledIntegers(size, 1);
  graph.totalWeight = size;
  graph.hasDiagonal = hasDiagonal;
  return graph;
}

function removeDuplicates(size: i32, start: Integers, list: Integers): void {
  const seenBy = filledIntegers(size, -1);
  let kept = 0;
  for (let node = 0; node < size; node++) {
    const first = start[node];
    const end = start[node + 1];
    start[node] = kept;
    for (let at = first; at < end; at++) {
      const other = list[at];
      if (seenBy[other] === node) continue;
      seenBy[other] = node;
      list[kept++] = other;
    }
  }
  start[size] = kept;
}
