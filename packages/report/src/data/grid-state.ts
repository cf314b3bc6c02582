import type { BranchKey, Contingency, Range } from "@nadir/power";
import { branchKey } from "@nadir/power/internal";
import type { OutageChoice, StudyReport } from "./study-report.ts";

/** Loadings are in percent, and absent with no rating. */
export interface ShownBranch extends BranchKey {
  /** Absent if it is lost or cut off. */
  readonly mva?: number | undefined;
  readonly loading?: number | undefined;
  readonly mvaBefore: number;
  readonly isLost: boolean;
  /** The outage, where the state is the worst of many. */
  readonly cause?: string | undefined;
}

interface Level {
  readonly vm: number;
  readonly cause?: string | undefined;
}

export interface ShownBus {
  readonly bus: number;
  readonly baseKv: number;
  readonly vmBefore: number;
  /** The same in a single state, and absent if the bus is cut off. */
  readonly lowest?: Level | undefined;
  readonly highest?: Level | undefined;
  readonly limits?: Range | undefined;
}

/** The grid before any outage, after one, or with each part at its worst. */
export interface GridState {
  /** Such as "before any outage". */
  readonly when: string;
  readonly isAfter: boolean;
  /** The most loaded first. Those with no rating follow, by their flow. */
  readonly branches: readonly ShownBranch[];
  readonly buses: readonly ShownBus[];
  readonly lost?: Contingency | undefined;
}

/** Half the last digit that is shown: in percent, and in per unit. */
const UNSEEN = { loading: 0.05, voltage: 0.0005 };

export const isOverloaded = ({ loading = 0 }: ShownBranch): boolean => loading > 100 + UNSEEN.loading;

export function isOutside(level: Level | undefined, limits: Range | undefined): boolean {
  if (!level || !limits) return false;
  // JSON turns an infinite limit into null.
  return (
    level.vm < (limits.min ?? 0) - UNSEEN.voltage || level.vm > (limits.max ?? Infinity) + UNSEEN.voltage
  );
}

export const breaksLimits = ({ lowest, highest, limits }: ShownBus): boolean =>
  isOutside(lowest, limits) || isOutside(highest, limits);

/** Its flow before the outage, in percent of the rating that holds in the state. */
export function loadingBefore({ mva, loading, mvaBefore }: ShownBranch): number | undefined {
  return mva && loading !== undefined ? (loading * mvaBefore) / mva : undefined;
}

/** Several figures in a row, each at several widths, show the same state. */
const latest = new WeakMap<StudyReport, { choice: OutageChoice | undefined; state: GridState }>();

export function stateOf(report: StudyReport, choice?: OutageChoice): GridState {
  const known = latest.get(report);
  const state = known && known.choice === choice ? known.state : findState(report, choice);
  latest.set(report, { choice, state });
  return state;
}

function findState(report: StudyReport, choice: OutageChoice | undefined): GridState {
  const one = choice === "any" ? undefined : choice;
  const worst = choice === "any" ? report.afterOutages : undefined;
  const after = one ?? worst;
  const only = worst?.outages.length === 1 ? report.outage : undefined;
  // A report with no flows after its outage can still mark it.
  const lost = one?.lost ?? only ?? (report.afterOutages ? undefined : report.outage);
  const lostBranches = new Set(lost?.branches.map(branchKey));
  const flows = new Map(after?.branches.map((branch) => [branchKey(branch), branch]));
  const branches = report.flows.map(({ from, to, id, mva, rating }, index): ShownBranch => {
    const key = branchKey({ from, to, id });
    const known = { from, to, id, mvaBefore: mva, isLost: lostBranches.has(key) };
    if (!after) return { ...known, mva, loading: rating === undefined ? undefined : (100 * mva) / rating };
    const [flow, cause] = [flows.get(key), worst?.branches[index].contingency];
    if (!flow || cause === "") return known;
    const isRated = flow.loading > 0 || rating !== undefined;
    return { ...known, mva: flow.mva, loading: isRated ? 100 * flow.loading : undefined, cause };
  });
  branches.sort(
    (first, second) =>
      (second.loading ?? -1) - (first.loading ?? -1) || (second.mva ?? -1) - (first.mva ?? -1),
  );

  const levels = new Map(one?.buses.map((level) => [level.bus, level]));
  const buses = report.buses.map(
    ({ bus, baseKv, voltageLimits, emergencyVoltageLimits }, index): ShownBus => {
      const before = report.voltages[index];
      const known = {
        bus,
        baseKv,
        vmBefore: before.vm,
        limits: after ? emergencyVoltageLimits : voltageLimits,
      };
      const level = one ? levels.get(bus) : before;
      if (!worst) return { ...known, lowest: level, highest: level };
      const { minVoltage, minContingency, maxVoltage, maxContingency } = worst.buses[index];
      if (minContingency === "") return known;
      return {
        ...known,
        lowest: { vm: minVoltage, cause: minContingency },
        highest: { vm: maxVoltage, cause: maxContingency },
      };
    },
  );
  const named = one?.lost ?? only;
  const when = named ? `after ${named.name}` : worst ? "at its worst over the outages" : "before any outage";
  return { when, isAfter: after !== undefined, branches, buses, lost };
}
