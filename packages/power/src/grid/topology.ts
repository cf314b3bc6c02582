import { WarningTally } from "@nadir/files/internal";
import { energizeIslands } from "./energize-islands.ts";
import { describeBuses, findIslands } from "./find-islands.ts";
import type { Bus, Contingency, Grid } from "./grid.ts";
import { GridError } from "./grid-error.ts";
import { branchKey, describeBranch, describeUnit, deviceKey } from "./identify.ts";
import { type GridParts, partsInService } from "./parts-in-service.ts";
import { repairParts } from "./repair-parts.ts";

/** The parts of a grid that are in service, checked and repaired. They form one or more AC islands. */
export interface Topology extends GridParts {
  readonly baseMva: number;
  /** From a bus's number to its position in `buses`. */
  readonly busIndex: ReadonlyMap<number, number>;
  /** One for each island, with a unit in service. No other of `buses` has the type "reference". */
  readonly references: readonly Bus[];
}

/** Each repair is added to `warnings`. */
export function topologyOf(grid: Grid, warnings = new WarningTally()): Topology {
  const declared = partsInService(
    grid,
    grid.buses.filter((bus) => bus.type !== "isolated"),
  );
  if (declared.generators.length === 0) throw new GridError({ reason: "the grid has no unit in service" });
  const parts = repairParts(partsInService(grid, energizeIslands(declared, warnings)), warnings);
  return {
    ...parts,
    baseMva: grid.baseMva,
    busIndex: new Map(parts.buses.map((bus, index) => [bus.number, index])),
    references: parts.buses.filter((bus) => bus.type === "reference"),
  };
}

/** What an outage leaves, the areas in which it strikes, and in words any buses that it cuts off. */
export function applyOutage(
  grid: Grid,
  base: Topology,
  contingency: Contingency,
): { topology: Topology; areas: Set<number>; cutOff: string | undefined } {
  const fail = (reason: string): never => {
    throw new GridError({ place: `contingency ${contingency.name}`, reason });
  };
  const lostUnits = new Set(contingency.generators.map(deviceKey));
  const lostBranches = new Set(contingency.branches.map(branchKey));
  for (const unit of contingency.generators) {
    if (!grid.generators.some(({ bus, id }) => bus === unit.bus && id === unit.id))
      fail(`${describeUnit(unit)} is not in the grid`);
  }
  for (const lost of contingency.branches) {
    const key = branchKey(lost);
    if (!grid.branches.some((branch) => branchKey(branch) === key))
      fail(`${describeBranch(lost)} is not in the grid`);
  }
  const topology = {
    ...base,
    generators: base.generators.filter((unit) => !lostUnits.has(deviceKey(unit))),
    branches:
      lostBranches.size === 0
        ? base.branches
        : base.branches.filter((branch) => !lostBranches.has(branchKey(branch))),
  };
  const cutOff = lostBranches.size > 0 ? describeCutOffBuses(base, topology) : undefined;
  const struck = new Set([
    ...contingency.generators.map(({ bus }) => bus),
    ...contingency.branches.flatMap(({ from, to }) => [from, to]),
  ]);
  return {
    topology,
    cutOff,
    areas: new Set(grid.buses.filter((bus) => struck.has(bus.number)).map((bus) => bus.area)),
  };
}

export function positionOf({ busIndex }: Topology, bus: number): number {
  const position = busIndex.get(bus);
  if (position === undefined) throw new RangeError(`bus ${bus} is not in service`);
  return position;
}

/** Names the buses outside the largest remnant of each island, if there are any. */
function describeCutOffBuses(base: Topology, { buses, branches }: Topology): string | undefined {
  const remnants = findIslands(buses, branches);
  if (remnants.length === base.references.length) return undefined;
  const origins = new Map(
    findIslands(buses, base.branches).flatMap((island) => island.map((bus) => [bus, island] as const)),
  );
  const unclaimed = new Set(origins.values());
  const cutOff = remnants
    .sort((first, second) => second.length - first.length)
    .filter(([bus]) => !unclaimed.delete(origins.get(bus) as Bus[]))
    .flat();
  return `${describeBuses(cutOff)} ${cutOff.length === 1 ? "is" : "are"} cut off`;
}
