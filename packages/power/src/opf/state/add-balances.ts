import { type Constraint, dot, type Expression, type Model, mul, sub } from "@nadir/model";
import type { Power } from "../../grid/grid.ts";
import { positionOf } from "../../grid/topology.ts";
import type { PowerVariables, StateContext, Voltages } from "../forms/network-form.ts";
import type { BranchState } from "./add-branches.ts";
import type { DcLineState } from "./add-dc-lines.ts";
import type { ShuntState } from "./add-shunts.ts";

/** Supply less all that varies with voltage or flows away equals the constant load, so a row's dual is its price. */
export interface BusBalance {
  readonly active: Constraint;
  /** Absent in a form without reactive power. */
  readonly reactive: Constraint | undefined;
}

/** The part of a bus's loads that is not served. */
export interface ShedShare {
  readonly bus: number;
  readonly share: Expression;
}

interface Parts {
  readonly voltages: Voltages;
  /** In the order of the topology's generators. */
  readonly units: readonly PowerVariables[];
  readonly branches: readonly BranchState[];
  readonly dcLines: readonly DcLineState[];
  readonly shunts: readonly ShuntState[];
  readonly shedding: readonly ShedShare[];
}

export function addBalances(model: Model, settings: StateContext, parts: Parts): BusBalance[] {
  const active = addBalanceRows(model, settings, parts, "active");
  const reactive = settings.form.hasReactivePower ? addBalanceRows(model, settings, parts, "reactive") : [];
  return active.map((row, index) => ({ active: row, reactive: reactive[index] }));
}

function addBalanceRows(
  model: Model,
  settings: StateContext,
  { voltages, units, branches, dcLines, shunts, shedding }: Parts,
  part: keyof BusBalance,
): Constraint[] {
  const { topology } = settings;
  const { baseMva, buses } = topology;
  const isActive = part === "active";
  const measure = isActive ? "mw" : "mvar";
  const rows = buses.map(() => ({ coefficients: [] as number[], terms: [] as Expression[], load: 0 }));
  const addTerm = (bus: number, coefficient: number, term: Expression): void => {
    if (coefficient === 0) return;
    const row = rows[positionOf(topology, bus)];
    row.coefficients.push(coefficient);
    row.terms.push(term);
  };

  for (let index = 0; index < units.length; index++)
    addTerm(topology.generators[index].bus, 1, units[index][part]);
  for (let index = 0; index < branches.length; index++) {
    const { ends } = branches[index];
    addTerm(ends[0].bus, -1, ends[0][part]);
    addTerm(ends[1].bus, -1, ends[1][part]);
  }
  for (const { ends } of dcLines) for (const end of ends) addTerm(end.bus, -1, end[part]);
  const moving = new Map(shunts.map(({ shunt, susceptance }) => [shunt, susceptance]));
  for (const shunt of topology.shunts) {
    const squared = voltages.squaredMagnitudes[positionOf(topology, shunt.bus)];
    const setting = isActive ? undefined : moving.get(shunt);
    if (setting) addTerm(shunt.bus, 1, mul(setting, squared));
    else addTerm(shunt.bus, isActive ? -shunt.conductance : shunt.susceptance, squared);
  }
  const shares = new Map(shedding.map(({ bus, share }) => [bus, share]));
  for (const load of topology.loads) {
    const position = positionOf(topology, load.bus);
    const share = shares.get(load.bus);
    const draw = (power: Power | undefined, factor: Expression): void => {
      if (power) addTerm(load.bus, -power[measure] / baseMva, share ? mul(sub(1, share), factor) : factor);
    };
    rows[position].load += load[measure] / baseMva;
    if (share) addTerm(load.bus, load[measure] / baseMva, share);
    draw(load.constantCurrent, voltages.magnitudes[position]);
    draw(load.constantImpedance, voltages.squaredMagnitudes[position]);
  }
  return model.constraints(
    rows.map(({ coefficients, terms }) => dot(coefficients, terms)),
    { equals: rows.map(({ load }) => load), name: balanceNames(settings, isActive ? "P" : "Q") },
  );
}

/** A function of its own, so that the names do not keep the rows' lists alive. */
function balanceNames({ topology, suffix }: StateContext, symbol: string): (position: number) => string {
  return (position) => `${symbol} balance at bus ${topology.buses[position].number}${suffix}`;
}
