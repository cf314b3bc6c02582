import { type Adjacency, adjacencyOf, reachFrom } from "./adjacency.ts";
import type { Contingency, Grid } from "./grid.ts";
import { GridError } from "./grid-error.ts";
import { branchKey, describeBranch, describeUnit, deviceKey } from "./identify.ts";
import { drawsPower, loadByBus } from "./loads.ts";
import { islandsOf, positionOf, type Topology } from "./topology.ts";

/**
 * What an outage takes from a topology, as rising positions in its lists. Of each island the main part stays. The other
 * buses are out, with all that is attached to them.
 */
export interface Loss {
  readonly busesOut: readonly number[];
  readonly unitsOut: readonly number[];
  readonly branchesOut: readonly number[];
  readonly dcLinesOut: readonly number[];
  /** By island: its reference bus, which is another if the first is cut off. */
  readonly references: readonly number[];
  /** The buses at which parts are lost, and their areas and islands, in the contingency's order. */
  readonly struck: readonly number[];
  readonly areas: readonly number[];
  readonly islands: readonly number[];
}

const rising = (positions: Iterable<number>): number[] =>
  [...positions].sort((first, second) => first - second);
const locators = new WeakMap<Topology, OutageLocator>();

/** `base` is what is in service of `grid`. It is indexed once, so an outage that cuts nothing off costs only a local search. */
export function locateOutage(grid: Grid, base: Topology, contingency: Contingency): Loss {
  const locator = locators.get(base) ?? new OutageLocator(grid, base);
  locators.set(base, locator);
  return locator.locate(contingency);
}

/** From the key of each of a grid's parts to its positions among those in service. */
function indexParts<Part>(all: readonly Part[], inService: readonly Part[], keyOf: (part: Part) => string) {
  const positions = new Map(all.map((part): [string, number[]] => [keyOf(part), []]));
  for (const [position, part] of inService.entries()) positions.get(keyOf(part))?.push(position);
  return positions;
}

class OutageLocator {
  readonly #base: Topology;
  readonly #adjacency: Adjacency;
  readonly #units: ReadonlyMap<string, readonly number[]>;
  readonly #branches: ReadonlyMap<string, readonly number[]>;
  readonly #areas: ReadonlyMap<number, number>;
  readonly #references: readonly number[];
  readonly #unitBus: readonly number[];
  /** These two are by bus. */
  readonly #islands: readonly number[];
  readonly #demand: readonly number[];
  readonly #located = new WeakMap<Contingency, Loss>();

  constructor(grid: Grid, base: Topology) {
    const [islandOf, demand] = [islandsOf(base), loadByBus(base.loads.filter(drawsPower))];
    this.#base = base;
    this.#adjacency = adjacencyOf(base);
    this.#units = indexParts(grid.generators, base.generators, deviceKey);
    this.#branches = indexParts(grid.branches, base.branches, branchKey);
    this.#areas = new Map(grid.buses.map(({ number, area }) => [number, area]));
    this.#references = base.references.map(({ number }) => positionOf(base, number));
    this.#unitBus = base.generators.map(({ bus }) => positionOf(base, bus));
    this.#islands = base.buses.map(({ number }) => islandOf(number));
    this.#demand = base.buses.map(({ number }) => Math.abs(demand.get(number) ?? 0));
  }

  locate(contingency: Contingency): Loss {
    const loss = this.#located.get(contingency) ?? this.#find(contingency);
    this.#located.set(contingency, loss);
    return loss;
  }

  #find({ name, generators, branches }: Contingency): Loss {
    const { buses, busIndex, dcLines } = this.#base;
    const fail = (part: string): never => {
      throw new GridError({ place: `contingency ${name}`, reason: `${part} is not in the grid` });
    };
    const unitsOut = new Set(
      generators.flatMap((unit) => this.#units.get(deviceKey(unit)) ?? fail(describeUnit(unit))),
    );
    const branchesOut = new Set(
      branches.flatMap((branch) => this.#branches.get(branchKey(branch)) ?? fail(describeBranch(branch))),
    );
    const { busesOut, references } = this.#splits(branchesOut)
      ? this.#keepMainParts(unitsOut, branchesOut)
      : { busesOut: [], references: this.#references };
    const cutOff = new Set(busesOut.map((bus) => buses[bus].number));
    for (const bus of busesOut) for (const end of this.#adjacency.endsAt[bus]) branchesOut.add(end >> 1);
    if (cutOff.size > 0)
      for (const [unit, { bus }] of this.#base.generators.entries()) if (cutOff.has(bus)) unitsOut.add(unit);
    const dcLinesOut = dcLines.flatMap(({ from, to }, line) =>
      cutOff.has(from) || cutOff.has(to) ? line : [],
    );
    const numbers = [
      ...generators.map(({ bus }) => bus),
      ...[...branches, ...dcLinesOut.map((line) => dcLines[line])].flatMap(({ from, to }) => [from, to]),
      ...cutOff,
    ];
    const struck = [...new Set(numbers.flatMap((bus) => busIndex.get(bus) ?? []))];
    return {
      busesOut,
      unitsOut: rising(unitsOut),
      branchesOut: rising(branchesOut),
      dcLinesOut,
      references,
      struck,
      areas: [...new Set(numbers.flatMap((bus) => this.#areas.get(bus) ?? []))],
      islands: [...new Set(struck.map((bus) => this.#islands[bus]))],
    };
  }

  #splits(branchesOut: ReadonlySet<number>): boolean {
    const { endBus } = this.#adjacency;
    return [...branchesOut].some((branch) => {
      const [from, to] = [endBus[2 * branch], endBus[2 * branch + 1]];
      return from !== to && reachFrom(this.#adjacency, [from], branchesOut, to).at(-1) !== to;
    });
  }

  /** Of each island's remnants that have a unit, the main one serves the most load, or else is the largest, or the first. */
  #keepMainParts(
    unitsOut: ReadonlySet<number>,
    branchesOut: ReadonlySet<number>,
  ): Pick<Loss, "busesOut" | "references"> {
    const supplied = new Set(this.#unitBus.filter((_, unit) => !unitsOut.has(unit)));
    const isSeen = new Uint8Array(this.#islands.length);
    const remnants = [];
    for (let first = 0; first < isSeen.length; first++) {
      if (isSeen[first]) continue;
      const buses = reachFrom(this.#adjacency, [first], branchesOut);
      for (const bus of buses) isSeen[bus] = 1;
      remnants.push({
        buses,
        hasUnit: Number(buses.some((bus) => supplied.has(bus))),
        mw: buses.reduce((total, bus) => total + this.#demand[bus], 0),
      });
    }
    remnants.sort(
      (first, second) =>
        second.hasUnit - first.hasUnit || second.mw - first.mw || second.buses.length - first.buses.length,
    );
    const references = [...this.#references];
    const unclaimed = new Set(references.keys());
    const busesOut = remnants.flatMap(({ buses }) => {
      const island = this.#islands[buses[0]];
      if (!unclaimed.delete(island)) return buses;
      if (!buses.includes(references[island]))
        references[island] = rising(buses).find((bus) => supplied.has(bus)) ?? buses[0];
      return [];
    });
    return { busesOut: rising(busesOut), references };
  }
}
