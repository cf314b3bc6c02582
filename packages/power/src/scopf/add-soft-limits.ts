import { add, type Constraint, dot, type Model, square, sub, type Variable } from "@nadir/model";
import type { Range } from "../grid/grid.ts";
import { describeBranch, describeUnit } from "../grid/identify.ts";
import type { Topology } from "../grid/topology.ts";
import type { PolarVoltages } from "../opf/ac-polar.ts";
import type { GridState } from "../opf/add-state.ts";
import { type BindingLimit, LEAST_PRICE, LIMIT_UNITS } from "../opf/find-binding-limits.ts";
import type { Solved } from "../opf/read-dispatch.ts";
import type { ContingencyState } from "./add-contingency.ts";
import { scaleOf } from "./find-violations.ts";

/** One side of a limit that may be passed at a price. */
export interface SoftLimit extends Omit<BindingLimit, "price" | "contingency"> {
  /** By how much, in per unit. */
  readonly slack: Variable;
}

interface Options {
  /** The state's topology with its true ratings. */
  readonly topology: Topology;
  readonly voltages: boolean;
  readonly units: boolean;
}

/** Adds the emergency limits to a state that has none, each with a slack that starts where its row holds. */
export function addSoftLimits(
  model: Model,
  state: GridState<PolarVoltages>,
  { topology, voltages, units }: Options,
): SoftLimit[] {
  const softLimits: SoftLimit[] = [];
  const addSlack = (limit: Omit<SoftLimit, "slack" | "unit">, excess: number): Variable => {
    const name = (): string => `slack on the ${limit.side} ${limit.kind} of ${limit.part}${state.suffix}`;
    const slack = model.variable({ name, lower: 0, start: Math.max(0, excess) });
    softLimits.push({ ...limit, unit: LIMIT_UNITS[limit.kind], slack });
    return slack;
  };
  const addRange = (kind: SoftLimit["kind"], part: string, limits: Range, quantity: Variable): Constraint => {
    const [lower, upper] = [limits.min, limits.max].map((limit) => limit / scaleOf(kind, topology));
    const below = addSlack({ kind, part, side: "min", limit: limits.min }, lower - quantity.start);
    const above = addSlack({ kind, part, side: "max", limit: limits.max }, quantity.start - upper);
    const name = (): string => `${kind} of ${part}${state.suffix}`;
    return model.constrain(dot([1, 1, -1], [quantity, below, above]), { lower, upper, name });
  };

  for (const [index, branch] of topology.branches.entries()) {
    const limit = branch.ratings.emergency;
    if (!Number.isFinite(limit)) continue;
    const rating = limit / topology.baseMva;
    const { ends } = state.branches[index];
    const part = describeBranch(branch);
    const flow = Math.max(...ends.map(({ active, reactive }) => Math.hypot(active.start, reactive.start)));
    const allowed = square(
      add(rating, addSlack({ kind: "rating", part, side: "max", limit }, flow - rating)),
    );
    for (const { bus, active, reactive } of ends) {
      const name = (): string => `rating of ${part} at bus ${bus}${state.suffix}`;
      model.constrain(sub(add(square(active), square(reactive)), allowed), { upper: 0, name });
    }
  }
  for (const [index, bus] of voltages ? topology.buses.entries() : [])
    addRange("voltage", `bus ${bus.number}`, bus.emergencyVoltageLimits, state.voltages.magnitudes[index]);
  for (const { generator, active, reactive } of units ? state.units : []) {
    addRange("active-power", describeUnit(generator), generator.mwLimits, active);
    addRange("reactive-power", describeUnit(generator), generator.mvarLimits, reactive);
  }
  return softLimits;
}

/** In per unit: a slack below this is zero, but for the barrier. */
const UNUSED_SLACK = 1e-4;

/** The soft limits that hold and have a price. `slackPrice` is in $/h per per-unit. */
export function findBindingSoftLimits(
  { softLimits, topology, controls }: ContingencyState,
  result: Solved,
  slackPrice: number,
): BindingLimit[] {
  return softLimits.flatMap(({ slack, ...limit }) => {
    // A unit that may saturate is not held back by its limits.
    if (controls.length > 0 && limit.kind.endsWith("power")) return [];
    // A slack's reduced cost is its price less what easing the limit saves.
    const saving = slackPrice - result.dual(slack);
    if (result.value(slack) > UNUSED_SLACK || saving < Math.max(LEAST_PRICE, 1e-5 * slackPrice)) return [];
    return { ...limit, price: saving / scaleOf(limit.kind, topology) };
  });
}
