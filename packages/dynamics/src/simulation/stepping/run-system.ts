import { type Failure, findFailure, NO_NETWORK_SOLUTION } from "../outcome/find-failure.ts";
import { FrequencyWatch } from "../outcome/frequency-watch.ts";
import type { Doubt } from "../outcome/judge-turn.ts";
import { VoltageWatch } from "../outcome/voltage-watch.ts";
import type { PowerSystem } from "../system/power-system.ts";
import { countParts, MOST_STEPS, planSteps } from "./plan-steps.ts";
import type { Switching } from "./schedule-events.ts";

/** In seconds. Times that are closer are the same. */
const INSTANT = 1e-9;
/** In seconds. A run that goes on is judged this often. */
const EXTENSION = 5;

interface Plan {
  readonly switchings: readonly Switching[];
  readonly duration: number;
  /** The run may go on until this time, while its frequency has not turned. */
  readonly latestEnd: number;
  readonly step: number;
  readonly record: ((time: number) => void) | undefined;
  /** Called within a step, after each shorter one that it is made of. */
  readonly recordWithin?: ((time: number) => void) | undefined;
}

/** How a run stood when it reached its end. */
export interface Completion {
  readonly time: number;
  readonly doubt: Doubt | undefined;
  readonly drift: number;
  readonly centre: FrequencyWatch["centre"];
  readonly slidingBus: number | undefined;
}

/** Moves the system through time, to its end or to the failure that ends it early. */
export function runSystem(system: PowerSystem, plan: Plan): Completion | (Failure & { time: number }) {
  const { switchings, duration, step, record } = plan;
  if (!system.reconnect()) return { ...NO_NETWORK_SOLUTION, time: 0 };
  const starts = system.states.map(({ value }) => value);
  const { integrator, longest, stiffest } = planSteps(system, duration, step);
  const latestEnd = Math.min(plan.latestEnd, MOST_STEPS * stiffest);
  const [frequencies, voltages] = [new FrequencyWatch(system), new VoltageWatch(system.buses)];
  frequencies.restart(0);
  record?.(0);
  let time = 0;
  let next = 0;
  let reached = 0;
  integrator.onStep = (length) => {
    reached += length;
    if (reached < time - INSTANT) plan.recordWithin?.(reached);
  };
  const isDue = (): boolean => next < switchings.length && switchings[next].time < time + INSTANT;

  function switchParts(): Failure | undefined {
    while (isDue()) switchings[next++].apply();
    const failure = system.reconnect() ? findFailure(system) : NO_NETWORK_SOLUTION;
    if (failure) return failure;
    frequencies.restart(time);
    voltages.restart(time);
    record?.(time);
    return undefined;
  }

  function takeStep(stop: number): Failure | undefined {
    const start = time;
    reached = start;
    time = Math.min((Math.floor((start + INSTANT) / step) + 1) * step, switchings[next]?.time ?? stop, stop);
    const parts = countParts(time - start, longest);
    for (let part = 0; part < parts; part++) {
      const failure = integrator.advance((time - start) / parts) ? findFailure(system) : NO_NETWORK_SOLUTION;
      if (failure) return failure;
    }
    frequencies.note(time);
    voltages.note(time);
    record?.(time);
    return undefined;
  }

  for (let stop = duration; ; stop = Math.min(stop + EXTENSION, latestEnd)) {
    while (time < stop - INSTANT) {
      const failure = isDue() ? switchParts() : takeStep(stop);
      if (failure) return { ...failure, time };
    }
    const doubt = frequencies.doubt() ?? (next < switchings.length ? "brief" : undefined);
    if (doubt && doubt !== "ungoverned" && doubt !== "blackout" && stop < latestEnd) continue;
    const drift = system.states.reduce(
      (most, { value }, at) => Math.max(most, Math.abs(value - starts[at])),
      0,
    );
    return {
      doubt,
      drift,
      time: stop,
      centre: frequencies.centre,
      slidingBus: voltages.slidingBus()?.number,
    };
  }
}
