import type { IslandUnit } from "./design-island.ts";

/** Generation exceeds demand by about this factor. */
export const LOSS_FACTOR = 1.012;

export type Offer = Pick<IslandUnit, "mwLimits" | "marginalCost">;

/** The cheapest outputs that sum to `mw` with no network: bisects on the price at which all units run. */
export function meritOrder(offers: readonly Offer[], mw: number): number[] {
  const outputsAt = (price: number) =>
    offers.map(({ mwLimits: { min, max }, marginalCost: [idle, full] }) =>
      Math.max(min, Math.min(max, (max * (price - idle)) / (full - idle))),
    );
  let [low, high] = [0, 1e4];
  while (high - low > 1e-9) {
    const price = (low + high) / 2;
    if (totalOf(outputsAt(price)) < mw) low = price;
    else high = price;
  }
  return outputsAt(high);
}

export function totalOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
