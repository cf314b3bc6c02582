import { add, dot, type Expression, type Model, mul, square, sub, type Variable } from "@nadir/model";
import { DEFAULT_ANGLE_LIMITS } from "../../grid/default-angle-limits.ts";
import type { Range } from "../../grid/grid.ts";
import { describeBranch, describeUnit } from "../../grid/identify.ts";
import { limitsCurrent } from "../../grid/rules.ts";
import { positionOf, type Topology } from "../../grid/topology.ts";
import type { PolarVoltages } from "../../opf/forms/ac-polar.ts";
import { type BindingLimit, LEAST_PRICE, LIMIT_UNITS } from "../../opf/results/find-binding-limits.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { GridState } from "../../opf/state/add-state.ts";
import { scaleOf } from "../screening/find-violations.ts";

/** One side of a limit that may be passed at a price. */
export interface SoftLimit extends Omit<BindingLimit, "price" | "contingency"> {
  /** By how much, in per unit. */
  readonly slack: Variable;
}

export type LimitKind = BindingLimit["kind"];

const UNLIMITED: Range = { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };

/** The topology from which a state is built if its branches' limits of these kinds are to be soft. */
export function withoutBranchLimits(topology: Topology, kinds: readonly LimitKind[]): Topology {
  const branches = topology.branches.map((branch) => ({
    ...branch,
    ...(kinds.includes("rating") && { ratings: { ...branch.ratings, emergency: UNLIMITED.max } }),
    ...(kinds.includes("angle") && { angleLimits: UNLIMITED }),
  }));
  return { ...topology, branches };
}

/** Adds the topology's limits of some kinds to a state that lacks them, each with a slack that starts where its row holds. */
export function addSoftLimits(
  model: Model,
  { topology, condition, suffix, voltages, branches, units }: GridState<PolarVoltages>,
  kinds: readonly LimitKind[],
): SoftLimit[] {
  const softLimits: SoftLimit[] = [];
  const addSlack = (limit: Omit<SoftLimit, "slack" | "unit">, excess: number): Variable => {
    const name = (): string => `slack on the ${limit.side} ${limit.kind} of ${limit.part}${suffix}`;
    const slack = model.variable({ name, lower: 0, start: Math.max(0, excess) });
    softLimits.push({ ...limit, unit: LIMIT_UNITS[limit.kind], slack });
    return slack;
  };
  const addRange = (
    kind: LimitKind,
    part: string,
    limits: Range,
    quantity: Expression,
    start: number,
  ): void => {
    if (!kinds.includes(kind) || !(Number.isFinite(limits.min) || Number.isFinite(limits.max))) return;
    const [lower, upper] = [limits.min, limits.max].map((limit) => limit / scaleOf(kind, topology));
    const below = addSlack({ kind, part, side: "min", limit: limits.min }, lower - start);
    const above = addSlack({ kind, part, side: "max", limit: limits.max }, start - upper);
    const name = (): string => `${kind} of ${part}${suffix}`;
    model.constrain(dot([1, 1, -1], [quantity, below, above]), { lower, upper, name });
  };

  for (const [index, branch] of topology.branches.entries()) {
    const part = describeBranch(branch);
    const [from, to] = [branch.from, branch.to].map((bus) => voltages.angles[positionOf(topology, bus)]);
    addRange("angle", part, branch.angleLimits ?? DEFAULT_ANGLE_LIMITS, sub(from, to), from.start - to.start);
    const limit = branch.ratings[condition];
    if (!kinds.includes("rating") || !Number.isFinite(limit)) continue;
    const rating = limit / topology.baseMva;
    const { ends } = branches[index];
    const voltageAt = (bus: number) =>
      limitsCurrent(topology, branch) ? voltages.magnitudes[positionOf(topology, bus)] : undefined;
    const flow = Math.max(
      ...ends.map(
        ({ bus, active, reactive }) =>
          Math.hypot(active.start, reactive.start) / (voltageAt(bus)?.start ?? 1),
      ),
    );
    const allowed = square(
      add(rating, addSlack({ kind: "rating", part, side: "max", limit }, flow - rating)),
    );
    for (const { bus, active, reactive } of ends) {
      const name = (): string => `rating of ${part} at bus ${bus}${suffix}`;
      const voltage = voltageAt(bus);
      const most = voltage ? mul(allowed, square(voltage)) : allowed;
      model.constrain(sub(add(square(active), square(reactive)), most), { upper: 0, name });
    }
  }
  for (const [index, bus] of topology.buses.entries()) {
    const limits = condition === "normal" ? bus.voltageLimits : bus.emergencyVoltageLimits;
    const magnitude = voltages.magnitudes[index];
    addRange("voltage", `bus ${bus.number}`, limits, magnitude, magnitude.start);
  }
  for (const { generator, active, reactive } of units) {
    addRange("active-power", describeUnit(generator), generator.mwLimits, active, active.start);
    addRange("reactive-power", describeUnit(generator), generator.mvarLimits, reactive, reactive.start);
  }
  return softLimits;
}

/** In per unit: a slack below this is zero, but for the barrier. */
const UNUSED_SLACK = 1e-4;

/** The soft limits that hold and have a price. `slackPrice` is in $/h per per-unit. */
export function findBindingSoftLimits(
  softLimits: readonly SoftLimit[],
  topology: Topology,
  result: Solved,
  slackPrice: number,
): BindingLimit[] {
  return softLimits.flatMap(({ slack, ...limit }) => {
    // A slack's reduced cost is its price less what easing the limit saves.
    const saving = slackPrice - result.dual(slack);
    if (result.value(slack) > UNUSED_SLACK || saving < Math.max(LEAST_PRICE, 1e-5 * slackPrice)) return [];
    return { ...limit, price: saving / scaleOf(limit.kind, topology) };
  });
}
