import type { Setup } from "./setup.ts";

/** S(x) = B·(x − A)² / x above A, through two points. As in PSS/E, a zero among the four values means none. */
export class Saturation {
  private readonly knee: number = Infinity;
  private readonly steepness: number = 0;

  constructor(
    setup: Setup,
    firstLevel: number,
    firstFactor: number,
    secondLevel: number,
    secondFactor: number,
  ) {
    if (firstLevel === 0 || secondLevel === 0 || firstFactor === 0 || secondFactor === 0) return;
    const first = Math.sqrt(firstLevel * firstFactor);
    const slope = (Math.sqrt(secondLevel * secondFactor) - first) / (secondLevel - firstLevel);
    if (!(slope > 0 && slope < Infinity)) setup.refuse("the two saturation factors must rise with the level");
    this.knee = firstLevel - first / slope;
    this.steepness = slope * slope;
  }

  at(level: number): number {
    const excess = level - this.knee;
    return excess > 0 && level > 0 ? (this.steepness * excess * excess) / level : 0;
  }
}
