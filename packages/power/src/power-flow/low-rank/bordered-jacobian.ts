// The Jacobian after an outage is the base's J with a few borders. Each adds an unknown c with a column u, and an equation:
//
//   J·x + Σ u·c = surplus        x[plus] − x[minus] − own·c = target
//
// | Border                     | c                                 | Its equation                          |
// | A lost branch              | Its angle, or an end's voltage    | c is that part of x; u cancels it     |
// | Other shares of the slack  | The island's slack                | Likewise                              |
// | A plant at a limit, or out | Its voltage, which J takes as held| Its Mvar in x reach the limit         |
// | A plant that switches back | The same                          | c reaches the set point               |
//
// Buses that are cut off keep their own rows, so they hang on the grid without acting on it, and J stays regular.
import type { FlowSystem, Iterate } from "../newton/iterate.ts";
import type { BaseFactors, Border, Column } from "./base-factors.ts";
import { DenseLu } from "./dense-lu.ts";
import { addMultiple } from "./vectors.ts";

interface Link {
  readonly border: Border;
  /** Rows of x, or -1 for none. */
  readonly plus: number;
  readonly minus: number;
  readonly own: 0 | 1;
  /** The plant's bus, or -1. */
  readonly bus: number;
}

/** A change in the slack's shares whose sizes sum to less than this is left to the iteration. */
const SAME_SHARES = 0.1;
/** Switchings within one step, beyond which they are taken to cycle. */
const MOST_SWITCHINGS = 12;

const pick = ({ plus, minus }: Link, vector: Float64Array): number =>
  (plus < 0 ? 0 : vector[plus]) - (minus < 0 ? 0 : vector[minus]);

/** The linear model of one run, which follows its slack's shares and its plants' limits. */
export class BorderedJacobian {
  /** Counts the changes of the matrix. */
  version = 0;
  readonly #system: FlowSystem;
  readonly #base: BaseFactors;
  readonly #iterate: Iterate;
  readonly #isBusOut: ReadonlySet<number>;
  readonly #branchLinks: Link[] = [];
  #slackLinks: Link[] = [];
  #slackShares: Float64Array;
  /** By plant: its voltage's column, where that has lost a branch; and its link, by whether it holds the voltage. */
  readonly #plantColumns = new Map<number, Column>();
  readonly #plantLinks = new Map<number, readonly Link[]>();
  #links: readonly Link[] = [];
  #factors = new DenseLu(0, new Float64Array(0));

  constructor(system: FlowSystem, base: BaseFactors, iterate: Iterate, branchesOut: readonly number[]) {
    this.#system = system;
    this.#base = base;
    this.#iterate = iterate;
    this.#isBusOut = new Set(iterate.busesOut);
    this.#slackShares = base.slackShares;
    for (const branch of branchesOut) this.#cancel(branch);
  }

