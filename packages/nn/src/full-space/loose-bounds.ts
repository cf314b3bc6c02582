import type { Operand } from "@nadir/model";
import type { Network } from "../graph/network.ts";
import { isRelu } from "../relu/relu-units.ts";
import { type Intervals, propagateIntervals } from "./propagate-intervals.ts";

/**
 * Bounds for every node's variables. Only constant inputs narrow them, as the model's bounds and parameters may
 * change between solves. A margin keeps them far from any value, so that they never bind or take a multiplier.
 */
export function looseBounds(network: Network, inputs: readonly Operand[]): Intervals[] {
  // Smoothing moves values out of the intervals of the true network, however narrow those are.
  const mayNarrow = !network.nodes.some(isRelu);
  const ends = (open: number) =>
    Float64Array.from(inputs, (input) => (mayNarrow && typeof input === "number" ? input : open));
  return propagateIntervals(network, { lower: ends(-Infinity), upper: ends(Infinity) }).map(
    ({ lower, upper }) => {
      // A half-line gets an infinite margin: the barrier of a lone bound would only push its variable away.
      const margins = lower.map((end, unit) => 1 + (upper[unit] - end));
      return {
        lower: lower.map((end, unit) => end - margins[unit]),
        upper: upper.map((end, unit) => end + margins[unit]),
      };
    },
  );
}
