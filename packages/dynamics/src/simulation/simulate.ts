import { InputError } from "@nadir/files";
import { WarningTally } from "@nadir/files/internal";
import type { Grid } from "@nadir/power";
import type { ModelRecord } from "../dyr/model-record.ts";
import { keepWarm } from "./keep-warm.ts";
import { summarizeRun } from "./outcome/summarize-run.ts";
import { traceRecorder } from "./outcome/trace-recorder.ts";
import { LOAD_MODELS, type Simulation, type SimulationOptions } from "./simulation.ts";
import { type StartedSystem, startSystem } from "./start/start-system.ts";
import { startingFlow } from "./start/starting-flow.ts";
import { runSystem } from "./stepping/run-system.ts";
import { scheduleEvents } from "./stepping/schedule-events.ts";

const MOST_TRACED_VALUES = 1e8;
/** In seconds past the duration, for a run that goes on until its frequency has turned. */
const LONGEST_EXTENSION = 300;

/** Runs the grid's dynamic models through the events, from the power flow of its stored outputs and set points. */
export function simulate(
  grid: Grid,
  records: readonly ModelRecord[],
  options: SimulationOptions = {},
): Simulation {
  return simulateWatched(grid, records, options);
}

/**
 * `watch` sees the system at rest.
 * What it returns is called at the start, and after each switching and each step, however short.
 */
export function simulateWatched(
  grid: Grid,
  records: readonly ModelRecord[],
  options: SimulationOptions,
  watch?: (started: StartedSystem) => (time: number) => void,
): Simulation {
  const {
    events = [],
    duration = 30,
    step = options.traces ? 0.02 : 0.04,
    loadModel,
    voltageFollowsSpeed = true,
    untilTurned = false,
    islandsRunOn = false,
  } = options;
  checkOptions({ duration, step, loadModel });
  const tracedValues = options.traces ? 3 * grid.buses.length + 7 * grid.generators.length : 0;
  const longestTraced = (MOST_TRACED_VALUES / tracedValues) * step;
  if (duration > longestTraced)
    throw new InputError({
      place: "traces",
      reason: `they would hold over ${MOST_TRACED_VALUES} numbers; shorten the run or lengthen the step`,
    });
  const flow = startingFlow(grid);
  if (flow.status !== "converged") {
    const message = `the power flow does not converge: ${flow.mismatch.mva.toPrecision(3)} MVA is unbalanced at bus ${flow.mismatch.bus}`;
    return { status: "no-power-flow", message, time: 0, warnings: flow.warnings };
  }
  const tally = new WarningTally();
  const started = startSystem(grid, {
    flow,
    records,
    loadModel,
    voltageFollowsSpeed,
    islandsRunOn,
    warnings: tally,
  });
  const { system } = started;
  const switchings = scheduleEvents(grid, system, { events, duration });
  const recorder = options.traces ? traceRecorder(system) : undefined;
  const note = watch?.(started);
  const latestEnd = untilTurned ? Math.min(duration + LONGEST_EXTENSION, longestTraced) : duration;
  const ending = runSystem(system, {
    switchings,
    duration,
    latestEnd,
    step,
    record(time) {
      recorder?.record(time);
      note?.(time);
    },
    recordWithin: note,
  });
  keepWarm(system);
  const warnings = [...flow.warnings, ...tally.summarize()];
  const isGoverned = system.islands.some(({ units }) => units.some(({ holdsFrequency }) => holdsFrequency));
  const run = {
    warnings,
    ...(recorder && { traces: recorder.traces }),
    ...(!isGoverned && { ungoverned: true as const }),
  };
  if ("status" in ending) return { ...ending, ...run };
  const result = summarizeRun(system, ending, { nominal: grid.frequency, untilTurned });
  return { ...result, ...run, warnings: [...warnings, ...result.warnings] };
}

function checkOptions({
  duration,
  step,
  loadModel = "impedance",
}: {
  duration: number;
  step: number;
  loadModel: string | undefined;
}): void {
  for (const [place, seconds] of Object.entries({ duration, step })) {
    if (!(seconds > 0 && Number.isFinite(seconds)))
      throw new InputError({ place, reason: `it must be a positive number of seconds, not ${seconds}` });
  }
  if (!LOAD_MODELS.some((known) => known === loadModel))
    throw new InputError({ place: "loadModel", reason: `it must be one of ${LOAD_MODELS.join(", ")}` });
}
