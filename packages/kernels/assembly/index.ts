// Exported only to keep them from being inlined. V8 optimizes a hot function for its next call, never during
// one, so each hot loop must live in a function that is called often.
export { adamChunk, adamStep } from "./adam-step";
export { axpy } from "./axpy";
export { allocateUncleared, heapTop, releaseTo, reserve } from "./heap";
export { multiplyTile } from "./multiply-tile";
export { packPanelF32, packPanelF64 } from "./pack-panel";
export {
  gemm,
  gemmF32,
  gemv,
  gemvF32,
  gemvTransposed,
  gemvTransposedF32,
  prepareProducts,
  runPart,
  updateLower,
  updateLowerRowMajor,
} from "./products";
export { addFourRowsF32, addFourRowsF64, dotFourRowsF32, dotFourRowsF64 } from "./row-kernels";
export { sigmoid, tanh } from "./saturating";
export {
  addBand,
  addOuterProducts,
  addPart,
  addTerms,
  combineRows,
  multiplyRows,
  sumTile,
} from "./sparse-rows";
export { enlist } from "./team";
