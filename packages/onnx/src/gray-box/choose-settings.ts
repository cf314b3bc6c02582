import type { Network } from "@nadir/nn";
import type { Precision } from "@nadir/nn/graph";
import type { RuntimeName } from "../runtime/runtime.ts";

/** In multiply-adds of one tangent sweep. Below this, float64 costs under a millisecond. */
const float32Work = 1e7;
/** Below this, waking other threads costs more than they save. */
const threadedWork = 1e8;
/** Below this many parameters, a copy of the weights in the runtime is cheap and saves a little in each sweep. */
const lentParameters = 2e6;
const float64Devices = new Set(["cpu", "wasm", "cuda"]);

/** Only the native runtime's CPU reads the host's memory in place. */
export function shouldLendWeights(network: Network, runtime: RuntimeName, device: string): boolean {
  return runtime === "onnxruntime-node" && device === "cpu" && network.parameterCount >= lentParameters;
}

/** The precision and the number of threads that suit the cost of a network's derivatives. */
export function chooseSettings(
  network: Network,
  varyingCount: number,
  device: string,
): { precision: Precision; threads: number } {
  const work = network.parameterCount * varyingCount;
  return {
    precision: work < float32Work && float64Devices.has(device) ? "float64" : "float32",
    threads: work < threadedWork ? 1 : 0,
  };
}
