import type { Contingency, Grid, Power, Range } from "../grid/grid.ts";
import { branchKey, describeBranch, describeUnit, deviceKey } from "../grid/identify.ts";
import { type Topology, topologyOf } from "../grid/topology.ts";
import { PowerFlowSolver } from "../power-flow/newton/power-flow-solver.ts";
import type { Scopf } from "../scopf/build-scopf.ts";
import type { ScopfSolution } from "../scopf/rounds/rounds.ts";

const INTACT: Contingency = { name: "", generators: [], branches: [] };

/**
 * What a solution breaks before and after each outage, as "contingency: kind of part" and its value. Each is a fresh power
 * flow of the solved grid with the parts switched off and the listed load taken away, and owes nothing to the model's
 * states or the screening. Only the limits are the model's. For participation factors in one area.
 */
export function checkDispatch(scopf: Scopf, { result, shed }: ScopfSolution, saturate: boolean) {
  const solved = scopf.gridAt(result);
  const { generators, branches, lineLimits } = scopf.base.topology;
  const settings = scopf.shunts(result);
  const voltages = new Map(solved.buses.map(({ number, voltage }) => [number, voltage]));
  const outputs = new Map(solved.generators.map((unit) => [deviceKey(unit), unit.mw]));
  const hasGovernors = generators.some(({ governor }) => governor);
  const broken: Record<string, number> = {};
  for (const contingency of [INTACT, ...scopf.listed]) {
    const { name } = contingency;
    const lost = new Set([...contingency.generators.map(deviceKey), ...contingency.branches.map(branchKey)]);
    const gone = new Map(
      shed.filter((entry) => name && entry.contingency === name).map(({ bus, mw }) => [bus, mw]),
    );
    const moved = new Map(
      settings
        .filter((entry) => name && entry.contingency === name)
        .map((entry) => [deviceKey(entry), entry.mvar / solved.baseMva]),
    );
    const topology = topologyOf({
      ...solved,
      shunts: solved.shunts.map((shunt) => ({
        ...shunt,
        susceptance: moved.get(deviceKey(shunt)) ?? shunt.susceptance,
      })),
      loads: takeAway(solved, gone),
      generators: generators.filter((unit) => !lost.has(deviceKey(unit))),
      branches: branches.filter((branch) => !lost.has(branchKey(branch))),
    });
    const isLimited = saturate && contingency !== INTACT;
    const flow = new PowerFlowSolver(topology).solve({
      unitMw: topology.generators.map((unit) => outputs.get(deviceKey(unit)) as number),
      voltageSetpoints: topology.generators.map(({ bus }) => voltages.get(bus) as number),
      participation: topology.generators.map(
        ({ participation, governor, mwLimits: { min, max } }) =>
          participation ?? (min === max ? 0 : hasGovernors ? (governor?.gain ?? 0) : Math.max(0, max)),
      ),
      saturate: isLimited,
      reactiveLimits: isLimited,
      switchBack: isLimited,
    });
    if (flow.status !== "converged") throw new Error(`${name}: ${flow.status}`);
    for (const [part, value] of findBroken({ ...topology, lineLimits }, flow, contingency === INTACT))
      broken[`${name}: ${part}`] = value;
  }
  return broken;
}

/** A solution's own list, in the form that `checkDispatch` gives. */
export function listViolations({ violations }: ScopfSolution): Record<string, number> {
  return Object.fromEntries(
    violations.map(({ contingency, kind, part, value }) => [`${contingency}: ${kind} of ${part}`, value]),
  );
}

function takeAway({ loads }: Grid, gone: ReadonlyMap<number, number>): Grid["loads"] {
  return loads.map((load) => {
    if (!gone.has(load.bus)) return load;
    const total = loads
      .filter(({ bus, inService }) => inService && bus === load.bus)
      .flatMap((other) => [other, other.constantCurrent, other.constantImpedance])
      .reduce((sum, part) => sum + (part?.mw ?? 0), 0);
    const left = 1 - (gone.get(load.bus) as number) / total;
    const shrink = (part?: Power): Power => ({ mw: (part?.mw ?? 0) * left, mvar: (part?.mvar ?? 0) * left });
    const [constantCurrent, constantImpedance] = [load.constantCurrent, load.constantImpedance].map(shrink);
    return { ...load, ...shrink(load), constantCurrent, constantImpedance };
  });
}

function findBroken(topology: Topology, flow: ReturnType<PowerFlowSolver["solve"]>, isIntact: boolean) {
  const broken = new Map<string, number>();
  const check = (part: string, value: number, { min, max }: Range, scale = topology.baseMva): void => {
    if (Math.max(min - value, value - max) > 1e-4 * scale) broken.set(part, value);
  };
  for (const [at, branch] of topology.branches.entries()) {
    const isCurrent = topology.lineLimits === "current" && branch.kind === "line";
    const mva = [branch.from, branch.to].map(
      (bus, side) =>
        Math.hypot(flow.endMw[2 * at + side], flow.endMvar[2 * at + side]) /
        (isCurrent ? flow.magnitudes[topology.busIndex.get(bus) as number] : 1),
    );
    const max = isIntact ? branch.ratings.normal : branch.ratings.emergency;
    check(`rating of ${describeBranch(branch)}`, Math.max(...mva), { min: 0, max });
    const [from, to] = [branch.from, branch.to].map(
      (bus) => flow.angles[topology.busIndex.get(bus) as number],
    );
    check(
      `angle of ${describeBranch(branch)}`,
      from - to,
      branch.angleLimits ?? { min: -1.0472, max: 1.0472 },
      1,
    );
  }
  for (const [at, bus] of topology.buses.entries())
    check(
      `voltage of bus ${bus.number}`,
      flow.magnitudes[at],
      isIntact ? bus.voltageLimits : bus.emergencyVoltageLimits,
      1,
    );
  for (const [at, unit] of topology.generators.entries()) {
    check(`active-power of ${describeUnit(unit)}`, flow.unitMw[at], unit.mwLimits);
    check(`reactive-power of ${describeUnit(unit)}`, flow.unitMvar[at], unit.mvarLimits);
  }
  return broken;
}
