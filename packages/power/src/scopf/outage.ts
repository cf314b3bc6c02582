import { findIslands } from "../grid/find-islands.ts";
import type { Contingency, Generator, Grid } from "../grid/grid.ts";
import { GridError } from "../grid/grid-error.ts";
import { applyOutage, positionOf, type Topology } from "../grid/topology.ts";

/** How units make up for an outage: in proportion throughout, or each only as far as its limits. */
export type OutageResponse = "proportional" | "saturating";

/** What a contingency leaves, and who responds to it. */
export interface Outage {
  readonly contingency: Contingency;
  readonly topology: Topology;
  /** The participation factor of each of the topology's units, or 0 if it does not respond. */
  readonly shares: readonly number[];
}

/** A contingency that splits the grid, and so has no one steady state. */
export interface Islanding {
  readonly contingency: string;
  /** Such as "bus 7 is cut off". */
  readonly reason: string;
}

export function outageOf(grid: Grid, base: Topology, contingency: Contingency): Outage | Islanding {
  const { topology, areas, cutOff } = applyOutage(grid, base, contingency);
  if (cutOff) return { contingency: contingency.name, reason: cutOff };
  const hasFactors = base.generators.some(({ participation }) => participation !== undefined);
  const isReached = struckIslands(base, contingency);
  const shares = topology.generators.map((unit) => {
    if (!isReached(unit.bus)) return 0;
    if (!hasFactors) return capacityOf(unit) / base.baseMva;
    return areas.has(topology.buses[positionOf(topology, unit.bus)].area) ? (unit.participation ?? 0) : 0;
  });
  if (shares.some((share) => share > 0)) return { contingency, topology, shares };
  const lack = hasFactors ? `in area ${[...areas].join(" or ")} has a participation factor` : "has capacity";
  throw new GridError({
    place: `contingency ${contingency.name}`,
    reason: `no unit left ${lack}, so none can make up for the outage`,
  });
}

export function isIslanding(outage: Outage | Islanding): outage is Islanding {
  return "reason" in outage;
}

/** A unit with a fixed output has none to offer. */
function capacityOf({ mwLimits: { min, max }, machineBaseMva }: Generator): number {
  if (min === max) return 0;
  return Number.isFinite(max) ? Math.max(0, max) : machineBaseMva;
}

/** Tells whether a bus is in an island that loses a part. */
function struckIslands(base: Topology, { generators, branches }: Contingency): (bus: number) => boolean {
  if (base.references.length === 1) return () => true;
  const struck = new Set([...generators.map(({ bus }) => bus), ...branches.map(({ from }) => from)]);
  const reached = new Set(
    findIslands(base.buses, base.branches)
      .map((island) => island.map(({ number }) => number))
      .filter((island) => island.some((bus) => struck.has(bus)))
      .flat(),
  );
  return (bus) => reached.has(bus);
}
