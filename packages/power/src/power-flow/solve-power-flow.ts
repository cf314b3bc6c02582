import { WarningTally } from "@nadir/files/internal";
import type { Grid } from "../grid/grid.ts";
import { topologyOf } from "../grid/topology.ts";
import { PowerFlowSolver } from "./power-flow-solver.ts";
import { type PowerFlowResult, reportPowerFlow } from "./report-power-flow.ts";
import type { PowerFlowOptions, PowerFlowState } from "./run.ts";
import { solveDcPowerFlow } from "./solve-dc-power-flow.ts";

/** The equations have further solutions near zero voltage, at which no grid runs. */
const LOWEST_PLAUSIBLE_VOLTAGE = 0.5;

const isPlausible = ({ status, magnitudes }: PowerFlowState): boolean =>
  status === "converged" && magnitudes.every((voltage) => voltage >= LOWEST_PLAUSIBLE_VOLTAGE);

/** The AC state at the units' stored outputs and set points. A unit at each reference bus takes the slack. */
export function solvePowerFlow(grid: Grid, options: PowerFlowOptions = {}): PowerFlowResult {
  const warnings = new WarningTally();
  const topology = topologyOf(grid, warnings);
  const solver = new PowerFlowSolver(topology);
  let state = solver.solve(options);
  if (state.status === "converged" && !isPlausible(state)) {
    // Stored angles may ignore phase shifts, which the DC angles follow.
    const angles = Float64Array.from(solveDcPowerFlow(grid).buses, ({ va }) => (va * Math.PI) / 180);
    const second = solver.solve({ ...options, start: { angles, magnitudes: angles.map(() => 1) } });
    if (isPlausible(second)) state = second;
  }
  const result = reportPowerFlow(topology, state, warnings);
  if (state.status !== "converged" || isPlausible(state)) return result;
  const doubt = `a voltage is only ${result.minVoltage.toFixed(3)} per unit; this may be a low-voltage solution, not an operating point`;
  return { ...result, warnings: [...result.warnings, doubt] };
}
