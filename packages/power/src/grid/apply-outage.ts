import type { Bus, Contingency, DeviceKey, Grid } from "./grid.ts";
import { locateOutage } from "./locate-outage.ts";
import type { Topology } from "./topology.ts";

/** What an outage leaves: of each island, the main part. Parts keep their order. */
export interface Remains {
  readonly topology: Topology;
  /** The buses outside the main parts. All that is attached to them is lost. */
  readonly cutOff: readonly Bus[];
}

export function applyOutage(grid: Grid, base: Topology, contingency: Contingency): Remains {
  const loss = locateOutage(grid, base, contingency);
  const generators = without(base.generators, loss.unitsOut);
  const branches = without(base.branches, loss.branchesOut);
  if (loss.busesOut.length === 0) return { topology: { ...base, generators, branches }, cutOff: [] };
  const marked = [...base.buses];
  for (const bus of loss.references) marked[bus] = { ...marked[bus], type: "reference" };
  const buses = without(marked, loss.busesOut);
  const busIndex = new Map(buses.map(({ number }, index) => [number, index]));
  const isAttached = ({ bus }: DeviceKey): boolean => busIndex.has(bus);
  const topology = {
    ...base,
    buses,
    busIndex,
    references: buses.filter(({ type }) => type === "reference"),
    loads: base.loads.filter(isAttached),
    shunts: base.shunts.filter(isAttached),
    generators,
    branches,
    dcLines: without(base.dcLines, loss.dcLinesOut),
  };
  return { topology, cutOff: loss.busesOut.map((bus) => base.buses[bus]) };
}

/** The parts other than those at the given positions, which rise. */
export function without<Part>(parts: ArrayLike<Part>, positions: readonly number[]): Part[] {
  const kept: Part[] = [];
  for (let at = 0, skipped = 0; at < parts.length; at++) {
    if (skipped < positions.length && positions[skipped] === at) skipped++;
    else kept.push(parts[at]);
  }
  return kept;
}
