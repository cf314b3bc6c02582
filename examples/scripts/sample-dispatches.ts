import { simulateUnitTrip } from "@nadir/dynamics";
import type { TrainingData } from "@nadir/nn";
import { FREQUENCY, type Island } from "./design-island.ts";
import { LOSS_FACTOR, meritOrder, type Offer, totalOf } from "./merit-order.ts";
import type { Uniform } from "./seeded-uniform.ts";

/** Load falls by 1% for each 1% of frequency. */
const LOAD_DAMPING = 1;

/** The lowest frequency in the 30 s after the island's outage, with its units at `mw`. */
export function lowestFrequency(island: Island, mw: readonly number[], demand: number): number {
  const system = {
    nominalFrequency: FREQUENCY,
    units: island.units.map((unit, index) => ({ ...unit, mw: mw[index] })),
    loadDamping: (LOAD_DAMPING * demand) / FREQUENCY,
  };
  return simulateUnitTrip(system, { tripped: [island.outage] }).lowestFrequency;
}

/**
 * Simulates dispatches that an optimizer might choose: merit order under scattered prices, availability and demand.
 * Inputs are each unit's MW, each unit's Mvar and each load's MW; targets are Hz at each bus.
 */
export function sampleDispatches(island: Island, count: number, uniform: Uniform): TrainingData {
  const inputs: number[][] = [];
  const targets: number[][] = [];
  // The model has no voltages. Constant columns get no weights, so there is no chance slope to exploit.
  const mvar = island.units.map(() => 0);
  for (let sample = 0; sample < count; sample++) {
    const level = uniform(0.85, 1.05);
    const loads = island.loads.map((load) => load.mw * level * uniform(0.85, 1.15));
    const demand = totalOf(loads);
    const mw = meritOrder(scatterOffers(island, uniform), LOSS_FACTOR * demand);
    const frequency = lowestFrequency(island, mw, demand);
    inputs.push([...mw, ...mvar, ...loads]);
    targets.push(island.buses.map(() => frequency));
  }
  return { inputs, targets };
}

function scatterOffers({ units, outage }: Island, uniform: Uniform): Offer[] {
  return units.map(({ mwLimits: { min, max }, marginalCost: [idle, full], governor }, index) => {
    const price = uniform(0.8, 1.2);
    const marginalCost = [idle * price, full * price] as const;
    if (index === outage) return { mwLimits: { min, max: uniform(min, max) }, marginalCost };
    const available = Math.min(1, governor ? uniform(0.75, 1.1) : uniform(0.5, 1.5));
    return { mwLimits: { min, max: max * available }, marginalCost };
  });
}
