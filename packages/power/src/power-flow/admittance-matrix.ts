import { branchAdmittances, type EndAdmittances } from "../grid/branch-admittances.ts";
import type { Admittance, BranchKey, Grid } from "../grid/grid.ts";
import { positionOf, topologyOf } from "../grid/topology.ts";

/** The bus admittance matrix, as a list of its entries. */
export interface AdmittanceMatrix {
  /** The bus number of each row and column. */
  readonly buses: readonly number[];
  /** In per unit, each place once, by row and then by column. */
  readonly entries: readonly (Admittance & { readonly row: number; readonly column: number })[];
  /** What each branch in service adds to the entries. */
  readonly branches: readonly (BranchKey & {
    readonly fromEnd: EndAdmittances;
    readonly toEnd: EndAdmittances;
  })[];
}

/** The Y of I = Y·V, from the branches and shunts in service. Loads are no part of it. */
export function admittanceMatrix(grid: Grid): AdmittanceMatrix {
  const topology = topologyOf(grid);
  const places = new Map<number, { row: number; column: number; conductance: number; susceptance: number }>();
  const add = (rowBus: number, columnBus: number, admittance: Admittance): void => {
    const [row, column] = [positionOf(topology, rowBus), positionOf(topology, columnBus)];
    const place = row * topology.buses.length + column;
    const entry = places.get(place) ?? { row, column, conductance: 0, susceptance: 0 };
    entry.conductance += admittance.conductance;
    entry.susceptance += admittance.susceptance;
    places.set(place, entry);
  };
  for (const shunt of topology.shunts) add(shunt.bus, shunt.bus, shunt);
  const branches = topology.branches.map((branch) => {
    const { from, to } = branchAdmittances(branch);
    add(branch.from, branch.from, from.self);
    add(branch.from, branch.to, from.mutual);
    add(branch.to, branch.to, to.self);
    add(branch.to, branch.from, to.mutual);
    return { from: branch.from, to: branch.to, id: branch.id, fromEnd: from, toEnd: to };
  });
  return {
    buses: topology.buses.map(({ number }) => number),
    entries: [...places.values()].sort((left, right) => left.row - right.row || left.column - right.column),
    branches,
  };
}
