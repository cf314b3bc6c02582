import { NO_INTEGERS, NO_REALS } from "@nadir/kernels/assembly/arrays";
import { heapTop, integers, reals, reserve } from "./heap";

// The caller's triplets. The host fills the arrays and has checked the indices.
export let size = 0;
export let entryCount = 0;
export let rows = NO_INTEGERS;
export let columns = NO_INTEGERS;
export let values = NO_REALS;
/** The right-hand side going in, the solution coming out. */
export let vector = NO_REALS;

export function createMatrix(dimension: i32, triplets: i32): void {
  size = dimension;
  entryCount = triplets;
  // A guess at what the analysis needs, to grow the memory in one step.
  reserve(min<u64>((heapTop() as u64) + 200 * (size as u64) + 64 * (entryCount as u64), 1 << 30));
  rows = integers(entryCount);
  columns = integers(entryCount);
  values = reals(entryCount);
  vector = reals(size);
}
