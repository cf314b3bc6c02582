import type { Contingency, Grid, Range, Topology } from "@nadir/power";
import { describeBranch, describeUnit, topologyOf } from "@nadir/power/internal";
import { type Answer, findCutOff, gridAt, loadByBus, type OutageFlow, outageFlows } from "./flow-outage.ts";

/** In per unit: a limit holds if it is passed by no more than this, and a listed value may be this far off. */
const TOLERANCE = 1e-4;
/** In per unit. Two power flows differ by less, so an excess this near the tolerance may be listed or not. */
const DOUBT = 1e-6;
const DEFAULT_ANGLE_LIMITS = { min: -Math.PI / 3, max: Math.PI / 3 };

export interface Check {
  /** The outages that were checked. */
  readonly outages: number;
  /** Those after which all load is listed as lost, so that there is no state to check. */
  readonly blackouts: number;
  readonly differences: readonly string[];
}

/** The loss of each unit and of each branch, under the names that the command gives them. */
export function listOutages({ generators, branches }: Topology): Contingency[] {
  return [
    ...generators.map((unit) => ({
      name: `loss of ${describeUnit(unit)}`,
      generators: [unit],
      branches: [],
    })),
    ...branches.map((branch) => ({
      name: `loss of ${describeBranch(branch)}`,
      generators: [],
      branches: [branch],
    })),
  ];
}

/** Where an answer's lists differ from power flows of the intact grid and of each outage. `share` takes every `count`-th. */
export function checkAnswer(grid: Grid, answer: Answer, share = { index: 0, count: 1 }): Check {
  const solved = gridAt(grid, answer);
  const intact = topologyOf(solved);
  const served = loadByBus(intact);
  const flowOf = outageFlows(solved);
  const [violations, sheds] = [byContingency(answer.violations), byContingency(answer.shed)];
  const states = [{ name: "", generators: [], branches: [] }, ...listOutages(intact)];
  const names = new Set(states.map(({ name }) => name));
  const strangers =
    share.index === 0 ? [...violations.keys(), ...sheds.keys()].filter((name) => !names.has(name)) : [];
  const check = { outages: 0, blackouts: 0, differences: strangers.map((name) => `${name}: no such outage`) };

  for (const contingency of states.filter((_, at) => at % share.count === share.index)) {
    const { name } = contingency;
    const differ = (text: string): void =>
      void check.differences.push(`${name || "before any outage"}: ${text}`);
    if (name) check.outages++;
    const shed = new Map(name ? sheds.get(name)?.map(({ bus, mw }) => [bus, mw]) : []);
    const isLost = (bus: number): boolean =>
      (served.get(bus) ?? 0) - (shed.get(bus) ?? 0) <= TOLERANCE * grid.baseMva;
    const cutOff = findCutOff(intact, contingency);
    for (const { number } of cutOff)
      if (!isLost(number)) differ(`bus ${number} is cut off, but its load is not listed`);
    const listed = violations.get(name) ?? [];
    if (name && listed.length === 0 && [...served.keys()].every(isLost)) {
      check.blackouts++;
      continue;
    }
    const parts = new Set(listed.map(({ part }) => part));
    const tripped = intact.generators.filter((unit) => parts.has(`tripped ${describeUnit(unit)}`));
    const broken = listed.filter(({ part }) => !part.startsWith("tripped "));
    // A unit's Mvar are listed only where the answer says that no state holds them.
    const holdsMvar = !broken.some(({ kind }) => kind === "reactive-power");
    const generators = [...contingency.generators, ...tripped];
    const outage = flowOf({ ...contingency, generators }, cutOff, shed, holdsMvar);
    if (outage.flow.status === "converged") compareLimits(outage, name !== "", broken, differ);
    else differ(`the power flow ends "${outage.flow.status}"`);
  }
  return check;
}

function compareLimits(
  { topology, unitsOut, branchesOut, flow }: OutageFlow,
  isEmergency: boolean,
  violations: Answer["violations"],
  differ: (text: string) => void,
): void {
  const { baseMva, busIndex } = topology;
  const listed = new Map(violations.map(({ kind, part, value }) => [`${kind} of ${part}`, value]));
  const compare = (
    kind: string,
    part: () => string,
    value: number,
    { min, max }: Range,
    scale: number,
  ): void => {
    const excess = Math.max(min - value, value - max) / scale;
    if (excess <= TOLERANCE - DOUBT) return;
    const quantity = `${kind} of ${part()}`;
    const stated = listed.get(quantity);
    listed.delete(quantity);
    const isRight =
      stated === undefined ? excess <= TOLERANCE + DOUBT : Math.abs(stated - value) <= TOLERANCE * scale;
    if (!isRight)
      differ(
        `${quantity} is ${value}, but ${stated === undefined ? "is not listed" : `is listed as ${stated}`}`,
      );
  };
  const angleAt = (bus: number): number => flow.angles[busIndex.get(bus) as number];

  for (const [at, branch] of topology.branches.entries()) {
    if (branchesOut.includes(at)) continue;
    const part = (): string => describeBranch(branch);
    const { normal, shortTerm, emergency } = branch.ratings;
    const max = isEmergency ? ([emergency, shortTerm].find(Number.isFinite) ?? normal) : normal;
    const mva = [2 * at, 2 * at + 1].map((end) => Math.hypot(flow.endMw[end], flow.endMvar[end]));
    compare("rating", part, Math.max(...mva), { min: Number.NEGATIVE_INFINITY, max }, baseMva);
    compare(
      "angle",
      part,
      angleAt(branch.from) - angleAt(branch.to),
      branch.angleLimits ?? DEFAULT_ANGLE_LIMITS,
      1,
    );
  }
  for (const [at, { number, voltageLimits, emergencyVoltageLimits }] of topology.buses.entries())
    compare(
      "voltage",
      () => `bus ${number}`,
      flow.magnitudes[at],
      isEmergency ? emergencyVoltageLimits : voltageLimits,
      1,
    );
  for (const [at, unit] of topology.generators.entries()) {
    if (unitsOut.includes(at)) continue;
    compare("active-power", () => describeUnit(unit), flow.unitMw[at], unit.mwLimits, baseMva);
    compare("reactive-power", () => describeUnit(unit), flow.unitMvar[at], unit.mvarLimits, baseMva);
  }
  for (const [quantity, value] of listed) differ(`${quantity} is listed as ${value}, but holds`);
}

function byContingency<Entry extends { readonly contingency: string }>(
  entries: readonly Entry[],
): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const group = groups.get(entry.contingency);
    if (group) group.push(entry);
    else groups.set(entry.contingency, [entry]);
  }
  return groups;
}
