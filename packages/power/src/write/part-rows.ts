import type { Branch, Cost, DcLine, Generator } from "../grid/grid.ts";
import { RADIANS_PER_DEGREE } from "../matpower/read-buses.ts";
import { costParameters } from "./cost-parameters.ts";
import { roundOff } from "./round-off.ts";
import { statedAngleLimits } from "./stated-angle-limits.ts";

/** The columns from PC1 to RAMP_Q. */
const NO_CURVE_OR_RAMPS = new Array<number>(10).fill(0);
const NO_COST: Cost = { kind: "polynomial", coefficients: [0, 0] };

export function generatorRow(unit: Generator): number[] {
  const { bus, mw, mvar, mwLimits, mvarLimits, voltageSetpoint, machineBaseMva, inService } = unit;
  const reactive = [mvar, mvarLimits.max, mvarLimits.min, voltageSetpoint];
  const active = [mwLimits.max, mwLimits.min, ...NO_CURVE_OR_RAMPS, unit.participation ?? 0];
  return [bus, mw, ...reactive, machineBaseMva, Number(inService), ...active];
}

export function branchRow(branch: Branch): number[] {
  const { from, to, resistance, reactance, charging, ratings, ratio, kind, inService } = branch;
  const rates = [ratings.normal, ratings.shortTerm, ratings.emergency].map((rate) =>
    rate === Infinity ? 0 : rate,
  );
  const limits = statedAngleLimits(branch);
  const [shift, min, max] = [branch.shift, limits.min, limits.max].map((angle) =>
    roundOff(angle / RADIANS_PER_DEGREE),
  );
  const tap = kind === "line" && ratio === 1 ? 0 : ratio;
  return [from, to, resistance, reactance, charging, ...rates, tap, shift, Number(inService), min, max];
}

export function dcLineRow(line: DcLine): number[] {
  const { from, to, inService, mw, mwLimits, fixedLossMw, lossFraction, fromEnd, toEnd } = line;
  const flows = [mw, roundOff(mw - fixedLossMw - lossFraction * mw), fromEnd.mvar, toEnd.mvar];
  const voltages = [fromEnd.voltageSetpoint, toEnd.voltageSetpoint];
  const limits = [mwLimits, fromEnd.mvarLimits, toEnd.mvarLimits].flatMap(({ min, max }) => [min, max]);
  return [from, to, Number(inService), ...flows, ...voltages, ...limits, fixedLossMw, lossFraction];
}

/** Padded to one length. A part without a cost is free. */
export function costRows(costs: readonly (Cost | undefined)[]): number[][] {
  const rows = costs.map((given = NO_COST) => {
    const { model, ncost, cost } = costParameters(given);
    return [model, 0, 0, ncost].concat(cost);
  });
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  return rows.map((row) => row.concat(new Array<number>(width - row.length).fill(0)));
}
