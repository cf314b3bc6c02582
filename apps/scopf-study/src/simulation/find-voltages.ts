import type { Grid, Topology } from "@nadir/power";
import { PowerFlowSolver, type PowerFlowState, topologyOf } from "@nadir/power/internal";

/** In per unit: how far outside its limits, and its stored value, a bus's voltage can still be believed. */
const VOLTAGE_MARGIN = 0.05;
/** The search starts from the set points times each of these. */
const START_LEVELS = [1, 1.05, 0.95, 1.1];
/** In per unit of power: what the rounding of a file's figures can leave unbalanced. */
const ROUNDING = 1e-4;
/** In per unit: how well stored voltages, with their few digits, must give the stored Mvar. */
const STORED_MISMATCH = 0.01;

/** The MW that the slack adds to the units' stored outputs. */
export function slackMw({ generators }: Topology, { unitMw }: PowerFlowState): number {
  return generators.reduce((sum, { mw }, unit) => sum + unitMw[unit] - mw, 0);
}

/**
 * The state in which every unit gives its stored Mvar, if there is a plausible one. No unit holds a voltage, so the
 * level is what makes the network absorb those Mvar. Where two levels do, the one that also balances the MW is right.
 */
export function matchMvar(topology: Topology): PowerFlowState | undefined {
  const held = new PowerFlowSolver(topology);
  const free = new PowerFlowSolver({
    ...topology,
    buses: topology.buses.map((bus) => ({ ...bus, type: "load" })),
  });
  const imbalance = (state: PowerFlowState): number => Math.abs(slackMw(topology, state));
  let best: PowerFlowState | undefined;
  for (const level of START_LEVELS) {
    const voltageSetpoints = topology.generators.map(({ voltageSetpoint }) => level * voltageSetpoint);
    const state = free.solve({ start: held.solve({ voltageSetpoints }) });
    if (!isPlausible(topology, state)) continue;
    if (imbalance(state) < ROUNDING * topology.baseMva) return state;
    if (!best || imbalance(state) < imbalance(best) - ROUNDING * topology.baseMva) best = state;
  }
  return best;
}

/**
 * The stored voltages of the buses whose units stand at their Mvar limits or regulate another bus, and so do not
 * hold their set points there. There are none unless the stored state is a solved power flow.
 */
export function unregulatedVoltages(grid: Grid): Map<number, number> {
  const topology = topologyOf(grid);
  const { buses, generators, baseMva } = topology;
  const voltages = new Map(buses.map(({ number, voltage }) => [number, voltage]));
  const voltageSetpoints = generators.map(({ bus }) => voltages.get(bus) ?? 0);
  const { status, unitMvar } = new PowerFlowSolver(topology).solve({ voltageSetpoints });
  const gaps = new Map<number, number>();
  const regulated = new Set<number>();
  generators.forEach(({ bus, mvar, mvarLimits: { min, max }, regulatedBus }, unit) => {
    gaps.set(bus, (gaps.get(bus) ?? 0) + unitMvar[unit] - mvar);
    if (regulatedBus === bus && Math.min(max - mvar, mvar - min) > ROUNDING * baseMva) regulated.add(bus);
  });
  const fits = [...gaps.values()].every((gap) => Math.abs(gap) < STORED_MISMATCH * baseMva);
  return new Map(status === "converged" && fits ? [...voltages].filter(([bus]) => !regulated.has(bus)) : []);
}

function isPlausible({ buses }: Topology, { status, magnitudes }: PowerFlowState): boolean {
  return (
    status === "converged" &&
    buses.every(
      ({ voltage, voltageLimits: { min, max } }, at) =>
        magnitudes[at] > Math.min(min, voltage || min) - VOLTAGE_MARGIN &&
        magnitudes[at] < Math.max(max, voltage) + VOLTAGE_MARGIN,
    )
  );
}
