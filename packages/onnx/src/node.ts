export { readOmltBounds } from "./bounds/read-omlt-bounds.ts";
export { readOnnx } from "./files/read-onnx.ts";
export { type WriteOnnxOptions, writeOnnx } from "./files/write-onnx.ts";
