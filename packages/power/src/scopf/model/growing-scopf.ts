import { add, type Constraint, type Model, mul, sum, type Variable } from "@nadir/model";
import type { Contingency, Grid } from "../../grid/grid.ts";
import { type Loss, locateOutage } from "../../grid/locate-outage.ts";
import type { Solved } from "../../opf/results/solved.ts";
import { type Outage, outageOf } from "../outages/outage.ts";
import { type OperatingPoint, startAfterOutage } from "../screening/operating-point.ts";
import { addContingency, type ContingencySettings, type ContingencyState } from "./add-contingency.ts";
import { saveBounds } from "./control.ts";

interface Built {
  readonly state: ContingencyState;
  readonly variables: readonly Variable[];
  readonly rows: readonly Constraint[];
  /** Brings back the bounds with which the state was built. */
  revive(): void;
}

/** A model whose states after outages come, and may go again, between solves. */
export class GrowingScopf {
  readonly model: Model;
  readonly settings: ContingencySettings;
  readonly listed: readonly Contingency[];
  readonly states: ContingencyState[] = [];
  /** The contingencies that are not in the model. */
  readonly pending: Set<Contingency>;
  readonly #grid: Grid;
  readonly #built = new Map<Contingency, Built>();

  constructor(model: Model, grid: Grid, listed: readonly Contingency[], settings: ContingencySettings) {
    this.model = model;
    this.settings = settings;
    this.listed = listed;
    this.pending = new Set(listed);
    this.#grid = grid;
  }

  /** Outages are made anew when needed: all of them together would take memory quadratic in the grid's size. */
  outageOf(contingency: Contingency): Outage {
    return outageOf(this.#grid, this.settings.base.topology, contingency);
  }

  lossOf(contingency: Contingency): Loss {
    return locateOutage(this.#grid, this.settings.base.topology, contingency);
  }

  add(outage: Outage, start?: OperatingPoint): ContingencyState {
    const earlier = this.#built.get(outage.contingency);
    earlier?.revive();
    if (earlier && start) startAfterOutage(earlier.state, start);
    const state = earlier?.state ?? this.#build(outage, start);
    this.states.push(state);
    this.pending.delete(outage.contingency);
    this.settings.softBase?.outweigh(this.states.length);
    return state;
  }

  /** Keeps only the first states. A model never shrinks, but the solver drops fixed variables and unbounded rows. */
  keepFirst(count: number): void {
    for (const { contingency } of this.states.splice(count)) {
      const { variables, rows } = this.#built.get(contingency) as Built;
      for (const variable of variables) Object.assign(variable, { lower: 0, upper: 0 });
      for (const row of rows)
        Object.assign(row, { lower: Number.NEGATIVE_INFINITY, upper: Number.POSITIVE_INFINITY });
      this.pending.add(contingency);
    }
    this.settings.softBase?.outweigh(count);
  }

  /** The part of the objective that is paid for slack and shed load. */
  slackCost(result: Solved, stateCount = this.states.length): number {
    const { softBase, slackPrice, sheddingPrice } = this.settings;
    let total = softBase?.costAt(result) ?? 0;
    for (const { softLimits, shedding } of this.states.slice(0, stateCount)) {
      for (const { slack } of softLimits) total += slackPrice * result.value(slack);
      for (const { shed } of shedding) total += sheddingPrice * result.value(shed);
    }
    return total;
  }

  #build(outage: Outage, start: OperatingPoint | undefined): ContingencyState {
    const { model, settings } = this;
    const [firstVariable, firstRow] = [model.allVariables.length, model.allConstraints.length];
    const state = addContingency(model, outage, settings, start);
    model.block(model.allVariables.slice(firstVariable));
    const charge = (price: number, variables: Variable[]): void => {
      if (variables.length > 0) model.minimize(add(model.objective, mul(price, sum(variables))));
    };
    charge(
      settings.slackPrice,
      state.softLimits.map(({ slack }) => slack),
    );
    charge(
      settings.sheddingPrice,
      state.shedding.map(({ shed }) => shed),
    );
    if (!settings.softBase) return state;
    const [variables, rows] = [model.allVariables.slice(firstVariable), model.allConstraints.slice(firstRow)];
    this.#built.set(outage.contingency, {
      state,
      variables,
      rows,
      revive: saveBounds([...variables, ...rows]),
    });
    return state;
  }
}
