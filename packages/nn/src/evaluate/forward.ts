import type { Network } from "../graph/network.ts";
import { NetworkEvaluator } from "./network-evaluator.ts";

/** The network's outputs at one point, computed in float64 from the stored weights. */
export function forward(network: Network, input: ArrayLike<number>): Float64Array {
  return new NetworkEvaluator(network).forward(input);
}
