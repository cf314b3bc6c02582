// The module's side of host/team.ts. Every thread has an instance of its own, and so its own globals, over one memory.
// A module that shares out work calls `makeRoomForThreads`, and exports `enlist` and `runPart(kind, job, part)`.
import { SCRATCH_END } from "../src/scratch-layout";
import { useScratchAt } from "./gemm";
import { startHeapAt } from "./heap";

/**
 * Has `runPart` called once for each part, in rising order but on any threads, and returns when all are done.
 * A part must not allocate, share out work, or write what another part uses.
 */
export declare function shareOut(kind: i32, job: usize, parts: i32): void;

/** Puts the heap after each thread's scratch. Call it before the first allocation. */
export function makeRoomForThreads(threads: i32): void {
  startHeapAt(threads * SCRATCH_END);
}

/** Makes this instance that of a helper. They count from 1. */
export function enlist(thread: i32): void {
  useScratchAt(thread * SCRATCH_END);
}
