import type { NonlinearProgram } from "@nadir/ipm";

/** An equality with right side 0, and how far a trial point may break it. */
export interface Tether {
  readonly row: number;
  readonly reach: number;
}

/**
 * A linearized kink promises gains far beyond the kink, and a filter line search would trade violation for them
 * without end. So the program is undefined where a tethered row is broken too far, which shortens such a step.
 * `engage` is for once the solver has placed its start, whose own violations are then allowed for.
 */
export function keepNearRows(
  program: NonlinearProgram,
  tethers: readonly Tether[],
): { program: NonlinearProgram; engage(): void } {
  const reaches = Float64Array.from(tethers, ({ reach }) => reach);
  let isEngaged = false;
  const judge = (objective: number, constraints: Float64Array): number => {
    for (let at = 0; at < tethers.length; at++) {
      const breach = Math.abs(constraints[tethers[at].row]);
      if (!isEngaged) reaches[at] = tethers[at].reach + (Number.isFinite(breach) ? breach : 0);
      else if (breach > reaches[at]) return Number.NaN;
    }
    return objective;
  };
  return {
    program: {
      ...program,
      values(x, constraints) {
        const objective = program.values(x, constraints);
        return typeof objective === "number"
          ? judge(objective, constraints)
          : objective.then((value) => judge(value, constraints));
      },
    },
    engage() {
      isEngaged = true;
    },
  };
}
