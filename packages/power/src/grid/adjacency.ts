import { positionOf, type Topology } from "./topology.ts";

/** The branches of a topology as a graph. Buses are positions, and branch k has the ends 2k (from) and 2k + 1. */
export interface Adjacency {
  readonly endBus: Int32Array;
  /** By bus: the ends that are attached to it. */
  readonly endsAt: readonly (readonly number[])[];
}

export function adjacencyOf(topology: Topology): Adjacency {
  const endBus = new Int32Array(2 * topology.branches.length);
  topology.branches.forEach(({ from, to }, branch) => {
    endBus[2 * branch] = positionOf(topology, from);
    endBus[2 * branch + 1] = positionOf(topology, to);
  });
  const endsAt = topology.buses.map((): number[] => []);
  for (let end = 0; end < endBus.length; end++) endsAt[endBus[end]].push(end);
  return { endBus, endsAt };
}

/** The buses that can be reached from `starts` without the branches that are out, nearest first. It stops at `goal`. */
export function reachFrom(
  { endBus, endsAt }: Adjacency,
  starts: readonly number[],
  branchesOut: ReadonlySet<number> = new Set(),
  goal = -1,
): number[] {
  const isReached = new Uint8Array(endsAt.length);
  const reached = [...new Set(starts)];
  for (const bus of reached) isReached[bus] = 1;
  for (let next = 0; next < reached.length; next++) {
    for (const end of endsAt[reached[next]]) {
      const bus = endBus[end ^ 1];
      if (isReached[bus] || branchesOut.has(end >> 1)) continue;
      isReached[bus] = 1;
      reached.push(bus);
      if (bus === goal) return reached;
    }
  }
  return reached;
}
