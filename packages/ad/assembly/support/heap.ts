import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { MOST_ENTRIES } from "../../src/engine/protocol";
import { tooLarge } from "../host";

/** One page short of 4 GiB, so that every end address fits 32 bits. */
const HEAP_LIMIT: u64 = 0xffff0000;

let top: usize = (__heap_base + 7) & ~7;
/** Memory from here on has never been used, so it is still zero and costs nothing. */
let untouched: usize = 0;

export function checkSize(entries: i64): void {
  if (entries > MOST_ENTRIES) tooLarge();
}

/** The first free address. Scratch arrays are freed last in, first out, by `releaseTo`. */
export function heapTop(): usize {
  return top;
}

export function releaseTo(address: usize): void {
  untouched = max(untouched, top);
  top = address;
}

/** The block is zeroed. */
export function allocate(bytes: u64): usize {
  const address = top;
  const end = ((address as u64) + bytes + 7) & ~7;
  if (end > HEAP_LIMIT) tooLarge();
  const missing = (((end + 0xffff) >> 16) as i32) - memory.size();
  if (missing > 0 && memory.grow(max(missing, memory.size() >> 1)) < 0 && memory.grow(missing) < 0)
    tooLarge();
  top = end as usize;
  if (address < untouched) memory.fill(address, 0, min(top, untouched) - address);
  return address;
}

export function create<Record>(): Record {
  return changetype<Record>(allocate(offsetof<Record>()));
}

export function integers(count: i32): Integers {
  return changetype<Integers>(allocate((count as u64) << 2));
}

export function reals(count: i32): Reals {
  return changetype<Reals>(allocate((count as u64) << 3));
}

export function copyReals(target: Reals, source: Reals, count: i32): void {
  memory.copy(target.address(0), source.address(0), (count as usize) << 3);
}
