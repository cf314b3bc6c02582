import { add, div, type Expression, type Model, neg, sqrt, square, sub } from "@nadir/model";
import { DEFAULT_ANGLE_LIMITS } from "../../grid/default-angle-limits.ts";
import type { Range } from "../../grid/grid.ts";
import { describeBranch } from "../../grid/identify.ts";
import { limitsCurrent } from "../../grid/rules.ts";
import { positionOf } from "../../grid/topology.ts";
import type { PolarVoltages } from "../../opf/forms/ac-polar.ts";
import { LIMIT_UNITS } from "../../opf/results/find-binding-limits.ts";
import type { GridState } from "../../opf/state/add-state.ts";
import { scaleOf, TOLERANCE } from "../screening/find-violations.ts";
import type { OperatingPoint } from "../screening/operating-point.ts";
import type { SoftLimit } from "./add-soft-limits.ts";

/** How near a limit must be to get a row: as a part of a rating, in radians, and in per unit of voltage. */
const MARGINS = { rating: 0.3, angle: 0.1, voltage: 0.02 };
/** As a part of the rating. It rounds the tip of the cone √(p² + q²), and leaves the limit itself where it is. */
const ROUNDING = 1e-3;
/** A limit that was once broken has let go when this part of its margin is free. */
const RELEASE = 0.25;

/** One side of a limit at a point. */
interface Reading extends Pick<SoftLimit, "side" | "limit"> {
  readonly kind: keyof typeof MARGINS;
  /** The position of the branch or bus. */
  readonly index: number;
  /** In per unit, and negative while the limit holds. */
  readonly excess: number;
  readonly margin: number;
}

/** The ratings, angles and voltages of a state that has rows only for those that have come near their limits. */
export class LimitWatch {
  readonly #state: GridState<PolarVoltages>;
  readonly #holdsVoltages: boolean;
  readonly #watched = new Set<string>();
  readonly #onceBroken = new Set<string>();

  constructor(state: GridState<PolarVoltages>, holdsVoltages: boolean) {
    this.#state = state;
    this.#holdsVoltages = holdsVoltages;
  }

  /** The sum of what a point breaks unseen by the model, in per unit. */
  unseenExcess(point: OperatingPoint): number {
    return this.#readNear(point)
      .filter((reading) => reading.excess > TOLERANCE / 2 && !this.#watched.has(keyOf(reading)))
      .reduce((total, { excess }) => total + excess, 0);
  }

  /** Whether limits were broken in this state, and at a point all of those have room and no other is broken. */
  hasLetGo(point: OperatingPoint): boolean {
    const holdsOn = (reading: Reading): boolean =>
      reading.excess > (this.#onceBroken.has(keyOf(reading)) ? -RELEASE * reading.margin : 0);
    return this.#onceBroken.size > 0 && !this.#readNear(point).some(holdsOn);
  }

  /** Adds the limits that a point is near, each with a slack that starts where its rows hold. */
  addNear(model: Model, point: OperatingPoint): SoftLimit[] {
    const { topology, suffix } = this.#state;
    return this.#readNear(point).flatMap((reading) => {
      const { kind, index, side, limit, excess } = reading;
      const key = keyOf(reading);
      if (excess > TOLERANCE) this.#onceBroken.add(key);
      if (this.#watched.has(key)) return [];
      this.#watched.add(key);
      const part =
        kind === "voltage" ? `bus ${topology.buses[index].number}` : describeBranch(topology.branches[index]);
      const name = `${side} ${kind} of ${part}`;
      const slack = model.variable({
        name: `slack on the ${name}${suffix}`,
        lower: 0,
        start: Math.max(0, excess),
      });
      for (const { quantity, upper, place } of this.#rowsOf(reading))
        model.constrain(sub(quantity, slack), { upper, name: `${name}${place}${suffix}` });
      return { kind, part, side, limit, unit: LIMIT_UNITS[kind], slack };
    });
  }

  #rowsOf({ kind, index, side, limit }: Reading): { quantity: Expression; upper: number; place: string }[] {
    const { topology, voltages, branches } = this.#state;
    const bound = limit / scaleOf(kind, topology);
    if (kind === "rating") {
      // Unlike its square, this is nearly linear in the voltages.
      const rounding = (ROUNDING * bound) ** 2;
      const { branch, ends } = branches[index];
      return ends.map(({ bus, active, reactive }) => {
        const power = add(square(active), square(reactive));
        const rated = limitsCurrent(topology, branch)
          ? div(power, voltages.squaredMagnitudes[positionOf(topology, bus)])
          : power;
        return {
          quantity: sqrt(add(rated, rounding)),
          upper: Math.sqrt(bound ** 2 + rounding),
          place: ` at bus ${bus}`,
        };
      });
    }
    const angleAt = (end: 0 | 1) => voltages.angles[positionOf(topology, branches[index].ends[end].bus)];
    const quantity = kind === "voltage" ? voltages.magnitudes[index] : sub(angleAt(0), angleAt(1));
    return [
      side === "max"
        ? { quantity, upper: bound, place: "" }
        : { quantity: neg(quantity), upper: -bound, place: "" },
    ];
  }

  #readNear({ magnitudes, angles, branches }: OperatingPoint): Reading[] {
    const { topology } = this.#state;
    const near: Reading[] = [];
    const readRange = (
      kind: "angle" | "voltage",
      index: number,
      { min, max }: Range,
      value: number,
    ): void => {
      const margin = MARGINS[kind];
      if (value > max - margin)
        near.push({ kind, index, side: "max", limit: max, excess: value - max, margin });
      if (value < min + margin)
        near.push({ kind, index, side: "min", limit: min, excess: min - value, margin });
    };
    for (const [index, branch] of topology.branches.entries()) {
      const { ratings, angleLimits } = branch;
      const buses = [positionOf(topology, branch.from), positionOf(topology, branch.to)];
      const angle = angles[buses[0]] - angles[buses[1]];
      readRange("angle", index, angleLimits ?? DEFAULT_ANGLE_LIMITS, angle);
      const rating = ratings.emergency / topology.baseMva;
      const [first, second] = branches[index].map(
        ({ active, reactive }, side) =>
          (active ** 2 + reactive ** 2) /
          (limitsCurrent(topology, branch) ? magnitudes[buses[side]] ** 2 : 1),
      );
      const [excess, margin] = [Math.sqrt(Math.max(first, second)) - rating, MARGINS.rating * rating];
      if (excess > -margin)
        near.push({ kind: "rating", index, side: "max", limit: ratings.emergency, excess, margin });
    }
    if (this.#holdsVoltages)
      for (const [index, bus] of topology.buses.entries())
        readRange("voltage", index, bus.emergencyVoltageLimits, magnitudes[index]);
    return near;
  }
}

function keyOf({ kind, index, side }: Reading): string {
  return `${side} ${kind} ${index}`;
}
