import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { SCRATCH_END } from "@nadir/kernels/src/scratch-layout";

/** Supplied by the host, where it throws. */
declare function outOfMemory(bytes: f64): void;

/** One page short of 4 GiB, so that every end address fits 32 bits. */
export const HEAP_LIMIT: u64 = 0xffff0000;

// The dense kernels pack their operands at fixed addresses below this. All static data precedes them.
let top: usize = SCRATCH_END;

/** The first free address. Blocks are freed last in, first out, by `releaseTo`. */
export function heapTop(): usize {
  return top;
}

export function releaseTo(address: usize): void {
  top = address;
}

/** Makes all addresses below `end` usable. Growing is slow and untouched pages are free, so it overshoots. */
export function reserve(end: u64): void {
  const pages = memory.size();
  if (end <= (pages as u64) << 16) return;
  if (end > HEAP_LIMIT) outOfMemory(end as f64);
  const needed = ((end + 0xffff) >> 16) as i32;
  const generous = min(needed + (needed >> 1), (HEAP_LIMIT >> 16) as i32);
  if (memory.grow(generous - pages) < 0 && memory.grow(needed - pages) < 0) outOfMemory(end as f64);
}

export function allocate(bytes: u64): usize {
  const address = top;
  const end = ((address as u64) + bytes + 15) & ~15;
  reserve(end);
  top = end as usize;
  return address;
}

export function integers(count: i64): Integers {
  return changetype<Integers>(allocate(count << 2));
}

export function filledIntegers(count: i32, value: i32): Integers {
  const array = integers(count);
  array.fill(count, value);
  return array;
}

export function reals(count: i64): Reals {
  return changetype<Reals>(allocate(count << 3));
}
