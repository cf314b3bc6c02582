import { add, type Model, mul, type Result, type SolveOptions, sum } from "@nadir/model";
import type { Contingency, Grid } from "../../grid/grid.ts";
import { locateOutage } from "../../grid/locate-outage.ts";
import { moveShunts } from "../../opf/results/read-shunts.ts";
import type { Solved } from "../../opf/results/solved.ts";
import { type Disturbance, type Outage, outageOf } from "../outages/outage.ts";
import { addContingency, type ContingencySettings, type ContingencyState } from "./add-contingency.ts";
import { ScreenedState, type Surroundings } from "./screened-state.ts";

/** A unit that passes its limit would in truth saturate, which costs the grid about this part of the price of slack. */
const OVERDRAFT_DISCOUNT = 0.03;

/** A model whose states after outages come, and may go again, between solves. Unless it is screened, it has all from the start. */
export class GrowingScopf {
  readonly model: Model;
  readonly settings: ContingencySettings;
  readonly listed: readonly Contingency[];
  readonly states: ContingencyState[] = [];
  /** The contingencies that are not in the model. */
  readonly pending: Set<Contingency>;
  readonly #grid: Grid;
  readonly #built = new Map<Contingency, ScreenedState>();
  readonly #surroundings: Surroundings;

  constructor(model: Model, grid: Grid, listed: readonly Contingency[], settings: ContingencySettings) {
    this.model = model;
    this.settings = settings;
    this.listed = listed;
    this.pending = new Set(settings.isScreened ? listed : []);
    this.#grid = grid;
    const unitPrice = model.parameter(settings.slackPrice, { name: "price of slack on a unit's limit" });
    this.#surroundings = { model, settings, unitPrice, slopes: new Map() };
    if (!settings.isScreened) for (const contingency of listed) this.#addWhole(contingency);
  }

  /** Those of `states` that screening has added. */
  get screened(): ScreenedState[] {
    return this.states.flatMap(({ contingency }) => this.#built.get(contingency) ?? []);
  }

  /** Outages are made anew when needed: all of them together would take memory quadratic in the grid's size. */
  outageOf(contingency: Contingency): Outage {
    return outageOf(this.#grid, this.settings.base.topology, contingency);
  }

  /** An outage that had a state in the model at a solution moves the shunts as that does. Any other leaves them. */
  disturbanceAt(contingency: Contingency, result: Solved): Disturbance {
    const { topology, shunts } = this.settings.base;
    const loss = locateOutage(this.#grid, topology, contingency);
    const state = shunts.length > 0 ? this.stateAt(contingency, result) : undefined;
    return state
      ? { ...loss, shunts: moveShunts(topology.shunts, [...shunts, ...state.shunts], result) }
      : loss;
  }

  /** A contingency's state, if that was in the model at a solution, which need not be the last. */
  stateAt(contingency: Contingency, result: Solved): ContingencyState | undefined {
    if (!this.settings.isScreened) return this.states.find((state) => state.contingency === contingency);
    const member = this.#built.get(contingency);
    return member?.wasIn(result) ? member.state : undefined;
  }

  add(outage: Outage): ScreenedState {
    const added = this.#built.get(outage.contingency) ?? new ScreenedState(this.#surroundings, outage);
    this.#built.set(outage.contingency, added);
    this.keepOnly([...this.screened, added]);
    return added;
  }

  keepOnly(kept: readonly ScreenedState[]): void {
    const staying = new Set(kept);
    for (const member of this.screened) {
      if (staying.has(member)) continue;
      member.leave();
      this.pending.add(member.state.contingency);
    }
    this.states.length = 0;
    for (const member of kept) {
      member.enter();
      this.states.push(member.state);
      this.pending.delete(member.state.contingency);
    }
    this.settings.softBase?.outweigh(kept.length);
  }

  /** At the full price, the dispatch would be distorted to keep units off limits at which they may saturate. */
  discountOverdrafts(isDiscounted: boolean): void {
    this.#surroundings.unitPrice.value = this.settings.slackPrice * (isDiscounted ? OVERDRAFT_DISCOUNT : 1);
  }

  /** Gives a function that brings back the present states and their modes. Limits that they gain meanwhile stay. */
  save(): () => void {
    const { screened } = this;
    const restores = screened.map((member) => member.save());
    const { unitPrice } = this.#surroundings;
    const { value } = unitPrice;
    return () => {
      unitPrice.value = value;
      this.keepOnly(screened);
      for (const restore of restores) restore();
    };
  }

  /** A solution's duals, and for what has been added since, those that leave the Lagrangian's gradient at zero. */
  warmStartFrom({ duals }: Result): SolveOptions["warmStart"] {
    const { slopes } = this.#surroundings;
    const [lower, upper] = [duals.lower, duals.upper].map((known) => {
      const all = new Float64Array(this.model.allVariables.length);
      all.set(known);
      return all;
    });
    for (const [{ index }, slope] of slopes)
      [lower[index], upper[index]] = [Math.max(0, slope), Math.min(0, slope)];
    slopes.clear();
    return { rows: duals.rows, lower, upper };
  }

  /** The part of the last solve's objective that is paid for slack and shed load. */
  slackCost(result: Solved): number {
    const { softBase, slackPrice, sheddingPrice } = this.settings;
    const unitPrice = this.#surroundings.unitPrice.value;
    let total = softBase?.costAt(result) ?? 0;
    for (const { softLimits, shedding } of this.states) {
      for (const { kind, slack } of softLimits)
        total += (kind.endsWith("power") ? unitPrice : slackPrice) * result.value(slack);
      for (const { shed } of shedding) total += sheddingPrice * result.value(shed);
    }
    return total;
  }

  #addWhole(contingency: Contingency): void {
    const { model, settings } = this;
    const firstVariable = model.allVariables.length;
    const state = addContingency(model, this.outageOf(contingency), settings);
    model.block(model.allVariables.slice(firstVariable));
    const slacks = state.softLimits.map(({ slack }) => slack);
    if (slacks.length > 0) model.minimize(add(model.objective, mul(settings.slackPrice, sum(slacks))));
    this.states.push(state);
  }
}
