import type { Admittance } from "@nadir/power";
import type { State } from "../blocks/state.ts";
import type { Branch } from "../network/branch.ts";
import type { Bus } from "../network/bus.ts";
import type { StartedSystem } from "../simulation/start/start-system.ts";
import type { Unit } from "../simulation/system/unit.ts";

/** In seconds: moments this far apart still follow the fastest swings. */
const SPACING = 0.11;
/** Just after a switching, moments are this share of the time since then apart. */
const EARLY_SHARE = 0.1;
/** Long after it they are this share apart, which bounds the memory of a long run. */
const LATE_SHARE = 0.01;

/** The values of all variables at one time. */
export interface Moment {
  readonly time: number;
  readonly values: Float64Array;
}

/** The time from one switching to the next, and what is in service during it. */
export interface Period {
  readonly moments: Moment[];
  readonly running: ReadonlySet<Unit>;
  readonly opened: ReadonlySet<Branch>;
  readonly dark: ReadonlySet<Bus>;
  readonly faults: readonly { readonly bus: Bus; readonly admittance: Admittance }[];
}

/** Keeps moments of a run from its first switching on, as it is at rest until then. */
export class Trajectory {
  readonly started: StartedSystem;
  /** The variables are the states, each bus's phasor and frequency, and last the frame's speed. */
  readonly frameVariable: number;
  private readonly stateVariables: ReadonlyMap<State, number>;
  private readonly periods: Period[] = [];
  private readonly lowest: {
    bus?: Bus;
    frequency: number;
    time: number;
    periods: number;
    values: Float64Array;
  };
  private lastTime = -1;

  constructor(started: StartedSystem) {
    const { states, buses } = started.system;
    this.started = started;
    this.frameVariable = states.length + 3 * buses.length;
    this.stateVariables = new Map(states.map((state, at) => [state, at]));
    this.lowest = { frequency: 0, time: 0, periods: 0, values: new Float64Array(this.frameVariable + 1) };
  }

  stateVariable(state: State): number {
    return this.stateVariables.get(state) as number;
  }

  busVariables({ position }: Bus): [real: number, imaginary: number, frequency: number] {
    const first = this.started.system.states.length + 3 * position;
    return [first, first + 1, first + 2];
  }

  /** A time that comes again marks a switching. */
  note(time: number): void {
    if (time === this.lastTime) this.periods.push(this.newPeriod());
    this.lastTime = time;
    const moments = this.periods.at(-1)?.moments;
    if (!moments) return;
    if (isDue(moments, time))
      moments.push({ time, values: this.read(new Float64Array(this.frameVariable + 1)) });
    const { lowest } = this;
    const before = lowest.frequency;
    for (const bus of this.started.system.buses) {
      if (bus.lowestFrequency >= lowest.frequency) continue;
      lowest.frequency = bus.lowestFrequency;
      lowest.bus = bus;
    }
    if (lowest.frequency === before) return;
    lowest.time = time;
    lowest.periods = this.periods.length;
    this.read(lowest.values);
  }

  /** The bus with the lowest frequency, and the run up to that moment. Nothing if no frequency fell. */
  untilLowest(): { bus: Bus; periods: Period[] } | undefined {
    const { bus, time, values } = this.lowest;
    const periods = this.periods.slice(0, this.lowest.periods);
    const last = periods.pop();
    if (!bus || !last) return undefined;
    const moments = [...last.moments.filter((moment) => moment.time < time), { time, values }];
    return { bus, periods: [...periods, { ...last, moments }] };
  }

  private newPeriod(): Period {
    const { units, branches, buses, faults } = this.started.system;
    return {
      moments: [],
      running: new Set(units.filter((unit) => unit.inService)),
      opened: new Set([...branches.values()].filter((branch) => !branch.inService)),
      dark: new Set(buses.filter((bus) => !bus.isEnergized)),
      faults: [...faults],
    };
  }

  private read(values: Float64Array): Float64Array {
    const { states, buses, frame } = this.started.system;
    let at = 0;
    for (; at < states.length; at++) values[at] = states[at].value;
    for (const bus of buses) {
      values[at++] = bus.voltageReal;
      values[at++] = bus.voltageImaginary;
      values[at++] = bus.frequency;
    }
    values[at] = frame.speed;
    return values;
  }
}

function isDue(moments: readonly Moment[], time: number): boolean {
  if (moments.length === 0) return true;
  const elapsed = time - moments[0].time;
  const spacing = Math.max(Math.min(EARLY_SHARE * elapsed, SPACING), LATE_SHARE * elapsed);
  return time - moments[moments.length - 1].time >= spacing;
}
