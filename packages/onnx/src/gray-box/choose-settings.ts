import type { Network, Precision } from "@nadir/nn";
import { hasFloat64 } from "../runtime/devices.ts";
import type { RuntimeName } from "../runtime/runtime.ts";

/** In multiply-adds of one tangent sweep. Below this, float64 costs under a millisecond. */
const float32Work = 1e7;
/** Below this, waking other threads costs more than they save. */
const threadedWork = 3e7;
/** Below this many parameters, a copy of the weights in the runtime is cheap and saves a little in each sweep. */
const lentParameters = 2e6;

/** The weights that one tangent meets, each as often as it is used. */
export function sweepEntries({ nodes }: Network): number {
  return nodes.reduce((total, node) => {
    if (node.kind === "dense") return total + node.matrix.values.length * node.repeats;
    return total + (node.kind === "sparse" ? node.matrix.values.length : 0);
  }, 0);
}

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
  const work = sweepEntries(network) * varyingCount;
  return {
    precision: work < float32Work && hasFloat64(device) ? "float64" : "float32",
    threads: work < threadedWork ? 1 : 0,
  };
}
