// The last block of the heap. Factored fronts fill it from the bottom, and the stack of contribution blocks
// from the top. It is kept between factorizations, and grows only when delayed pivots make the two meet.
import { Reals } from "@nadir/kernels/assembly/arrays";
import { HEAP_LIMIT, heapTop, reserve } from "../heap";

export let factorEnd: usize = 0;
let stackTop: usize = 0;
let bottom: usize = 0;
let end: usize = 0;

export function createArena(bytes: u64): void {
  bottom = heapTop();
  reserve((bottom as u64) + bytes);
  end = ((bottom as u64) + bytes) as usize;
}

export function emptyArena(): void {
  factorEnd = bottom;
  stackTop = end;
}

/** Makes `bytes` free between the factor and the stack, which may move. */
export function makeRoom(bytes: u64): void {
  if (((stackTop - factorEnd) as u64) >= bytes) return;
  const needed = (end as u64) + bytes - ((stackTop - factorEnd) as u64);
  const generous = min(needed + (((end - bottom) >> 2) as u64), HEAP_LIMIT);
  const newEnd = (max(needed, generous) + 7) & ~7;
  reserve(newEnd);
  const newTop = (newEnd as usize) - (end - stackTop);
  memory.copy(newTop, stackTop, end - stackTop);
  stackTop = newTop;
  end = newEnd as usize;
}

export function keepFactorUpTo(address: usize): void {
  factorEnd = address;
}

export function triangle(size: i32): i32 {
  return (size * (size + 1)) >> 1;
}

export function push(count: i32): Reals {
  stackTop -= (count as usize) << 3;
  return changetype<Reals>(stackTop);
}

/** The block stays readable until the next push. */
export function pop(count: i32): Reals {
  const block = changetype<Reals>(stackTop);
  stackTop += (count as usize) << 3;
  return block;
}
