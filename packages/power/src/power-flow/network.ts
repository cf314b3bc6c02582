import { type Adjacency, adjacencyOf } from "../grid/adjacency.ts";
import { branchAdmittances } from "../grid/branch-admittances.ts";
import { findIslands } from "../grid/find-islands.ts";
import type { Admittance, Converter } from "../grid/grid.ts";
import { positionOf, type Topology } from "../grid/topology.ts";

/** The active and the reactive part of a quantity, by position. */
export interface PowerArrays {
  readonly active: Float64Array;
  readonly reactive: Float64Array;
}

/** What each bus draws at 1 pu, in the parts that grow as v⁰, v¹ and v². */
export type Demand = readonly PowerArrays[];

/** A topology as flat arrays in per unit. */
export interface Network extends Adjacency {
  /** Four numbers for each end: the conductance and susceptance of its self, then of its mutual admittance. */
  readonly endAdmittances: Float64Array;
  /** Shunts and DC transfers are included. */
  readonly demand: Demand;
  /** The part of it that can be shed. */
  readonly loadDemand: Demand;
  readonly unitBus: Int32Array;
  /** By bus: the bus whose voltage its units hold. */
  readonly heldBus: Int32Array;
  /** Each bus's island, as a position in `references`. */
  readonly islandOf: Int32Array;
  readonly references: Int32Array;
  readonly converters: readonly (Converter & { readonly position: number })[];
}

export function powerArrays(length: number): PowerArrays {
  return { active: new Float64Array(length), reactive: new Float64Array(length) };
}

export function networkOf(topology: Topology, regulatesRemotely = false): Network {
  const { buses, branches, generators, references, dcLines } = topology;
  const endAdmittances = new Float64Array(8 * branches.length);
  const store = (at: number, { conductance, susceptance }: Admittance): void => {
    endAdmittances[at] = conductance;
    endAdmittances[at + 1] = susceptance;
  };
  branches.forEach((branch, index) => {
    const { from, to } = branchAdmittances(branch);
    store(8 * index, from.self);
    store(8 * index + 2, from.mutual);
    store(8 * index + 4, to.self);
    store(8 * index + 6, to.mutual);
  });
  const islandOf = new Int32Array(buses.length);
  if (references.length > 1) {
    const ranks = new Map(references.map(({ number }, rank) => [number, rank]));
    for (const island of findIslands(buses, branches)) {
      const rank = island.reduce((found, { number }) => ranks.get(number) ?? found, 0);
      for (const { number } of island) islandOf[positionOf(topology, number)] = rank;
    }
  }
  const heldBus = Int32Array.from(buses.keys());
  if (regulatesRemotely)
    for (const { bus, regulatedBus } of generators)
      heldBus[positionOf(topology, bus)] = positionOf(topology, regulatedBus);
  return {
    heldBus,
    ...adjacencyOf(topology),
    endAdmittances,
    demand: sumDemand(topology),
    loadDemand: sumDemand({ ...topology, shunts: [], dcLines: [] }),
    unitBus: Int32Array.from(generators, ({ bus }) => positionOf(topology, bus)),
    islandOf,
    references: Int32Array.from(references, ({ number }) => positionOf(topology, number)),
    converters: dcLines.flatMap(({ from, to, fromEnd, toEnd }) => [
      { ...fromEnd, position: positionOf(topology, from) },
      { ...toEnd, position: positionOf(topology, to) },
    ]),
  };
}

/** The demand when each of the given buses sheds a fraction of its loads. */
export function demandAfter({ demand, loadDemand }: Network, shedParts: ReadonlyMap<number, number>): Demand {
  return demand.map((whole, exponent) => {
    const left = { active: whole.active.slice(), reactive: whole.reactive.slice() };
    for (const [bus, part] of shedParts) {
      left.active[bus] -= part * loadDemand[exponent].active[bus];
      left.reactive[bus] -= part * loadDemand[exponent].reactive[bus];
    }
    return left;
  });
}

function sumDemand(topology: Topology): Demand {
  const { baseMva, buses, loads, shunts, dcLines } = topology;
  const demand = [powerArrays(buses.length), powerArrays(buses.length), powerArrays(buses.length)] as const;
  const add = (exponent: number, bus: number, mw: number, mvar: number): void => {
    const position = positionOf(topology, bus);
    demand[exponent].active[position] += mw / baseMva;
    demand[exponent].reactive[position] += mvar / baseMva;
  };
  for (const { bus, mw, mvar, constantCurrent, constantImpedance } of loads) {
    add(0, bus, mw, mvar);
    if (constantCurrent) add(1, bus, constantCurrent.mw, constantCurrent.mvar);
    if (constantImpedance) add(2, bus, constantImpedance.mw, constantImpedance.mvar);
  }
  for (const { bus, conductance, susceptance } of shunts)
    add(2, bus, conductance * baseMva, -susceptance * baseMva);
  for (const { from, to, mw, fixedLossMw, lossFraction } of dcLines) {
    add(0, from, mw, 0);
    add(0, to, fixedLossMw + lossFraction * mw - mw, 0);
  }
  return demand;
}
