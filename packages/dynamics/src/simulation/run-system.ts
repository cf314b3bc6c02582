import { InputError } from "@nadir/files";
import { type Failure, findFailure, NO_NETWORK_SOLUTION } from "./find-failure.ts";
import { Integrator } from "./integrator.ts";
import type { PowerSystem } from "./power-system.ts";
import type { Switching } from "./schedule-events.ts";
import { stableStep } from "./stable-step.ts";

const MOST_STEPS = 2e6;
/** In seconds. Times that are closer are the same. */
const INSTANT = 1e-9;

interface Plan {
  readonly switchings: readonly Switching[];
  readonly duration: number;
  readonly step: number;
  readonly record: ((time: number) => void) | undefined;
}

/** Moves the system through time, while each bus keeps its lowest frequency. Gives the failure that ends it early. */
export function runSystem(
  system: PowerSystem,
  { switchings, duration, step, record }: Plan,
): (Failure & { time: number }) | undefined {
  if (!system.reconnect()) return { ...NO_NETWORK_SOLUTION, time: 0 };
  const longest = longestStep(system, duration, step);
  const integrator = new Integrator(system);
  record?.(0);
  let time = 0;
  let next = 0;
  while (time < duration - INSTANT) {
    const isDue = (): boolean => next < switchings.length && switchings[next].time < time + INSTANT;
    if (isDue()) {
      while (isDue()) switchings[next++].apply();
      const failure = system.reconnect() ? findFailure(system) : NO_NETWORK_SOLUTION;
      if (failure) return { ...failure, time };
      record?.(time);
    }
    const end = Math.min(
      (Math.floor((time + INSTANT) / step) + 1) * step,
      switchings[next]?.time ?? duration,
    );
    const parts = Math.ceil((end - time) / longest - 1e-6) || 1;
    for (let part = 0; part < parts; part++) {
      const failure = integrator.advance((end - time) / parts) ? findFailure(system) : NO_NETWORK_SOLUTION;
      if (failure) return { ...failure, time: end };
    }
    time = end;
    for (const bus of system.buses) bus.noteFrequency(time);
    record?.(time);
  }
  return undefined;
}

function longestStep(system: PowerSystem, duration: number, step: number): number {
  const stable = stableStep(system);
  const longest = Math.min(stable || step, step);
  if (duration / longest <= MOST_STEPS) return longest;
  const cause = stable < step ? "a time constant is so short, or a gain so high, that " : "";
  throw new InputError({
    reason: `${cause}${duration} s would take over ${MOST_STEPS} steps of ${longest.toPrecision(2)} s`,
  });
}
