import type { TrainingOptions } from "@nadir/nn";

/** A network of the study: its tanh layers and how they are fitted. */
export interface NetworkSize {
  readonly name: string;
  readonly recipe: Omit<TrainingOptions, "seed" | "onProgress">;
}

const layers = (count: number, width: number): number[] => new Array(count).fill(width);

/** Narrow, since the optimum lies outside the data, where a wider start bends back and leaves the floor slack. */
const guideSpread = 0.08;

/** The paper's six shapes. Each name is the count of parameters with 117 inputs and 37 outputs. */
const NETWORK_SIZES: readonly NetworkSize[] = [
  { name: "7k", recipe: { hidden: layers(1, 50), method: "adam" } },
  { name: "25k", recipe: { hidden: layers(2, 100), method: "adam" } },
  {
    name: "578k",
    recipe: { hidden: layers(3, 500), guideSpread, method: "guided-adam", maxEpochs: 100, patience: 30 },
  },
  { name: "7M", recipe: { hidden: layers(8, 1000), guideSpread, method: "guided-adam", maxEpochs: 20 } },
  { name: "68M", recipe: { hidden: layers(18, 2000), guideSpread, method: "guided-ridge" } },
  { name: "592M", recipe: { hidden: layers(38, 4000), guideSpread, method: "guided-ridge" } },
];

/** The size with this name, in any letter case. */
export function networkSize(name: string): NetworkSize {
  const size = NETWORK_SIZES.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (size) return size;
  const names = NETWORK_SIZES.map((known) => known.name).join(", ");
  throw new RangeError(`"${name}" is not a size; the sizes are ${names}`);
}
