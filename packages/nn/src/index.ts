export { forward } from "./evaluate/forward.ts";
export { type Activation, type Layer, multilayerPerceptron } from "./graph/multilayer-perceptron.ts";
export type { Network } from "./graph/network.ts";
export * from "./train/index.ts";
