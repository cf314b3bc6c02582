import type { Contingency, Grid } from "../grid/grid.ts";
import { branchKey, describeBranch, deviceKey } from "../grid/identify.ts";
import { topologyOf } from "../grid/topology.ts";
import { PowerFlowSolver } from "../power-flow/power-flow-solver.ts";

interface Setting {
  /** By unit in service. */
  readonly unitMw: number[];
  readonly voltageSetpoints: number[];
  readonly saturate: boolean;
}

/**
 * What each outage breaks, as "contingency: part" and its value. Each is a fresh power flow of a grid with the parts
 * switched off, from the stored voltages, and owes nothing to the model or the screening. For grids of one area.
 */
export function checkOutages(grid: Grid, contingencies: readonly Contingency[], setting: Setting) {
  const before = topologyOf(grid);
  const broken = new Map<string, number>();
  for (const { name, generators, branches } of contingencies) {
    const lost = new Set([...generators.map(deviceKey), ...branches.map(branchKey)]);
    const survives = before.generators.map((unit) => !lost.has(deviceKey(unit)));
    const topology = topologyOf({
      ...grid,
      generators: before.generators.filter((_, index) => survives[index]),
      branches: before.branches.filter((branch) => !lost.has(branchKey(branch))),
    });
    const flow = new PowerFlowSolver(topology).solve({
      unitMw: setting.unitMw.filter((_, index) => survives[index]),
      voltageSetpoints: setting.voltageSetpoints.filter((_, index) => survives[index]),
      participation: topology.generators.map((unit) => unit.participation ?? unit.mwLimits.max),
      saturate: setting.saturate,
      reactiveLimits: setting.saturate,
      switchBack: setting.saturate,
    });
    if (flow.status !== "converged") throw new Error(`${name}: ${flow.status}`);
    const check = (
      part: string,
      value: number,
      { min, max }: { min: number; max: number },
      scale = grid.baseMva,
    ) => {
      if (Math.max(min - value, value - max) > 1e-4 * scale) broken.set(`${name}: ${part}`, value);
    };
    for (const [at, branch] of topology.branches.entries()) {
      const mva = [2 * at, 2 * at + 1].map((end) => Math.hypot(flow.endMw[end], flow.endMvar[end]));
      check(describeBranch(branch), Math.max(...mva), { min: 0, max: branch.ratings.emergency });
    }
    for (const [at, bus] of topology.buses.entries())
      check(`bus ${bus.number}`, flow.magnitudes[at], bus.emergencyVoltageLimits, 1);
    for (const [at, { id, bus, mwLimits, mvarLimits }] of topology.generators.entries()) {
      check(`unit ${id} at bus ${bus}`, flow.unitMw[at], mwLimits);
      check(`Q of unit ${id} at bus ${bus}`, flow.unitMvar[at], mvarLimits);
    }
  }
  return broken;
}
