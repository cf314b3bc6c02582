import type { Branch, Bus, Contingency, DcLine, Generator, Grid, Load, Shunt } from "./grid.ts";
import { GridError } from "./grid-error.ts";
import { branchKey, describeBranch, describeUnit, deviceKey } from "./identify.ts";

/** The parts of a grid that are in service, which form one connected network. */
export interface Topology {
  readonly baseMva: number;
  readonly buses: readonly Bus[];
  /** From a bus's number to its position in `buses`. */
  readonly busIndex: ReadonlyMap<number, number>;
  readonly reference: Bus;
  readonly loads: readonly Load[];
  readonly shunts: readonly Shunt[];
  readonly generators: readonly Generator[];
  readonly branches: readonly Branch[];
  readonly dcLines: readonly DcLine[];
}

const LISTED_BUSES = 8;

export function topologyOf(grid: Grid): Topology {
  const buses = grid.buses.filter((bus) => bus.type !== "isolated");
  const busIndex = new Map(buses.map((bus, index) => [bus.number, index]));
  const known = new Set(grid.buses.map((bus) => bus.number));
  const isLive = (bus: number): boolean => {
    if (!known.has(bus))
      throw new GridError({ reason: `a part is attached to bus ${bus}, which is not in the grid` });
    return busIndex.has(bus);
  };
  const isConnected = (part: Load | Shunt | Generator): boolean => part.inService && isLive(part.bus);
  const joinsLiveBuses = ({ inService, from, to }: Branch | DcLine): boolean =>
    inService && isLive(from) && isLive(to);
  const reference = buses.find((bus) => bus.type === "reference");
  if (!reference) throw new GridError({ reason: "the grid has no reference bus (type 3)" });
  const topology = {
    baseMva: grid.baseMva,
    buses,
    busIndex,
    reference,
    loads: grid.loads.filter(isConnected),
    shunts: grid.shunts.filter(isConnected),
    generators: grid.generators.filter(isConnected),
    branches: grid.branches.filter(joinsLiveBuses),
    dcLines: grid.dcLines?.filter(joinsLiveBuses) ?? [],
  };
  if (topology.generators.length === 0) throw new GridError({ reason: "the grid has no unit in service" });
  const cutOff = describeCutOffBuses(topology);
  if (cutOff)
    throw new GridError({
      reason: `the grid is not connected: ${cutOff}; mark unused buses as isolated (type 4)`,
    });
  return topology;
}

/** What an outage leaves, and the areas in which it strikes. */
export function applyOutage(
  grid: Grid,
  base: Topology,
  contingency: Contingency,
): { topology: Topology; areas: Set<number> } {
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
  const cutOff = lostBranches.size > 0 && describeCutOffBuses(topology);
  if (cutOff) fail(`the outage splits the grid into islands: ${cutOff}; take it off the list`);
  const struck = new Set([
    ...contingency.generators.map(({ bus }) => bus),
    ...contingency.branches.flatMap(({ from, to }) => [from, to]),
  ]);
  return {
    topology,
    areas: new Set(grid.buses.filter((bus) => struck.has(bus.number)).map((bus) => bus.area)),
  };
}

export function positionOf({ busIndex }: Topology, bus: number): number {
  const position = busIndex.get(bus);
  if (position === undefined) throw new RangeError(`bus ${bus} is not in service`);
  return position;
}

/** Names the buses outside the largest island, if there are any. */
function describeCutOffBuses(topology: Topology): string | undefined {
  const { buses, branches } = topology;
  const parent = buses.map((_, index) => index);
  const findRoot = (start: number): number => {
    let node = start;
    while (parent[node] !== node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  };
  for (const { from, to } of branches)
    parent[findRoot(positionOf(topology, from))] = findRoot(positionOf(topology, to));
  const sizes = new Int32Array(buses.length);
  let largest = findRoot(0);
  for (let index = 0; index < buses.length; index++) {
    const root = findRoot(index);
    if (++sizes[root] > sizes[largest]) largest = root;
  }
  const numbers = buses.filter((_, index) => findRoot(index) !== largest).map((bus) => bus.number);
  if (numbers.length === 0) return undefined;
  if (numbers.length === 1) return `bus ${numbers[0]} is cut off`;
  const more = numbers.length > LISTED_BUSES ? ` and ${numbers.length - LISTED_BUSES} more` : "";
  return `buses ${numbers.slice(0, LISTED_BUSES).join(", ")}${more} are cut off`;
}
