import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { filledIntegers, integers } from "../heap";
import { columns, entryCount, rows, size } from "../matrix";

// The neighbours of node i are neighbours[neighbourStart[i] .. neighbourStart[i + 1]), each once, never i.
export let neighbourStart = NO_INTEGERS;
export let neighbours = NO_INTEGERS;

/** Turns `count` lengths into `count + 1` start offsets. */
export function lengthsToStarts(lengths: Integers, count: i32): void {
  let total = 0;
  for (let index = 0; index < count; index++) {
    const length = lengths[index];
    lengths[index] = total;
    total += length;
  }
  lengths[count] = total;
}

export function buildGraph(): void {
  const start = filledIntegers(size + 2, 0);
  // Filling moves each cursor to the end of its list, which is where `start` needs it.
  const cursor = start.from(1);
  for (let entry = 0; entry < entryCount; entry++) {
    const row = rows[entry];
    const column = columns[entry];
    if (row === column) continue;
    cursor[row] += 1;
    cursor[column] += 1;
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
  neighbourStart = start;
  neighbours = list;
  removeDuplicates(start, list);
}

function removeDuplicates(start: Integers, list: Integers): void {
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
