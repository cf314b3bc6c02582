// An outage's steady state by a plain Newton power flow, from what the command printed. It follows the rules of
// docs/security.md for a grid of one island with no participation factors, and uses none of the SCOPF's code.
import type { Bus, Contingency, Grid, Topology } from "@nadir/power";
import {
  branchKey,
  deviceKey,
  findIslands,
  PowerFlowSolver,
  type PowerFlowState,
  shedLoads,
  topologyOf,
} from "@nadir/power/internal";
import type { Outcome } from "@nadir/stability";

export type Answer = Pick<Outcome, "dispatch" | "buses" | "violations" | "shed">;

export interface OutageFlow {
  /** It still holds the lost units and branches, unless buses are cut off. */
  readonly topology: Topology;
  readonly unitsOut: readonly number[];
  readonly branchesOut: readonly number[];
  readonly flow: PowerFlowState;
}

/** The grid in the answer's state before any outage. */
export function gridAt(grid: Grid, { dispatch, buses, shed }: Answer): Grid {
  const states = new Map(buses.map((state) => [state.bus, state]));
  const outputs = new Map(dispatch.map(({ mw, mvar, ...unit }) => [deviceKey(unit), { mw, mvar }]));
  return {
    ...grid,
    buses: grid.buses.map((bus) => {
      const state = states.get(bus.number);
      return state ? { ...bus, voltage: state.vm, angle: (state.va * Math.PI) / 180 } : bus;
    }),
    generators: grid.generators.map((unit) => ({ ...unit, ...outputs.get(deviceKey(unit)) })),
    loads: shedLoads(
      grid.loads,
      new Map(shed.filter(({ contingency }) => contingency === "").map(({ bus, mw }) => [bus, mw])),
    ),
  };
}

export function loadByBus({ loads }: Topology): Map<number, number> {
  const totals = new Map<number, number>();
  for (const { bus, mw } of loads) totals.set(bus, (totals.get(bus) ?? 0) + mw);
  return totals;
}

/** The buses outside the part that has a unit and the most load. */
export function findCutOff(intact: Topology, { branches }: Contingency): Bus[] {
  const lost = new Set(branches.map(branchKey));
  const islands = findIslands(
    intact.buses,
    intact.branches.filter((branch) => !lost.has(branchKey(branch))),
  );
  if (islands.length === 1) return [];
  const supplied = new Set(intact.generators.map(({ bus }) => bus));
  const loads = loadByBus(intact);
  const worth = (island: Bus[]): number =>
    island.some(({ number }) => supplied.has(number))
      ? island.reduce((total, { number }) => total + (loads.get(number) ?? 0), 0)
      : Number.NEGATIVE_INFINITY;
  return islands
    .sort((first, second) => worth(second) - worth(first))
    .slice(1)
    .flat();
}

/** Gives the flow of any outage, with the MW in `shed` taken from its buses. One with no name is the intact grid. */
export function outageFlows(grid: Grid) {
  const intact = topologyOf(grid);
  const intactSolver = new PowerFlowSolver(intact);
  return (
    contingency: Contingency,
    cutOff: readonly Bus[],
    shed: ReadonlyMap<number, number>,
    holdsMvar: boolean,
  ): OutageFlow => {
    const dark = new Set(cutOff.map(({ number }) => number));
    const topology =
      dark.size + shed.size === 0
        ? intact
        : topologyOf({
            ...grid,
            buses: grid.buses.map((bus) => (dark.has(bus.number) ? { ...bus, type: "isolated" } : bus)),
            loads: shedLoads(grid.loads, shed),
          });
    const { generators, branches, buses, busIndex } = topology;
    const lost = new Set([...contingency.generators.map(deviceKey), ...contingency.branches.map(branchKey)]);
    const unitsOut = [...generators.keys()].filter((at) => lost.has(deviceKey(generators[at])));
    const branchesOut = [...branches.keys()].filter((at) => lost.has(branchKey(branches[at])));
    const isLimited = contingency.name !== "";
    const flow = (topology === intact ? intactSolver : new PowerFlowSolver(topology)).solve({
      unitsOut,
      branchesOut,
      voltageSetpoints: generators.map(({ bus }) => buses[busIndex.get(bus) as number].voltage),
      participation: generators.map(({ mwLimits: { min, max } }, at) =>
        min === max || unitsOut.includes(at) ? 0 : Math.max(0, max),
      ),
      saturate: isLimited,
      reactiveLimits: isLimited && holdsMvar,
      switchBack: isLimited && holdsMvar,
    });
    return { topology, unitsOut, branchesOut, flow };
  };
}
