import { isSolved } from "@nadir/model";
import type { BusResult, DeviceKey, Topology } from "@nadir/power";
import { predictedAfter } from "@nadir/stability";
import type { StudyReport } from "./study-report.ts";

/** An outcome that the first release stored has no `results`. */
export function describeBuses({ buses }: Topology, results: readonly BusResult[] = []): StudyReport["buses"] {
  return buses.map(({ number, name, baseKv, voltageLimits, emergencyVoltageLimits }, at) => ({
    ...results[at],
    bus: number,
    name,
    baseKv,
    voltageLimits,
    emergencyVoltageLimits,
  }));
}

export const hasFrequency = ({ predicted, simulated, refinement }: StudyReport): boolean =>
  Boolean(predicted ?? simulated ?? refinement);

export const isPlainOpf = (report: StudyReport): boolean =>
  report.coverage?.covered === 0 && report.islanding.length === 0 && !hasFrequency(report);

export function predictedFor({ predicted, simulated }: StudyReport, name: string): number | undefined {
  return predictedAfter(predicted, name, simulated?.runs.length ?? 0);
}

/** A best effort that was cut short, with a dispatch that is checked against every outage. */
export const isBestSoFar = (outcome: Pick<StudyReport, "status" | "checked">): boolean =>
  !isSolved(outcome) && Boolean(outcome.checked);

/** Refining can end with a whole dispatch that is not the answer. */
export function iterateNote(report: StudyReport): string {
  if (isBestSoFar(report)) return " This is the best dispatch so far, not an optimum.";
  return isSolved(report) || report.simulated ? "" : " This is the solver's last iterate, not a solution.";
}

/** Gives a bus's number, and its name if it has one. */
export function busNamer({ buses }: StudyReport): (bus: number) => string {
  const names = new Map(buses.map(({ bus, name }) => [bus, name.trim()]));
  return (bus) =>
    names.get(bus) && names.get(bus) !== String(bus) ? `${bus} ${names.get(bus)}` : String(bus);
}

/** Each unit, with its output when there is no floor. Of more than `most`: the lost, the most moved, the largest. */
export function chooseUnits({ dispatch, withoutFloor, outage }: StudyReport, most: number) {
  const key = ({ bus, id }: DeviceKey): string => `${bus} ${id}`;
  const lost = new Set(outage?.generators.map(key));
  const units = dispatch.map((unit, index) => {
    const freeMw: number | undefined = withoutFloor?.dispatch[index]?.mw;
    return { ...unit, freeMw, change: unit.mw - (freeMw ?? unit.mw), isLost: lost.has(key(unit)) };
  });
  const moved = ({ change }: { change: number }): number => Math.round(10 * Math.abs(change));
  const ranked = units.toSorted(
    (one, other) =>
      Number(other.isLost) - Number(one.isLost) || moved(other) - moved(one) || other.mw - one.mw,
  );
  const chosen = new Set(ranked.slice(0, most));
  return units.filter((unit) => chosen.has(unit));
}