  /**
   * Writes the step that absorbs the surplus. With `switches`, plants switch until the step's end is within their limits,
   * which costs only small solves. False if there is no such step, or it needs more than `mostBorders`.
   */
  findStep(step: Float64Array, supply: readonly number[], switches: boolean, mostBorders: number): boolean {
    const { control, surplus, magnitudes } = this.#iterate;
    const base = this.#base;
    base.solve(surplus, step);
    this.#followSlack();
    for (let switchings = 0; switchings <= MOST_SWITCHINGS; switchings++) {
      const links = this.#listLinks();
      if (links.length > mostBorders) return false;
      const amounts = links.map((link) => {
        const { bus, own } = link;
        if (bus < 0) return pick(link, step);
        if (own) return base.magnitudes[bus] / magnitudes[bus] - 1;
        return pick(link, step) - (control.supply[bus] - supply[base.plantAt[bus]]);
      });
      this.#factor(links).solve(amounts);
      if (!amounts.every(Number.isFinite)) return false;
      if (switches && this.#switchPlants(step, supply, amounts)) continue;
      base.subtract(
        links.map(({ border }) => border),
        amounts,
        surplus,
        step,
      );
      for (const bus of base.plants) step[2 * bus + 1] = 0;
      for (const [index, { bus, own }] of links.entries())
        if (bus >= 0 && !own) step[2 * bus + 1] = amounts[index];
      for (const bus of this.#iterate.busesOut) step[2 * bus] = step[2 * bus + 1] = 0;
      return true;
    }
    return false;
  }

  #cancel(branch: number): void {
    const { endBus, references } = this.#system.network;
    const base = this.#base;
    const ends = [2 * branch, 2 * branch + 1];
    const live = ends.filter((end) => !this.#isBusOut.has(endBus[end]));
    if (live.length === 0) return;
    const link = (column: Column, plus: number, minus = -1): void => {
      this.#branchLinks.push({ border: base.border(column), plus, minus, own: 1, bus: -1 });
    };
    const turning = { rows: [], values: [] };
    for (const end of live) base.pushEnd(turning, end, "angle", end === ends[0] ? -1 : 1);
    const [from, to] = ends.map((end) => (references.includes(endBus[end]) ? -1 : 2 * endBus[end]));
    link(turning, from, to);
    for (const side of ends) {
      const bus = endBus[side];
      const isPlant = base.plantAt[bus] >= 0;
      const column = isPlant
        ? (this.#plantColumns.get(bus) ?? base.voltageColumn(bus))
        : { rows: [], values: [] };
      for (const end of live) base.pushEnd(column, end, end === side ? "own voltage" : "far voltage", -1);
      if (isPlant) this.#plantColumns.set(bus, column);
      else link(column, 2 * bus + 1);
    }
  }

  #followSlack(): void {
    const { unitBus, islandOf, references } = this.#system.network;
    const { shares } = this.#iterate.slack;
    let change = 0;
    for (let unit = 0; unit < shares.length; unit++)
      change += Math.abs(shares[unit] - this.#slackShares[unit]);
    if (change < SAME_SHARES) return;
    this.#slackShares = shares.slice();
    const columns = Array.from(references, (): Column => ({ rows: [], values: [] }));
    for (let unit = 0; unit < shares.length; unit++) {
      if (shares[unit] === this.#base.slackShares[unit]) continue;
      const { rows, values } = columns[islandOf[unitBus[unit]]];
      rows.push(2 * unitBus[unit]);
      values.push(this.#base.slackShares[unit] - shares[unit]);
    }
    this.#slackLinks = columns.flatMap((column, island): Link[] =>
      column.rows.length === 0
        ? []
        : [{ border: this.#base.border(column), plus: 2 * references[island], minus: -1, own: 1, bus: -1 }],
    );
  }

  #listLinks(): Link[] {
    const { control, magnitudes } = this.#iterate;
    const links = [...this.#branchLinks, ...this.#slackLinks];
    for (const bus of this.#base.plants) {
      const holds = control.holdsVoltage[bus];
      if (holds ? magnitudes[bus] === this.#base.magnitudes[bus] : this.#isBusOut.has(bus)) continue;
      links.push((this.#plantLinks.get(bus) ?? this.#linkPlant(bus))[holds]);
    }
    return links;
  }

  #linkPlant(bus: number): readonly Link[] {
    const column = this.#plantColumns.get(bus);
    const border = column ? this.#base.border(column) : this.#base.plantBorder(bus);
    const links: Link[] = [
      { border, plus: 2 * bus + 1, minus: -1, own: 0, bus },
      { border, plus: -1, minus: -1, own: 1, bus },
    ];
    this.#plantLinks.set(bus, links);
    return links;
  }

  /** The Schur complement of J, in the unknowns c. */
  #factor(links: readonly Link[]): DenseLu {
    const size = links.length;
    if (size === this.#links.length && links.every((link, at) => link === this.#links[at]))
      return this.#factors;
    const { plantAt } = this.#base;
    const entries = new Float64Array(size * size);
    for (let column = 0; column < size; column++) {
      const { response, atPlants } = links[column].border;
      for (let row = 0; row < size; row++) {
        const link = links[row];
        entries[row * size + column] =
          link.bus >= 0 && !link.own ? atPlants[plantAt[link.bus]] : pick(link, response);
      }
      entries[column * size + column] += links[column].own;
    }
    this.version++;
    this.#links = links;
    this.#factors = new DenseLu(size, entries);
    return this.#factors;
  }

  /** Switches the plants that would be of the wrong kind at the step's end, and tells if there was one. */
  #switchPlants(unbordered: Float64Array, supply: readonly number[], amounts: readonly number[]): boolean {
    const { control, magnitudes } = this.#iterate;
    const { plants, forecast } = this.#base;
    for (let plant = 0; plant < plants.length; plant++) {
      forecast.atPlants[plant] = supply[plant] + unbordered[2 * plants[plant] + 1];
      forecast.magnitudes[plants[plant]] = magnitudes[plants[plant]];
    }
    for (let index = 0; index < amounts.length; index++) {
      const { border, bus } = this.#links[index];
      addMultiple(forecast.atPlants, -amounts[index], border.atPlants);
      if (bus >= 0) forecast.magnitudes[bus] *= 1 + amounts[index];
    }
    for (let plant = 0; plant < plants.length; plant++)
      forecast.drawn[plants[plant]] = forecast.atPlants[plant];
    control.update(forecast.drawn);
    control.forgetReturns();
    return control.switchBuses(forecast.magnitudes, true);
  }
}
