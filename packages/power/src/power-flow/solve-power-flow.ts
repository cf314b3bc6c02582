import type { Grid } from "../grid/grid.ts";
import { topologyOf } from "../grid/topology.ts";
import { WarningTally } from "../grid/warning-tally.ts";
import { PowerFlowSolver } from "./power-flow-solver.ts";
import { type PowerFlowResult, reportPowerFlow } from "./report-power-flow.ts";
import type { PowerFlowOptions } from "./run.ts";

/** The AC state at the units' stored outputs and set points. A unit at each reference bus takes the slack. */
export function solvePowerFlow(grid: Grid, options: PowerFlowOptions = {}): PowerFlowResult {
  const warnings = new WarningTally();
  const topology = topologyOf(grid, warnings);
  return reportPowerFlow(topology, new PowerFlowSolver(topology).solve(options), warnings);
}
