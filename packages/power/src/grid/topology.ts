import { WarningTally } from "@nadir/files/internal";
import { energizeIslands } from "./energize-islands.ts";
import { findIslands } from "./find-islands.ts";
import type { Bus, Grid } from "./grid.ts";
import { GridError } from "./grid-error.ts";
import { type GridParts, partsInService } from "./parts-in-service.ts";
import { repairParts } from "./repair-parts.ts";
import { type GridRules, shuntRange } from "./rules.ts";

/** The parts of a grid that are in service, checked and repaired. They form one or more AC islands. */
export interface Topology extends GridParts, GridRules {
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
  const buses = energizeIslands(declared, warnings);
  const energized =
    buses.length === declared.buses.length ? { ...declared, buses } : partsInService(grid, buses);
  const parts = repairParts(energized, warnings);
  return {
    ...parts,
    baseMva: grid.baseMva,
    busIndex: new Map(parts.buses.map((bus, index) => [bus.number, index])),
    references: parts.buses.filter((bus) => bus.type === "reference"),
  };
}

/** The rules go with the topology into every state and power flow that is made from it. */
export function withRules(
  topology: Topology,
  { lineLimits = "mva", switchedShunts = "fixed" }: GridRules,
  warnings: WarningTally,
): Topology {
  if (lineLimits !== "mva" && lineLimits !== "current")
    throw new RangeError(`lineLimits must be "mva" or "current", not ${JSON.stringify(lineLimits)}`);
  if (switchedShunts !== "fixed" && switchedShunts !== "continuous")
    throw new RangeError(
      `switchedShunts must be "fixed" or "continuous", not ${JSON.stringify(switchedShunts)}`,
    );
  const ruled = { ...topology, lineLimits, switchedShunts };
  if (switchedShunts === "continuous" && !topology.shunts.some((shunt) => shuntRange(ruled, shunt)))
    warnings.add("no shunt moves, as none in service is switched to hold a voltage", "the whole grid");
  return ruled;
}

export function positionOf({ busIndex }: Topology, bus: number): number {
  const position = busIndex.get(bus);
  if (position === undefined) throw new RangeError(`bus ${bus} is not in service`);
  return position;
}

/** Each bus's island, as a position in `references`. */
export function islandsOf({ buses, branches, references }: Topology): (bus: number) => number {
  if (references.length === 1) return () => 0;
  const ranks = new Map(references.map(({ number }, rank) => [number, rank]));
  for (const island of findIslands(buses, branches)) {
    const rank = island.reduce((found, { number }) => ranks.get(number) ?? found, 0);
    for (const { number } of island) ranks.set(number, rank);
  }
  return (bus) => ranks.get(bus) ?? -1;
}
