import { positionOf } from "../grid/topology.ts";
import type { Solved } from "../opf/read-dispatch.ts";
import { PowerFlowSolver } from "../power-flow/power-flow-solver.ts";
import type { ContingencySettings } from "./add-contingency.ts";
import type { OperatingPoint } from "./operating-point.ts";
import type { Outage } from "./outage.ts";

/** The steady state that an outage leads to. An error is zero unless its control has saturated. */
export interface OutageFlow extends OperatingPoint {
  readonly response: number;
  /** By unit: its output less what its share asks of it. */
  readonly responseErrors: readonly number[];
  /** By bus: its voltage less that before the outage. */
  readonly voltageErrors: ArrayLike<number>;
}

/** In per unit of voltage. */
const WRONG_SIDE = 1e-5;

/** Gives the power flow of any outage from a solution's dispatch, or nothing where there is none. */
export function flowOutages(
  { base, saturates }: ContingencySettings,
  result: Solved,
): (outage: Outage) => OutageFlow | undefined {
  const { topology, voltages } = base;
  const { baseMva } = topology;
  const dcLines = base.dcLines.map(({ line, transfer }) => ({
    ...line,
    mw: result.value(transfer) * baseMva,
  }));
  const solver = new PowerFlowSolver({ ...topology, dcLines });
  const start = {
    magnitudes: Float64Array.from(result.value(voltages.magnitudes)),
    angles: Float64Array.from(result.value(voltages.angles)),
  };
  const unitMw = base.units.map(({ active }) => result.value(active) * baseMva);
  const voltageSetpoints = topology.generators.map(({ bus }) => start.magnitudes[positionOf(topology, bus)]);
  const rules = { saturate: saturates, reactiveLimits: saturates, switchBack: saturates };

  return ({ topology: remains, shares }) => {
    const units = matchParts(topology.generators, remains.generators);
    const branches = matchParts(topology.branches, remains.branches);
    const participation = new Float64Array(unitMw.length);
    for (const [index, unit] of units.kept.entries()) participation[unit] = shares[index];
    const losses = { unitsOut: units.lost, branchesOut: branches.lost };
    const flow = solver.solve({ unitMw, voltageSetpoints, start, participation, ...losses, ...rules });
    if (flow.status !== "converged" || Math.abs(flow.shortfallMw) > 0) return undefined;
    const voltageErrors = flow.magnitudes.map((magnitude, bus) => magnitude - start.magnitudes[bus]);
    // A bus that is stuck at a limit on the wrong side of its set point is no state that the controls would reach.
    if (voltageErrors.some((error, bus) => error * flow.reactiveSides[bus] > WRONG_SIDE)) return undefined;
    // Only a struck island has an amount that is not next to zero.
    const response = flow.amounts.reduce((total, amount) => total + amount, 0) / baseMva;
    const end = (at: number) => ({ active: flow.endMw[at] / baseMva, reactive: flow.endMvar[at] / baseMva });
    return {
      magnitudes: flow.magnitudes,
      angles: flow.angles,
      units: units.kept.map((at) => ({
        active: flow.unitMw[at] / baseMva,
        reactive: flow.unitMvar[at] / baseMva,
      })),
      branches: branches.kept.map((at) => [end(2 * at), end(2 * at + 1)]),
      response,
      responseErrors: units.kept.map(
        (at) => (flow.unitMw[at] - unitMw[at]) / baseMva - participation[at] * response,
      ),
      voltageErrors,
    };
  };
}

/** Positions in `all`, of which `remaining` keeps the order. */
function matchParts<Part>(
  all: readonly Part[],
  remaining: readonly Part[],
): { kept: number[]; lost: number[] } {
  const kept: number[] = [];
  const lost: number[] = [];
  for (let index = 0; index < all.length; index++)
    (all[index] === remaining[kept.length] ? kept : lost).push(index);
  return { kept, lost };
}
