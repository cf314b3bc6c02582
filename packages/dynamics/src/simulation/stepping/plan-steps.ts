import { InputError } from "@nadir/files";
import type { PowerSystem } from "../system/power-system.ts";
import { FastExciter } from "./fast-exciter.ts";
import { Integrator } from "./integrator.ts";
import { stableStep } from "./stable-step.ts";

export const MOST_STEPS = 2e6;
/** With more of the units' exciters on steps of their own, those cost more than the grid's longer step saves. */
const LARGEST_FAST_SHARE = 0.25;

interface Stepping {
  readonly integrator: Integrator;
  /** The longest step of the grid, and the longest at which every state is stable, the fast exciters' too. */
  readonly longest: number;
  readonly stiffest: number;
}

/** How many equal steps, none over `longest`, make up `time`. */
export function countParts(time: number, longest: number): number {
  return Math.ceil(time / longest - 1e-6) || 1;
}

/** Chooses the steps for a system that has been evaluated. A few stiff exciters do not set the step of the whole grid. */
export function planSteps(system: PowerSystem, duration: number, step: number): Stepping {
  const stiffest = Math.min(stableStep(system) || step, step);
  if (duration / stiffest > MOST_STEPS) {
    const cause = stiffest < step ? "a time constant is so short, or a gain so high, that " : "";
    throw new InputError({
      reason: `${cause}${duration} s would take over ${MOST_STEPS} steps of ${stiffest.toPrecision(2)} s`,
    });
  }
  const fast = stiffest < step ? fastExciters(system, step) : [];
  if (fast.length > 0 && fast.length <= LARGEST_FAST_SHARE * system.units.length) {
    const apart = new Set(fast.flatMap(({ states }) => states));
    const rest = {
      states: system.states.filter((state) => !apart.has(state)),
      evaluate: () => system.evaluate(),
    };
    const longest = Math.min(stableStep(rest) || step, step);
    if (countParts(step, longest) < countParts(step, stiffest))
      return { integrator: new Integrator(rest, fast), longest, stiffest };
  }
  return { integrator: new Integrator(system), longest: stiffest, stiffest };
}

function fastExciters({ units }: PowerSystem, step: number): FastExciter[] {
  return units
    .flatMap((unit) => (unit.inService && unit.exciter ? [new FastExciter(unit, unit.exciter)] : []))
    .filter(({ longestStep }) => longestStep < step);
}
