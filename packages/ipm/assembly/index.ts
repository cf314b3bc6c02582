// The loops of one iteration. They are WebAssembly because a short solve would otherwise spend most of its
// time waiting for the JavaScript compiler. src/memory/loops.ts says what each does.
export { allocate, heapTop, releaseTo } from "@nadir/kernels/assembly/heap";
export * from "./auxiliaries";
export * from "./blocks";
export * from "./bounds";
export * from "./setup";
export * from "./sparse";
export * from "./vectors";
