export { type OmltBounds, type ParseOmltBoundsOptions, parseOmltBounds } from "./bounds/parse-omlt-bounds.ts";
export { type Embedding, type EmbedOptions, embed, type Formulation } from "./embed/embed.ts";
export { createGrayBox, type GrayBox, type GrayBoxOptions } from "./gray-box/gray-box.ts";
export { type SupportedOperator, supportedOperators } from "./read/operators/registry.ts";
export { type ParseOnnxOptions, parseOnnx } from "./read/parse-onnx.ts";
export type { OnnxNetwork, OnnxTensorInfo } from "./read/signature.ts";
export { RuntimeUnavailableError } from "./runtime/runtime-error.ts";
export { type SerializeOnnxOptions, serializeOnnx } from "./write/serialize-onnx.ts";
