import type { Range } from "../../grid/grid.ts";
import { describeBranch, describeUnit } from "../../grid/identify.ts";
import type { BranchEnd } from "../state/add-branches.ts";
import type { GridState } from "../state/add-state.ts";
import { readRatedFlow, readRatingFactors } from "./read-rated-flow.ts";
import type { Solved } from "./solved.ts";

/** A limit that an optimum has reached, with its price. */
export interface BindingLimit {
  readonly kind: "rating" | "angle" | "voltage" | "active-power" | "reactive-power";
  /** Such as "bus 7" or "unit 1 at bus 23". */
  readonly part: string;
  /** The outage after which it binds; absent in the base state. */
  readonly contingency?: string;
  readonly side: "min" | "max";
  readonly limit: number;
  readonly unit: "MVA" | "rad" | "pu" | "MW" | "Mvar";
  /** The $/h saved for each `unit` by which the limit is eased. */
  readonly price: number;
}

export const LIMIT_UNITS = {
  rating: "MVA",
  angle: "rad",
  voltage: "pu",
  "active-power": "MW",
  "reactive-power": "Mvar",
} as const;
/** An interior-point solution ends near a binding limit, not on it. In per unit. */
const BINDING_GAP = 1e-4;
/** In $/h per unit. */
export const LEAST_PRICE = 0.1;

/**
 * The limits of one state that are reached and have a price. The units' active limits in the base state are left out:
 * a cost curve often ends at the same point and takes an arbitrary part of the price.
 */
export function findBindingLimits(state: GridState, result: Solved): BindingLimit[] {
  const { topology, condition, voltages } = state;
  const found: BindingLimit[] = [];
  const check = (
    kind: BindingLimit["kind"],
    describe: () => string,
    limits: Range,
    value: number,
    dual: number,
  ): void => {
    const scale = kind === "angle" || kind === "voltage" ? 1 : topology.baseMva;
    const side = dual > 0 ? "min" : "max";
    if (Math.abs(dual) < LEAST_PRICE || Math.abs(value - limits[side] / scale) > BINDING_GAP) return;
    found.push({
      kind,
      part: describe(),
      side,
      limit: limits[side],
      unit: LIMIT_UNITS[kind],
      price: Math.abs(dual) / scale,
    });
  };

  // A rating bounds P and Q, and its square bounds P² + Q². Its price sums the three duals.
  // A limit on the current has only the row, in which the rating is multiplied by the voltage.
  const ratingDual = ({ active, reactive, ratingRow }: BranchEnd, rating: number, factor: number): number =>
    (ratingRow
      ? (result.dual(ratingRow) * 2 * rating * factor ** 2) / topology.baseMva -
        Math.abs(result.dual(reactive))
      : 0) - Math.abs(result.dual(active));

  for (const flows of state.branches) {
    const { branch, ends } = flows;
    const max = branch.ratings[condition];
    const [from, to] = readRatingFactors(state, flows, result);
    const dual = ratingDual(ends[0], max, from) + ratingDual(ends[1], max, to);
    if (Math.abs(dual) < LEAST_PRICE) continue;
    check(
      "rating",
      () => describeBranch(branch),
      { min: -max, max },
      readRatedFlow(state, flows, result),
      dual,
    );
  }
  for (const { from, to, angleLimits, readAngle } of state.busPairs) {
    const angle = readAngle?.(result);
    if (angle) check("angle", () => `buses ${from}-${to}`, angleLimits, angle.value, angle.dual);
  }
  if (!state.enforceLimits) return found;

  for (const [index, bus] of topology.buses.entries()) {
    const limits = condition === "normal" ? bus.voltageLimits : bus.emergencyVoltageLimits;
    const magnitude = result.value(voltages.magnitudes[index]);
    check("voltage", () => `bus ${bus.number}`, limits, magnitude, voltages.readMagnitudeDual(result, index));
  }
  for (const { generator, active, reactive } of state.units) {
    const part = () => describeUnit(generator);
    if (condition === "emergency")
      check("active-power", part, generator.mwLimits, result.value(active), result.dual(active));
    if (state.form.hasReactivePower)
      check("reactive-power", part, generator.mvarLimits, result.value(reactive), result.dual(reactive));
  }
  return found;
}
