import { adjacencyOf } from "../../grid/adjacency.ts";
import { DEFAULT_ANGLE_LIMITS } from "../../grid/default-angle-limits.ts";
import type { Range } from "../../grid/grid.ts";
import { describeBranch, describeUnit } from "../../grid/identify.ts";
import type { Loss } from "../../grid/locate-outage.ts";
import { limitsCurrent } from "../../grid/rules.ts";
import type { Topology } from "../../grid/topology.ts";
import { type BindingLimit, LIMIT_UNITS } from "../../opf/results/find-binding-limits.ts";
import type { PowerFlowState } from "../../power-flow/run.ts";
import type { OperatingPoint } from "./operating-point.ts";

/** A limit that is broken. */
export interface Violation extends Omit<BindingLimit, "price" | "contingency"> {
  /** "" before any outage. */
  readonly contingency: string;
  /** In `unit`, like the limit. */
  readonly value: number;
  /** How far the value is past the limit, in per unit. */
  readonly excess: number;
}

/** In per unit: a limit holds if it is passed by no more than this. */
export const TOLERANCE = 1e-4;

/** How many of a limit's own unit make one per unit. */
export function scaleOf(kind: Violation["kind"], { baseMva }: Topology): number {
  return kind === "angle" || kind === "voltage" ? 1 : baseMva;
}

export function worstFirst(first: { excess: number }, second: { excess: number }): number {
  return second.excess - first.excess;
}

/** The limits that a point breaks, worst first: the emergency ones after a contingency, else the normal ones. Without `enforceLimits`, only the branches' count. */
export function findViolations(
  { topology, contingency }: { topology: Topology; contingency?: { name: string } },
  point: OperatingPoint,
  enforceLimits: boolean,
): Violation[] {
  const { baseMva } = topology;
  const ends = point.branches.flat();
  const flow = {
    magnitudes: Float64Array.from(point.magnitudes),
    angles: Float64Array.from(point.angles),
    unitMw: new Float64Array(point.units.map(({ active }) => active * baseMva)),
    unitMvar: new Float64Array(point.units.map(({ reactive }) => reactive * baseMva)),
    endMw: new Float64Array(ends.map(({ active }) => active * baseMva)),
    endMvar: new Float64Array(ends.map(({ reactive }) => reactive * baseMva)),
  };
  const limits = new Limits(topology, contingency !== undefined, enforceLimits);
  return limits.findViolations(contingency?.name ?? "", flow, limits.branchMvaOf(flow));
}

type Flow = Pick<PowerFlowState, "magnitudes" | "angles" | "unitMw" | "unitMvar" | "endMw" | "endMvar">;
type Absent = Pick<Loss, "busesOut" | "unitsOut" | "branchesOut">;

/** Each part's min and then its max. */
function flatten(ranges: readonly Range[]): Float64Array {
  const bounds = new Float64Array(2 * ranges.length);
  ranges.forEach(({ min, max }, at) => {
    bounds[2 * at] = min;
    bounds[2 * at + 1] = max;
  });
  return bounds;
}

/** A topology's limits as flat arrays, against which many flows can be checked. */
export class Limits {
  readonly #topology: Topology;
  readonly #endBus: Int32Array;
  readonly #bounds: Partial<Record<Violation["kind"], Float64Array>>;
  readonly #turns: Float64Array;
  readonly #limitsCurrent: Uint8Array;

  constructor(topology: Topology, isEmergency: boolean, enforceLimits: boolean) {
    const { buses, branches, generators } = topology;
    this.#topology = topology;
    this.#endBus = adjacencyOf(topology).endBus;
    this.#turns = new Float64Array(branches.length);
    this.#limitsCurrent = Uint8Array.from(branches, (branch) => Number(limitsCurrent(topology, branch)));
    this.#bounds = {
      rating: flatten(
        branches.map(({ ratings }) => ({ min: 0, max: ratings[isEmergency ? "emergency" : "normal"] })),
      ),
      angle: flatten(branches.map(({ angleLimits }) => angleLimits ?? DEFAULT_ANGLE_LIMITS)),
      ...(enforceLimits && {
        voltage: flatten(buses.map((bus) => (isEmergency ? bus.emergencyVoltageLimits : bus.voltageLimits))),
        "active-power": flatten(generators.map(({ mwLimits }) => mwLimits)),
        "reactive-power": flatten(generators.map(({ mvarLimits }) => mvarLimits)),
      }),
    };
  }

  /** What each rating limits, |S| or |S| / V, at the end where that is more. */
  branchMvaOf({ endMw, endMvar, magnitudes }: Flow): Float64Array {
    const [endBus, isCurrent] = [this.#endBus, this.#limitsCurrent];
    const mva = new Float64Array(isCurrent.length);
    for (let end = 0; end < endMw.length; end += 2) {
      let from = endMw[end] * endMw[end] + endMvar[end] * endMvar[end];
      let to = endMw[end + 1] * endMw[end + 1] + endMvar[end + 1] * endMvar[end + 1];
      if (isCurrent[end >> 1]) {
        from /= magnitudes[endBus[end]] ** 2;
        to /= magnitudes[endBus[end + 1]] ** 2;
      }
      mva[end >> 1] = Math.sqrt(Math.max(from, to));
    }
    return mva;
  }

  /** Worst first. The parts that are absent break nothing. */
  findViolations(contingency: string, flow: Flow, branchMva: Float64Array, absent?: Absent): Violation[] {
    const { buses, branches, generators } = this.#topology;
    const [endBus, turns] = [this.#endBus, this.#turns];
    for (let at = 0; at < turns.length; at++)
      turns[at] = flow.angles[endBus[2 * at]] - flow.angles[endBus[2 * at + 1]];
    const branch = (at: number) =>
      absent?.branchesOut.includes(at) ? undefined : describeBranch(branches[at]);
    const bus = (at: number) => (absent?.busesOut.includes(at) ? undefined : `bus ${buses[at].number}`);
    const unit = (at: number) => (absent?.unitsOut.includes(at) ? undefined : describeUnit(generators[at]));
    return [
      ...this.#check(contingency, "rating", branchMva, branch),
      ...this.#check(contingency, "angle", turns, branch),
      ...this.#check(contingency, "voltage", flow.magnitudes, bus),
      ...this.#check(contingency, "active-power", flow.unitMw, unit),
      ...this.#check(contingency, "reactive-power", flow.unitMvar, unit),
    ].sort(worstFirst);
  }

  #check(
    contingency: string,
    kind: Violation["kind"],
    values: Float64Array,
    describe: (at: number) => string | undefined,
  ): Violation[] {
    const bounds = this.#bounds[kind];
    const scale = scaleOf(kind, this.#topology);
    const margin = TOLERANCE * scale;
    const found: Violation[] = [];
    for (let at = 0; bounds && at < values.length; at++) {
      const value = values[at];
      if (bounds[2 * at] - value <= margin && value - bounds[2 * at + 1] <= margin) continue;
      const side = value < bounds[2 * at] ? "min" : "max";
      const limit = bounds[side === "min" ? 2 * at : 2 * at + 1];
      const [part, unit, excess] = [describe(at), LIMIT_UNITS[kind], Math.abs(value - limit) / scale];
      if (part) found.push({ contingency, kind, part, side, limit, value, unit, excess });
    }
    return found;
  }
}
