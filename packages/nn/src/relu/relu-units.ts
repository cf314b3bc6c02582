import { NetworkEvaluator } from "../evaluate/network-evaluator.ts";
import { type Intervals, propagateIntervals } from "../full-space/propagate-intervals.ts";
import type { Network, NetworkNode } from "../graph/network.ts";
import { seededRandom } from "../train/seeded-random.ts";

/** What is known of one ReLU node's units over a box of inputs. */
export interface ReluUnits {
  /** 1 if the unit is proved always on, −1 if always off, and otherwise 0. */
  readonly phases: Int8Array;
  /** How far the unit's argument typically ranges. Positive. */
  readonly scales: Float64Array;
}

const SAMPLE_COUNT = 8;

export function isRelu(node: NetworkNode): boolean {
  return node.kind === "elementwise" && node.name === "relu";
}

/** For each node by position. Only a ReLU node has phases, and its scales are those of its argument. */
export function surveyUnits(network: Network, box: Intervals, starts: ArrayLike<number>): ReluUnits[] {
  const proved = propagateIntervals(network, box);
  const seen = sampleRanges(network, box, starts);
  return network.nodes.map((node, index) => {
    if (node.kind === "input" || !isRelu(node))
      return { phases: new Int8Array(), scales: scalesOf(seen[index]) };
    const [argument] = node.inputs;
    const { lower, upper } = proved[argument];
    const phases = Int8Array.from(lower, (end, unit) => (end >= 0 ? 1 : upper[unit] <= 0 ? -1 : 0));
    return { phases, scales: scalesOf(seen[argument]) };
  });
}

/** A unit that did not move takes the mean of the others. */
function scalesOf({ lower, upper }: Intervals): Float64Array {
  const isUsable = (spread: number) => spread > 0 && spread < Infinity;
  const spreads = upper.map((end, unit) => (end - lower[unit]) / 2);
  const usable = spreads.filter(isUsable);
  const typical = usable.length > 0 ? usable.reduce((total, spread) => total + spread) / usable.length : 1;
  return spreads.map((spread) => (isUsable(spread) ? spread : typical));
}

/** Interval arithmetic overstates ranges more with each layer, so scales come from points near the start. */
function sampleRanges(network: Network, box: Intervals, starts: ArrayLike<number>): Intervals[] {
  const random = seededRandom(1);
  const evaluator = new NetworkEvaluator(network);
  const ranges = network.nodes.map(({ size }) => ({
    lower: new Float64Array(size).fill(Infinity),
    upper: new Float64Array(size).fill(-Infinity),
  }));
  const draw = (lower: number, index: number): number => {
    const upper = box.upper[index];
    if (Number.isFinite(upper - lower)) return lower + random() * (upper - lower);
    const centre = Math.min(upper, Math.max(lower, Number.isFinite(starts[index]) ? starts[index] : 0));
    const reach = Math.max(1, Math.abs(centre));
    const from = Math.max(lower, centre - reach);
    return from + random() * (Math.min(upper, centre + reach) - from);
  };
  for (let sample = 0; sample < SAMPLE_COUNT; sample++) {
    evaluator.forward(box.lower.map(draw));
    for (const [index, { lower, upper }] of ranges.entries()) {
      evaluator.values[index].forEach((value, unit) => {
        if (value < lower[unit]) lower[unit] = value;
        if (value > upper[unit]) upper[unit] = value;
      });
    }
  }
  return ranges;
}
