import { NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { filledIntegers, integers } from "../heap";

// One doubly linked list per key. The first node of the list for key k has previous = ~k.
let head = NO_INTEGERS;
let next = NO_INTEGERS;
let previous = NO_INTEGERS;
let lowestKey = 0;

/** Holds nodes below `size` under keys up to `size`. */
export function createQueue(size: i32): void {
  head = filledIntegers(size + 1, -1);
  next = integers(size);
  previous = integers(size);
  lowestKey = size;
}

export function enqueue(node: i32, key: i32): void {
  const first = head[key];
  next[node] = first;
  previous[node] = ~key;
  if (first >= 0) previous[first] = node;
  head[key] = node;
  lowestKey = min(lowestKey, key);
}

export function dequeue(node: i32): void {
  const before = previous[node];
  const after = next[node];
  if (after >= 0) previous[after] = before;
  if (before >= 0) next[before] = after;
  else head[~before] = after;
}

export function dequeueLowest(): i32 {
  while (head[lowestKey] < 0) lowestKey++;
  const node = head[lowestKey];
  dequeue(node);
  return node;
}
