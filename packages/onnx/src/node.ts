export { readOnnx } from "./files/read-onnx.ts";
export { type WriteOnnxOptions, writeOnnx } from "./files/write-onnx.ts";
