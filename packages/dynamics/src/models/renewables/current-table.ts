import type { Setup } from "../../blocks/setup.ts";

type Point = readonly [voltage: number, current: number];

/** A current limit that depends on voltage: straight between its points and level beyond them. */
export class CurrentTable {
  private readonly voltages: readonly number[];
  private readonly currents: readonly number[];
  private lift = 0;

  /** Points of (0, 0) at the end are unused, and a table of nothing else sets no limit. */
  constructor(setup: Setup, name: string, points: readonly Point[], start: Point) {
    const used = points.slice(
      0,
      points.findLastIndex(([voltage, current]) => voltage !== 0 || current !== 0) + 1,
    );
    this.voltages = used.map(([voltage]) => voltage);
    this.currents = used.map(([, current]) => current);
    if (this.voltages.some((voltage, index) => index > 0 && voltage < this.voltages[index - 1])) {
      setup.refuse(`the voltages of ${name} must not fall`);
    }
    if (used.length === 0) return;
    const limit = this.at(start[0]);
    this.lift = setup.limits(name, 0, limit, Math.abs(start[1])).max - limit;
  }

  at(voltage: number): number {
    const { voltages, currents, lift } = this;
    if (voltages.length === 0) return Infinity;
    if (voltage <= voltages[0]) return currents[0] + lift;
    for (let point = 1; point < voltages.length; point++) {
      if (voltage > voltages[point]) continue;
      const share = (voltage - voltages[point - 1]) / (voltages[point] - voltages[point - 1]);
      return currents[point - 1] + share * (currents[point] - currents[point - 1]) + lift;
    }
    return currents[currents.length - 1] + lift;
  }
}
