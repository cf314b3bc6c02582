import type { BranchKey, Bus } from "./grid.ts";

const LISTED_BUSES = 8;

/** The sets of buses that the branches join, each in the order of `buses`. */
export function findIslands<Node extends Pick<Bus, "number">>(
  buses: readonly Node[],
  branches: readonly BranchKey[],
): Node[][] {
  const positions = new Map(buses.map((bus, index) => [bus.number, index]));
  const parent = Int32Array.from(buses.keys());
  const findRoot = (bus: number): number => {
    let node = positions.get(bus) as number;
    while (parent[node] !== node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  };
  for (const { from, to } of branches) parent[findRoot(from)] = findRoot(to);
  const islands = new Map<number, Node[]>();
  for (const bus of buses) {
    const root = findRoot(bus.number);
    const island = islands.get(root);
    if (island) island.push(bus);
    else islands.set(root, [bus]);
  }
  return [...islands.values()];
}

export function describeBuses(buses: readonly Bus[]): string {
  if (buses.length === 1) return `bus ${buses[0].number}`;
  const listed = buses.slice(0, LISTED_BUSES).map((bus) => bus.number);
  const more = buses.length > LISTED_BUSES ? ` and ${buses.length - LISTED_BUSES} more` : "";
  return `buses ${listed.join(", ")}${more}`;
}
